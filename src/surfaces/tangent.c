#include "surfaces/tangent.h"

#include "space/painting.h"

/* As shares of a range: half the side of the patch, and the steps of differences. */
static const double HALF_SIDE = 0.14, STEP = 1e-6, LONG_STEP = 0.01;

/* Slopes from the two sides that differ by more than this share make an edge. */
static const double KINK = 0.01;

static const double USUAL_OPACITY = 0.7;

static Solid *surface_of(const Plot *plot, const Item *item) {
    return space_find(plot, item->mark->spatial->surface, &item->bindings, true);
}

bool tangent_locate(const Plot *plot, const Item *item, Vector *point) {
    const Solid *solid = surface_of(plot, item);
    const MarkSpec *mark = item->mark;
    if (!solid || !plot_number(plot, mark->at[0], &item->bindings, &point->x) ||
        !plot_number(plot, mark->at[1], &item->bindings, &point->y))
        return false;
    point->z = solid->methods->height(solid, vector_xy(*point));
    return !script_failed(plot->script) &&
           (isfinite(point->z) ||
            diag_error(plot->diag, mark->at[0].place,
                       "%s is not drawn at (%g, %g), so it has no %s there", solid->series->name,
                       point->x, point->y, mark->spatial->name));
}

static Scale levels_of(const Plot *plot, int axis) {
    return (Scale){.factor = 1, .log = plot->spec->axis[space_axis(axis)].log};
}

/* From the point to one that lies a share of the surface's width away along an axis. */
static double secant_slope(const Solid *solid, Vector point, int axis, double share) {
    Scale levels = levels_of(solid->plot, axis), heights = levels_of(solid->plot, 2);
    double step = share / solid->parameters[axis].factor,
           beside = scale_from_page(&levels, scale_level(&levels, point.on[axis]) + step),
           z = solid->methods->height(solid, point_with(vector_xy(point), axis, beside));
    return (scale_level(&heights, z) - scale_level(&heights, point.z)) / step;
}

bool tangent_slopes(const Plot *plot, const Item *item, Vector *point, Point *slopes) {
    if (!tangent_locate(plot, item, point))
        return false;
    const Solid *solid = surface_of(plot, item);
    for (int axis = 0; axis < 2; axis++) {
        double left = secant_slope(solid, *point, axis, -STEP),
               right = secant_slope(solid, *point, axis, STEP);
        double slope = isnan(left + right) ? fmax(left, right) : (left + right) / 2;
        double usual = fmax(fabs(secant_slope(solid, *point, axis, LONG_STEP)), fabs(slope));
        double noise = 1e-8 * fabs(point->z * solid->parameters[axis].factor);
        if (!isfinite(slope) || fabs(right - left) > KINK * usual + noise + 1e-9)
            return diag_error(plot->diag, item->mark->at[0].place,
                              "%s is not smooth at (%g, %g), so it has no %s there",
                              solid->series->name, point->x, point->y, item->mark->spatial->name);
        *slopes = point_with(*slopes, axis, slope);
    }
    return true;
}

bool tangent_corners(const Plot *plot, const Item *item, const Interval ranges[2],
                     Vector corners[4]) {
    Vector point;
    Point slopes = {0, 0};
    if (!tangent_slopes(plot, item, &point, &slopes))
        return false;
    Scale heights = levels_of(plot, 2);
    for (int i = 0; i < 4; i++) {
        double z = scale_level(&heights, point.z);
        for (int axis = 0; axis < 2; axis++) {
            Scale levels = levels_of(plot, axis);
            double low = scale_level(&levels, ranges[axis].low),
                   high = scale_level(&levels, ranges[axis].high),
                   level = scale_level(&levels, point.on[axis]);
            double moved =
                clamp(level + ((i + !axis) & 2 ? HALF_SIDE : -HALF_SIDE) * (high - low), low, high);
            corners[i].on[axis] = scale_from_page(&levels, moved);
            z += point_get(slopes, axis) * (moved - level);
        }
        corners[i].z = scale_from_page(&heights, z);
    }
    return true;
}

static bool add_plane(const Plot *plot, const Item *item, Stage *stage) {
    const AxisPlan *axes = plot->frame.axes;
    Interval ranges[] = {interval_between(axes[0].range[0], axes[0].range[1]),
                         interval_between(axes[1].range[0], axes[1].range[1])};
    Paint paint = {.color = color_from_hex(0xFFDD88), .opacity = USUAL_OPACITY};
    Vector corners[4];
    if (!tangent_corners(plot, item, ranges, corners) ||
        !plot_style(plot, &item->mark->style, &item->bindings, &paint))
        return false;
    for (int i = 0; i < 4; i++)
        corners[i] = camera_to_box(stage->camera, corners[i]);
    Body body = {.mesh.error = MESH_SHARE * plot->fit.tolerance,
                 .color = paint.color,
                 .opacity = paint.opacity};
    Vector normal =
        vector_cross(vector_sub(corners[1], corners[0]), vector_sub(corners[2], corners[0]));
    if (vector_is_finite(normal))
        mesh_add_polygon(plot->pool, &body.mesh, (Vectors){corners, 4, 4}, vector_unit(normal));
    mesh_clip(plot->pool, &body.mesh, stage->camera);
    ARRAY_PUSH(plot->pool, stage->bodies, body);
    return true;
}

bool tangents_add_planes(const Plot *plot, Stage *stage) {
    for (const Item *item = plot->marks.items; item < ARRAY_END(plot->marks); item++)
        if (item->mark->spatial && item->mark->spatial->kind == MARK_TANGENT &&
            !add_plane(plot, item, stage))
            return false;
    return true;
}
