#include "emit/coordinates.h"

#include <string.h>

/* Two rows take (x, y, z, 1) to the page; on a logarithmic axis, the decimal logarithm. */
typedef struct {
    const Axis *axes[3];
    double rows[2][4];
} Projection;

static Projection flat_projection(const Scene *scene, bool second) {
    Projection projection = {
        .axes = {scene->axes + AXIS_X, scene->axes + (second ? AXIS_Y2 : AXIS_Y)}};
    for (int axis = 0; axis < 2; axis++) {
        Scale scale = scene_view(scene, second).scales[axis];
        projection.rows[axis][axis] = scale.log ? scale.factor * log(10) : scale.factor;
        projection.rows[axis][3] = -scale.factor * scale.origin;
    }
    return projection;
}

static Projection space_projection(const Scene *scene) {
    Projection projection = {
        .axes = {scene->axes + AXIS_X, scene->axes + AXIS_Y, scene->axes + AXIS_Z}};
    memcpy(projection.rows, scene->projection, sizeof projection.rows);
    return projection;
}

static void describe_axis(const Axis *axis, Value *map) {
    value_text(map, "scale", axis->log ? "log" : axis->time ? "time" : "linear");
    value_numbers(map, "range", axis->range, 2);
    Value *names = value_list(map, "names");
    for (const Tick *tick = axis->ticks.items; tick < ARRAY_END(axis->ticks); tick++) {
        if (!tick->label.verbatim)
            continue;
        Value *place = value_map(names, NULL);
        value_text(place, "name", tick->label.text);
        value_number(place, "at", tick->at);
    }
}

static void describe_system(Projection projection, Value *map) {
    Value *rows = value_list(map, "projection"), *axes = value_list(map, "axes");
    for (int row = 0; row < 2; row++)
        value_numbers(rows, NULL, projection.rows[row], 4);
    for (int axis = 0; axis < 3 && projection.axes[axis]; axis++)
        describe_axis(projection.axes[axis], value_map(axes, NULL));
}

static void describe_point(const Scene *scene, const MarkReport *mark, size_t index, Point origin,
                           Value *map) {
    View view = scene_view(scene, mark->second);
    Point value = mark->points.items[index], page = view_to_page(&view, value);
    double at[] = {page.x, page.y};
    for (int row = 0; row < 2 && mark->heights.count; row++) {
        Projection projection = space_projection(scene);
        double values[] = {value.x, value.y, mark->heights.items[index]};
        at[row] = projection.rows[row][3];
        for (int axis = 0; axis < 3; axis++)
            at[row] += projection.rows[row][axis] *
                       (projection.axes[axis]->log ? log10(values[axis]) : values[axis]);
    }
    value_text(map, "name", mark->name);
    value_numbers(map, "at", (double[]){origin.x + at[0], origin.y + at[1]}, 2);
}

static void describe_points(const Scene *scene, Point origin, Value *points) {
    for (const MarkReport *mark = scene->marks.items; mark < ARRAY_END(scene->marks); mark++)
        for (size_t i = 0; i < mark->points.count && mark->name; i++)
            describe_point(scene, mark, i, origin, value_map(points, NULL));
    for (const Scene *inset = scene->insets.items; inset < ARRAY_END(scene->insets); inset++)
        describe_points(inset, point_add(origin, inset->origin), points);
}

void coordinates_describe(const Scene *scene, Value *plot) {
    Value *systems = value_list(plot, "systems"), *points = value_list(plot, "points");
    Value *first = value_map(systems, NULL);
    describe_system(scene->axes[AXIS_Z].exists ? space_projection(scene)
                                               : flat_projection(scene, false),
                    first);
    if (scene->axes[AXIS_R].exists)
        value_numbers(
            first, "polar",
            (double[]){scene->axes[AXIS_R].range[0], scene->zero_angle, scene->clockwise ? -1 : 1},
            3);
    if (scene->axes[AXIS_Y2].exists && !scene->converted)
        describe_system(flat_projection(scene, true), value_map(systems, NULL));
    describe_points(scene, (Point){0, 0}, points);
}
