/* The values of a table on their grid, joined by two triangles in each cell. */
#include "surfaces/ruling.h"
#include "surfaces/shadow.h"
#include "surfaces/space.h"

enum { MOST_VALUES = 300000, MOST_LINES = 18 };

static const Lattice *lattice_of(const Solid *solid) {
    const Shadow *shadow = solid->own;
    return shadow->series.lattice;
}

static bool read_table(Plot *plot, Solid *solid) {
    Shadow *shadow = solid->own = shadow_read(plot, solid->series, &solid->spec->table, NULL);
    if (!shadow)
        return false;
    const Series *table = &shadow->series;
    Label *titles = plot->frame.space->titles;
    for (int axis = 0; axis < 3; axis++)
        if (!titles[axis].text)
            titles[axis] = axis < 2 ? table->titles[axis] : table->by_titles[BY_COLOR];
    const Numbers *places = lattice_of(solid)->places;
    Place place = solid->series->spec->place;
    if (places[0].count < 2 || places[1].count < 2)
        return diag_error(plot->diag, place,
                          "a surface needs at least two values of x and two of y");
    if (places[0].count * places[1].count > MOST_VALUES)
        return diag_error(plot->diag, place,
                          "%s has %zu by %zu values, more than the limit of %d for a surface",
                          solid->series->name, places[0].count, places[1].count, MOST_VALUES);
    for (int axis = 0; axis < 2; axis++)
        solid->parameters[axis] = scale_make(places[axis].items[0], ARRAY_LAST(places[axis]),
                                             plot->spec->axis[axis].log, 1);
    return true;
}

static void reach_table(Framing *framing, Solid *solid) {
    const Numbers *places = lattice_of(solid)->places;
    for (int axis = 0; axis < 2; axis++) {
        reach_include(framing->axes[axis], places[axis].items[0], END_EXACT);
        reach_include(framing->axes[axis], ARRAY_LAST(places[axis]), END_EXACT);
    }
    for (size_t row = 0; row < places[1].count; row++)
        for (size_t column = 0; column < places[0].count; column++)
            if (interval_has(framing->axes[0]->given, places[0].items[column]) &&
                interval_has(framing->axes[1]->given, places[1].items[row]))
                reach_include_datum(framing->all[AXIS_Z],
                                    lattice_value(lattice_of(solid), column, row), END_SNUG);
}

static Vector node_at(const Solid *solid, size_t column, size_t row) {
    const Lattice *lattice = lattice_of(solid);
    return camera_to_box(solid->camera,
                         vector_of(lattice->places[0].items[column], lattice->places[1].items[row],
                                   lattice_value(lattice, column, row)));
}

/* A vertex takes the mean normal of its triangles, so that the light is smooth. */
static void add_triangle(Pool *pool, Mesh *mesh, const uint32_t corners[3]) {
    MeshVertex *all = mesh->vertices.items;
    Vector normal = vector_cross(vector_sub(all[corners[1]].at, all[corners[0]].at),
                                 vector_sub(all[corners[2]].at, all[corners[0]].at));
    if (!vector_is_finite(normal))
        return;
    for (int i = 0; i < 3; i++)
        all[corners[i]].normal = vector_step(all[corners[i]].normal, normal, 1);
    mesh_add_fan(pool, mesh, corners, 3);
}

static bool make_table(Solid *solid, MeshWish wish, Mesh *mesh) {
    const Numbers *places = lattice_of(solid)->places;
    uint32_t columns = (uint32_t)places[0].count;
    mesh->error = wish.error;
    for (size_t row = 0; row < places[1].count; row++)
        for (size_t column = 0; column < columns; column++) {
            Point share = {scale_to_page(solid->parameters, places[0].items[column]),
                           scale_to_page(solid->parameters + 1, places[1].items[row])};
            uint32_t last = mesh_add_vertex(
                wish.pool, mesh, (MeshVertex){.at = node_at(solid, column, row), .share = share});
            if (!row || !column)
                continue;
            add_triangle(wish.pool, mesh, (uint32_t[]){last - columns - 1, last - columns, last});
            add_triangle(wish.pool, mesh, (uint32_t[]){last - columns - 1, last, last - 1});
        }
    for (size_t i = 0; i < mesh->vertices.count; i++)
        mesh->vertices.items[i].normal = vector_unit(mesh->vertices.items[i].normal);
    return true;
}

/* By default, on every so many of its own rows and columns. */
static void rule_table(const Solid *solid, Rulings *rulings) {
    ruling_by_parameters(solid, rulings);
    for (int axis = 0; axis < 2; axis++) {
        Numbers places = lattice_of(solid)->places[axis], *levels = &rulings->items[axis].levels;
        size_t stride = 1 + places.count / MOST_LINES;
        if (solid->counts[axis] != UNSET)
            continue;
        levels->count = 0;
        for (size_t i = stride; i + 1 < places.count; i += stride)
            ARRAY_PUSH(solid->plot->pool, *levels,
                       scale_to_page(solid->parameters + axis, places.items[i]));
    }
}

static double table_height(const Solid *solid, Point at) {
    const Numbers *places = lattice_of(solid)->places;
    size_t cell[2];
    double shares[2];
    for (int axis = 0; axis < 2; axis++) {
        const Scale *scale = solid->parameters + axis;
        double place = scale_to_page(scale, point_get(at, axis));
        size_t above = levels_below(places[axis], point_get(at, axis));
        if (!(fabs(place - 0.5) <= 0.5 + 1e-4))
            return NAN;
        cell[axis] = above - (above > 0) - (above == places[axis].count);
        double low = scale_to_page(scale, places[axis].items[cell[axis]]);
        shares[axis] =
            (place - low) / (scale_to_page(scale, places[axis].items[cell[axis] + 1]) - low);
    }
    bool lower = shares[0] > shares[1];
    const Scale levels = {.factor = 1, .log = solid->plot->spec->axis[AXIS_Z].log};
    double first = scale_level(&levels, lattice_value(lattice_of(solid), cell[0], cell[1])),
           side = scale_level(&levels,
                              lattice_value(lattice_of(solid), cell[0] + lower, cell[1] + !lower)),
           last = scale_level(&levels, lattice_value(lattice_of(solid), cell[0] + 1, cell[1] + 1));
    return scale_from_page(&levels,
                           first + shares[!lower] * (side - first) + shares[lower] * (last - side));
}

const SurfaceMethods TABLE_SURFACE = {.read = read_table,
                                      .reach = reach_table,
                                      .make = make_table,
                                      .rule = rule_table,
                                      .height = table_height};
