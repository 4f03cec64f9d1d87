/* A flat face, by its corners. */
#include "surfaces/ruling.h"
#include "surfaces/space.h"

/* Of its size: corners are often given to three digits. */
static const double FLAT = 2e-3;

enum { MOST_CORNERS = 2000 };

static bool read_polygon(Plot *plot, Solid *solid) {
    solid->own = POOL_NEW(plot->pool, Vectors, 1);
    if (solid->spec->corners.count > (size_t)3 * MOST_CORNERS)
        return diag_error(plot->diag, solid->series->spec->place,
                          "this polygon has more than the limit of %d corners", MOST_CORNERS);
    return space_read_points(plot, solid->spec->corners, &solid->series->bindings, solid->own);
}

static void reach_polygon(Framing *framing, Solid *solid) {
    const Vectors *corners = solid->own;
    for (size_t i = 0; i < corners->count; i++)
        space_include(framing, corners->items[i]);
}

static bool refuse_bent(const Solid *solid, size_t corner) {
    Diag *diag = solid->plot->diag;
    diag_error(diag, solid->spec->corners.items[3 * corner].place,
               "the corners of this polygon do not lie in one plane%s",
               solid->camera->scales[0].log || solid->camera->scales[1].log ||
                       solid->camera->scales[2].log
                   ? " on logarithmic axes"
                   : "");
    return diag_hint(diag, "correct a corner, or split it into triangles");
}

static bool make_polygon(Solid *solid, MeshWish wish, Mesh *mesh) {
    const Vectors *values = solid->own;
    Place place = solid->series->spec->place;
    Vectors corners = {0};
    Vector normal = vector_of(0, 0, 0), widest = normal;
    double size = 0;
    for (size_t i = 0; i < values->count; i++) {
        ARRAY_PUSH(wish.pool, corners, camera_to_box(wish.camera, values->items[i]));
        Vector arm = vector_sub(corners.items[i], corners.items[0]),
               part = vector_cross(vector_sub(corners.items[i - (i > 0)], corners.items[0]), arm);
        normal = vector_step(normal, part, 1);
        widest = vector_length(part) > vector_length(widest) ? part : widest;
        size = greater(size, vector_length(arm));
    }
    if (!(vector_length(widest) > 1e-9 * size * size))
        return diag_error(solid->plot->diag, place, "the corners of this polygon lie on one line");
    normal = vector_scale(vector_unit(widest), vector_dot(widest, normal) < 0 ? -1 : 1);
    for (size_t i = 0; i < corners.count; i++)
        if (fabs(vector_dot(vector_sub(corners.items[i], corners.items[0]), normal)) > FLAT * size)
            return refuse_bent(solid, i);
    mesh->error = wish.error;
    if (mesh_add_polygon(wish.pool, mesh, corners, normal))
        return true;
    diag_error(solid->plot->diag, place, "the sides of this polygon cross");
    return diag_hint(solid->plot->diag, "list its corners in their order around it");
}

const SurfaceMethods POLYGON_SURFACE = {
    .read = read_polygon, .reach = reach_polygon, .make = make_polygon, .rule = ruling_by_sections};
