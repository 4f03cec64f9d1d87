#include "surfaces/ruling.h"

enum { USUAL_LINES = 12 };

/* A line that is nearer to an end than this share would only thicken the border. */
static const double MARGIN = 0.01;

/* In bp: sections lie so far aside, lest one be a part of the surface. */
static const double ASIDE = 1e-3;

/* The share of the level part of its normals that points around the axis, for a surface that is
 * round. */
static const double ROUND = 0.02;

/* As shares. Around a closed surface the first lies on the seam. */
static Numbers even_levels(Pool *pool, double count, bool closed) {
    Numbers levels = {0};
    for (int i = 0; i < count; i++)
        ARRAY_PUSH(pool, levels, closed ? 1e-9 + i / count : (i + 1) / (count + 1));
    return levels;
}

/* Round values between two places on a scale, as such places. */
static Numbers round_levels(Pool *pool, const Scale *scale, Interval places, double wanted) {
    Interval values =
        interval_between(scale_from_page(scale, places.low), scale_from_page(scale, places.high));
    Numbers all = levels_round(pool, values, wanted, scale->log), levels = {0};
    for (size_t i = 0; i < all.count; i++) {
        double place = scale_to_page(scale, all.items[i]);
        if (lesser(place - places.low, places.high - place) > MARGIN * interval_width(places))
            ARRAY_PUSH(pool, levels, place);
    }
    numbers_sort(levels);
    return levels;
}

static double share_along(const Solid *solid, const MeshVertex *vertex, Vector way) {
    (void)solid;
    return point_dot(vertex->share, vector_xy(way));
}

void ruling_by_parameters(const Solid *solid, Rulings *rulings) {
    Pool *pool = solid->plot->pool;
    for (int axis = 0; axis < 2; axis++) {
        const Scale *scale = solid->parameters + axis;
        bool closed = solid->body.mesh.closed[axis];
        double quarters = 2 / (PI * scale->factor);
        bool angle = !scale->log && fabs(quarters - round(quarters)) < 1e-6 * fabs(quarters);
        Ruling ruling = {.value = share_along, .way = vector_of(!axis, axis, 0)};
        if (solid->counts[axis] != UNSET)
            ruling.levels = even_levels(pool, solid->counts[axis], closed);
        else if (closed || angle)
            ruling.levels = even_levels(pool, closed ? USUAL_LINES + 4 : USUAL_LINES - 1, closed);
        else
            ruling.levels = round_levels(pool, scale, (Interval){0, 1}, USUAL_LINES);
        ARRAY_PUSH(pool, *rulings, ruling);
    }
}

static double place_along(const Solid *solid, const MeshVertex *vertex, Vector way) {
    (void)solid;
    return vector_dot(vertex->at, way) - ASIDE;
}

static void add_sections(const Solid *solid, int axis, Interval extent, double count,
                         Rulings *rulings) {
    Pool *pool = solid->plot->pool;
    Ruling ruling = {.value = place_along};
    ruling.way.on[axis] = 1;
    ruling.levels = count == UNSET
                        ? round_levels(pool, solid->camera->scales + axis, extent, USUAL_LINES - 2)
                        : even_levels(pool, count, false);
    for (size_t i = 0; i < ruling.levels.count && count != UNSET; i++)
        ruling.levels.items[i] = extent.low + ruling.levels.items[i] * interval_width(extent);
    ARRAY_PUSH(pool, *rulings, ruling);
}

/* One that is round about an upright axis is ruled as a globe is. Any other is cut across the two
 * axes that it runs along most. */
void ruling_by_sections(const Solid *solid, Rulings *rulings) {
    Pool *pool = solid->plot->pool;
    const Mesh *mesh = &solid->body.mesh;
    Interval extent[3] = {INTERVAL_NONE, INTERVAL_NONE, INTERVAL_NONE};
    double leans[3] = {0, 0, 0}, twist = 0, whole = 0;
    int steepest = 2;
    for (const MeshVertex *vertex = mesh->vertices.items; vertex < ARRAY_END(mesh->vertices);
         vertex++)
        for (int axis = 0; axis < 3; axis++)
            extent[axis] = interval_with(extent[axis], vertex->at.on[axis]);
    Vector centre =
        vector_of((extent[0].low + extent[0].high) / 2, (extent[1].low + extent[1].high) / 2, 0);
    for (const Facet *facet = mesh->facets.items; facet < ARRAY_END(mesh->facets); facet++) {
        const MeshVertex *first = mesh->vertices.items + facet->corners[0];
        double area = facet_area(mesh, facet);
        Point outward = point_unit(vector_xy(vector_sub(first->at, centre)));
        for (int axis = 0; axis < 3; axis++)
            leans[axis] += area * fabs(first->normal.on[axis]);
        twist += area * fabs(point_cross(outward, vector_xy(first->normal)));
        whole += area * point_length(vector_xy(first->normal));
    }
    for (int axis = 0; axis < 2; axis++)
        steepest = leans[axis] > 1.05 * leans[steepest] ? axis : steepest;
    if (mesh_is_flat(mesh) || twist > ROUND * whole) {
        for (int axis = 0; axis < 3; axis++)
            if (axis != steepest)
                add_sections(solid, axis, extent[axis], solid->counts[rulings->count], rulings);
        return;
    }
    add_sections(solid, 2, extent[2], solid->counts[0], rulings);
    double planes = solid->counts[1] == UNSET ? USUAL_LINES / 2.0 + 2 : solid->counts[1];
    for (int i = 0; i < planes; i++) {
        Ruling ruling = {.value = place_along,
                         .way = vector_of(cos(PI * i / planes), sin(PI * i / planes), 0)};
        ARRAY_PUSH(pool, ruling.levels, vector_dot(centre, ruling.way));
        ARRAY_PUSH(pool, *rulings, ruling);
    }
}
