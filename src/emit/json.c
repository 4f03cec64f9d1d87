#include "emit/json.h"

#include "emit/powers.h"
#include "emit/variables.h"

static void describe_axis(const Axis *axis, Value *map) {
    value_numbers(map, "range", axis->range, 2);
    value_text(map, "scale", axis->log ? "log" : axis->time ? "time" : "linear");
    value_number(map, "power", axis->power);
    Value *ticks = value_list(map, "ticks");
    for (size_t i = 0; i < axis->ticks.count; i++) {
        Value *tick = value_map(ticks, NULL);
        value_number(tick, "at", axis->ticks.items[i].at);
        value_number(tick, "position", round(axis->ticks.items[i].position * 1e6) / 1e6);
        value_text(tick, "label", axis->ticks.items[i].label.text);
        if (axis->ticks.items[i].hidden)
            value_flag(tick, "hidden", true);
    }
    value_numbers(map, "minor_ticks", axis->minor.items, axis->minor.count);
}

static void describe_curve(const Scene *scene, const CurveReport *curve, Value *map) {
    value_text(map, "name", curve->name);
    value_text(map, "label", curve->label.text);
    value_text(map, "axis", curve->second ? "y2" : NULL);
    value_number(map, "segments", (double)curve->segments);
    value_number(map, "strokes", (double)curve->paths.count);
    value_number(map, "max_error", ceil(curve->max_error * 1e6) / 1e6);
    value_text(map, "vouched_by", curve->vouched_by);
    Value *unproved = value_list(map, "sampled");
    for (size_t i = 0; i < curve->unproved.count; i++)
        value_numbers(unproved, NULL,
                      (double[]){curve->unproved.items[i].low, curve->unproved.items[i].high}, 2);
    value_numbers(map, "poles", curve->poles.items, curve->poles.count);
    if (curve->levels.count)
        value_numbers(map, "levels", curve->levels.items, curve->levels.count);
    if (curve->edges.count)
        value_numbers(map, "edges", curve->edges.items, curve->edges.count);
    Value *boxes = curve->boxes.count ? value_list(map, "boxes") : NULL;
    for (const BoxReport *box = curve->boxes.items; box < ARRAY_END(curve->boxes); box++) {
        Value *own = value_map(boxes, NULL);
        value_number(own, "at", box->at);
        value_numbers(own, "summary", box->summary, COUNT_OF(box->summary));
        value_numbers(own, "outliers", box->outliers.items, box->outliers.count);
    }
    Value *dots = value_list(map, "dots");
    for (size_t i = 0; i < curve->dots.count; i++) {
        Value *dot = value_map(dots, NULL);
        value_numbers(dot, "at", (double[]){curve->dots.items[i].at.x, curve->dots.items[i].at.y},
                      2);
        value_flag(dot, "open", curve->dots.items[i].open);
    }
    variables_add_paths(map, "paths", curve->paths, scene->decimals);
    variables_add_paths(map, "bands", curve->bands, scene->decimals);
    if (curve->error_bars.count)
        variables_add_paths(map, "error_bars", curve->error_bars, scene->decimals);
    if (curve->parameters.count) {
        value_number(map, "chi2", curve->parameters.chi2);
        value_number(map, "dof", curve->parameters.dof);
        value_number(map, "r2", curve->parameters.r2);
    }
    Value *parameters = curve->parameters.count ? value_map(map, "parameters") : NULL;
    for (size_t i = 0; i < curve->parameters.count; i++) {
        Value *parameter = value_map(parameters, curve->parameters.items[i].name);
        value_number(parameter, "value", curve->parameters.items[i].value);
        value_number(parameter, "error", curve->parameters.items[i].error);
    }
    powers_describe(scene, curve, map);
}

static void describe_mark(const MarkReport *mark, Value *map) {
    value_text(map, "kind", mark->kind);
    Value *points = value_list(map, "points");
    for (size_t i = 0; i < mark->points.count; i++)
        value_numbers(points, NULL,
                      (double[]){mark->points.items[i].x, mark->points.items[i].y,
                                 mark->heights.count ? mark->heights.items[i] : 0},
                      mark->heights.count ? 3 : 2);
    if (!isnan(mark->slope))
        value_number(map, "slope", mark->slope);
}

static void describe_space(const Scene *scene, Value *root) {
    Value *projection = value_list(root, "projection"), *surfaces = value_list(root, "surfaces");
    for (int row = 0; row < 2; row++)
        value_numbers(projection, NULL, scene->projection[row], 4);
    for (const CurveReport *own = scene->curves.items; own < ARRAY_END(scene->curves); own++) {
        if (!own->surface)
            continue;
        Value *map = value_map(surfaces, NULL);
        value_text(map, "name", own->name);
        value_text(map, "label", own->label.text);
        value_number(map, "segments", (double)own->segments);
        value_number(map, "max_error", ceil(own->max_error * 1e6) / 1e6);
        value_numbers(map, "levels", own->levels.items, own->levels.count);
        variables_add_paths(map, "outline", own->paths, scene->decimals);
    }
}

static void describe_scene(const Scene *scene, Value *root) {
    static const char *const axes[AXIS_COUNT] = {"xaxis",     "yaxis", "y2axis", "raxis",
                                                 "coloraxis", "zaxis", "x2axis"};
    Point size = point_round(scene->view.size, 1e6);
    value_numbers(root, "size", (double[]){size.x, size.y}, 2);
    for (int axis = 0; axis < AXIS_COUNT; axis++)
        if (scene->axes[axis].exists)
            describe_axis(scene->axes + axis, value_map(root, axes[axis]));
    Value *curves = value_list(root, "curves"), *fills = value_list(root, "fills"),
          *marks = value_list(root, "marks");
    if (scene->axes[AXIS_Z].exists)
        describe_space(scene, root);
    for (size_t i = 0; i < scene->curves.count; i++)
        if (!scene->curves.items[i].surface)
            describe_curve(scene, scene->curves.items + i, value_map(curves, NULL));
    for (size_t i = 0; i < scene->fills.count; i++)
        variables_add_paths(value_map(fills, NULL), "paths", scene->fills.items[i],
                            scene->decimals);
    for (size_t i = 0; i < scene->marks.count; i++)
        describe_mark(scene->marks.items + i, value_map(marks, NULL));
    Value *fields = value_list(root, "fields");
    for (size_t i = 0; i < scene->fields.count; i++) {
        Value *field = value_map(fields, NULL);
        value_text(field, "kind", scene->fields.items[i].kind);
        variables_add_paths(field, "paths", scene->fields.items[i].lines, scene->decimals);
        variables_add_paths(field, "heads", scene->fields.items[i].heads, scene->decimals);
    }
    Value *insets = scene->insets.count ? value_list(root, "insets") : NULL;
    for (const Scene *inset = scene->insets.items; inset < ARRAY_END(scene->insets); inset++) {
        Value *map = value_map(insets, NULL);
        Point origin = point_round(inset->origin, 1e6);
        value_numbers(map, "origin", (double[]){origin.x, origin.y}, 2);
        describe_scene(inset, map);
    }
    value_text(root, "legend", scene->legend.place ? scene->legend.place : "none");
}

static void describe_panels(const Figure *figure, Value *root) {
    Value *panels = value_list(root, "panels");
    for (size_t i = 0; i < figure->panels.count; i++) {
        const Scene *scene = figure->panels.items + i;
        Value *map = value_map(panels, NULL);
        Point origin = point_round(scene->origin, 1e6);
        value_numbers(map, "origin", (double[]){origin.x, origin.y}, 2);
        value_text(map, "tag", scene->tag);
        describe_scene(scene, map);
    }
    Value *whole = value_map(root, "figure"), *entries = value_list(whole, "entries");
    value_number(whole, "columns", (double)figure->columns);
    value_text(whole, "legend", figure->legend.place ? figure->legend.place : "none");
    for (size_t i = 0; i < figure->legend.entries.count; i++)
        value_text(entries, NULL, figure->legend.entries.items[i].label.text);
}

void json_write(const Diag *diag, const Figure *figure, Buffer *out) {
    Value *root = value_root(diag->pool);
    value_text(root, "generator", "odfmp");
    value_number(root, "version", 1);
    describe_scene(figure->panels.items, root);
    if (figure->columns)
        describe_panels(figure, root);
    Value *warnings = value_list(root, "warnings");
    for (size_t i = 0; i < diag->warnings.count; i++)
        value_text(warnings, NULL, diag->warnings.items[i]);
    value_write_json(root, out);
}
