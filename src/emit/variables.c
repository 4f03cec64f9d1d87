#include "emit/variables.h"

#include <string.h>

#include "base/text.h"
#include "emit/coordinates.h"
#include "emit/images.h"
#include "label/latex.h"
#include "label/preamble.h"
#include "scene/symbols.h"

typedef struct {
    Diag *diag;
    Typesets *labels;
    Buffer all; /* every label, for the fingerprint */
    bool failed;
    bool dark;
} Maker;

/* As beamer writes it, such as 1,3-. Nothing for what is on all slides. */
static void add_overlay(Value *parent, Slides hidden) {
    Buffer text = {.pool = parent->pool};
    for (int from = 1, to = 1; from <= LAST_SLIDE && hidden; from = ++to) {
        if (hidden & slides_of(from))
            continue;
        while (to < LAST_SLIDE && !(hidden & slides_of(to + 1)))
            to++;
        buffer_printf(&text, "%s%d-", text.length ? "," : "", from);
        if (to < LAST_SLIDE)
            buffer_printf(&text, "%d", to);
    }
    if (hidden)
        value_text(parent, "overlay", buffer_text(&text));
}

static void add_label(Maker *maker, Value *parent, const char *key, Label label) {
    if (!label_is_printed(label) || maker->failed)
        return;
    const char *tex = latex_label(maker->diag, label);
    maker->failed = !tex;
    if (!tex)
        return;
    value_text(parent, key, tex);
    buffer_printf(&maker->all, "%s\n", tex);
    if (label.place.line)
        ARRAY_PUSH(maker->diag->pool, *maker->labels, (Typeset){tex, label.place});
}

static void add_point(Value *parent, const char *key, Point point) {
    value_numbers(parent, key, (double[]){point.x, point.y}, 2);
}

static void add_points(Value *parent, const char *key, Points points, int decimals) {
    _Static_assert(sizeof(Point) == 2 * sizeof(double), "points are pairs of numbers");
    value_pairs(parent, key, (const double *)points.items, points.count, decimals);
}

void variables_add_paths(Value *parent, const char *key, Paths paths, int decimals) {
    Value *list = value_list(parent, key);
    for (size_t i = 0; i < paths.count; i++)
        add_points(list, NULL, paths.items[i].points, decimals);
}

static void add_paths(Value *parent, const char *key, Paths paths) {
    Value *list = value_list(parent, key);
    for (size_t i = 0; i < paths.count; i++) {
        Value *path = value_map(list, NULL);
        value_flag(path, "closed", paths.items[i].closed);
        add_points(path, "points", paths.items[i].points, 0);
    }
}

/* The user's name for it comes along as color_name. */
static void add_color(const Maker *maker, Value *parent, Color color) {
    color = maker->dark ? color_on_dark(color) : color;
    value_numbers(parent, "color", (double[]){color.red, color.green, color.blue}, 3);
    value_text(parent, "color_name", color.name);
}

static void add_paint(const Maker *maker, Value *parent, Paint paint) {
    double dashes[MOST_DASH_LENGTHS];
    size_t count = (size_t)paint_dashes(paint, dashes);
    add_color(maker, parent, paint.color);
    value_number(parent, "width", paint.width);
    if (count)
        value_numbers(parent, "dash", dashes, count);
    value_flag(parent, "filled", paint.filled);
    value_number(parent, "opacity", paint.opacity);
}

static void add_shapes(const Maker *maker, Value *list, Shapes shapes) {
    static const char *const roles[] = {"fill",  "grid",  "curve", "axis",
                                        "guide", "curve", "marker"};
    for (size_t i = 0; i < shapes.count; i++) {
        const Shape *shape = shapes.items + i;
        Value *map = value_map(list, NULL);
        value_text(map, "role", roles[shape->role]);
        value_text(map, "about", latex_comment(list->pool, shape->about));
        add_paint(maker, map, shape->paint);
        value_flag(map, "ground", shape->ground);
        add_overlay(map, shape->hidden_on);
        add_paths(map, "paths", shape->paths);
        if (shape->image)
            images_describe(shape->image, value_map(map, "image"));
        if (shape->stamped)
            add_points(map, "at", shape->at, 0);
    }
}

static void add_axis(Maker *maker, Value *map, const Axis *axis) {
    value_numbers(map, "range", axis->range, 2);
    value_flag(map, "log", axis->log);
    value_number(map, "edge", axis->edge);
    add_label(maker, map, "label", axis->label);
    add_label(maker, map, "power_label", axis->power_label);
    value_flag(map, "power_apart", axis->power_apart);
    Value *ticks = value_list(map, "ticks");
    for (size_t i = 0; i < axis->ticks.count; i++) {
        Value *tick = value_map(ticks, NULL);
        value_number(tick, "at", axis->ticks.items[i].at);
        value_number(tick, "position", axis->ticks.items[i].position);
        value_number(tick, "label_position",
                     axis->ticks.items[i].position + axis->ticks.items[i].shift);
        if (!axis->ticks.items[i].hidden && !axis->ticks.items[i].noted)
            add_label(maker, tick, "label", axis->ticks.items[i].label);
    }
}

static void add_note(Maker *maker, Value *notes, const Note *note, Point shift) {
    if (!label_is_printed(note->label))
        return;
    Value *map = value_map(notes, NULL);
    add_label(maker, map, "label", note->label);
    add_point(map, "at", point_add(note->at, shift));
    add_point(map, "align", note->align);
    if (note->colored)
        add_color(maker, map, note->color);
    value_number(map, "angle", note->angle);
    value_flag(map, "hangs", note->hangs);
    add_point(map, "heading", point_at_degrees(note->angle));
    value_number(map, "margin", backing_margin(note->backing));
    value_flag(map, "framed", note->backing == BACKING_FRAME);
}

/* Those of the colour bars come last. */
static void add_shapes_and_notes(Maker *maker, Value *map, const Scene *scene) {
    Value *shapes = value_list(map, "shapes"), *notes = value_list(map, "notes");
    add_shapes(maker, shapes, scene->shapes);
    for (size_t i = 0; i < scene->notes.count; i++)
        add_note(maker, notes, scene->notes.items + i, (Point){0, 0});
    for (const Colorbar *bar = scene->colorbars.items; bar < ARRAY_END(scene->colorbars); bar++) {
        for (size_t i = 0; i < bar->shapes.count; i++) {
            Shape moved = bar->shapes.items[i];
            moved.paths = paths_moved(map->pool, moved.paths, bar->origin);
            add_shapes(maker, shapes, (Shapes){&moved, 1, 1});
        }
        for (size_t i = 0; i < bar->notes.count; i++)
            add_note(maker, notes, bar->notes.items + i, bar->origin);
        Note label = {bar->label, bar->label_at, .align = {0.5, 0}, .angle = 90};
        add_note(maker, notes, &label, bar->origin);
    }
}

/* A number, or the word for a special share. */
static void add_share(Value *parent, const char *key, double share) {
    if (share >= 0)
        value_number(parent, key, share);
    else
        value_text(parent, key, share == AT_ORIGIN ? "origin" : "digits");
}

static void add_move(Value *map, const LayoutRule *rule) {
    Value *align = value_list(map, "align"), *to = value_list(map, "to");
    for (int axis = 0; axis < 2; axis++) {
        Value *coordinate = value_map(to, NULL);
        add_share(align, NULL, point_get(rule->align, axis));
        value_number(coordinate, "bp", rule->to[axis].bp);
        value_number(coordinate, "em", rule->to[axis].em);
        if (rule->to[axis].piece) {
            value_number(coordinate, "piece", (double)rule->to[axis].piece);
            add_share(coordinate, "share", rule->to[axis].share);
        }
    }
}

static void add_rule(Maker *maker, Value *map, const LayoutRule *rule) {
    static const char *const verbs[] = {"text", "draw",  "grow", "ground", "turn",
                                        "move", "cover", "put",  "within", "clear"};
    value_text(map, "verb", verbs[rule->verb]);
    value_number(map, "piece", (double)rule->piece);
    if (rule->proviso != ALWAYS)
        value_flag(map, "if_fits", rule->proviso == IF_IT_FITS);
    if (rule->other)
        value_number(map, "other", (double)rule->other);
    if (rule->colored || (maker->dark && (rule->verb == VERB_TEXT || rule->verb == VERB_GROUND)))
        add_color(maker, map, rule->colored ? rule->color : BLACK);
    if (rule->verb == VERB_DRAW || rule->verb == VERB_WITHIN) {
        add_point(map, "low", rule->box.low);
        add_point(map, "high", rule->box.high);
    }
    if (rule->verb == VERB_TEXT) {
        value_text(map, "label", "");
        add_label(maker, map, "label", rule->label);
        add_overlay(map, rule->label.hidden_on);
    } else if (rule->verb == VERB_DRAW && rule->panel) { /* lua/template.lua adds its shapes */
        value_number(map, "panel", (double)rule->panel);
        value_number(map, "count", (double)rule->shapes.count);
    } else if (rule->verb == VERB_DRAW) {
        add_shapes(maker, value_list(map, "shapes"), rule->shapes);
    } else if (rule->verb == VERB_GROW) {
        add_point(map, "margin", rule->margin);
    } else if (rule->verb == VERB_GROUND) {
        value_number(map, "width", rule->width);
    } else if (rule->verb == VERB_TURN) {
        value_number(map, "angle", rule->angle);
        add_point(map, "heading", point_at_degrees(rule->angle));
    } else if (rule->verb == VERB_MOVE) {
        add_move(map, rule);
    }
}

static void add_rules(Maker *maker, Value *root, const Rules *rules) {
    Value *list = value_list(root, "rules"), *digits = value_map(root, "digits");
    for (size_t i = 0; i < rules->list.count; i++)
        add_rule(maker, value_map(list, NULL), rules->list.items + i);
    value_number(digits, "middle", DIGITS_MIDDLE);
    value_number(digits, "tallest", ONE_LINE);
}

static void add_legend(Maker *maker, Value *root, const Legend *legend) {
    if (!legend->entries.count)
        return;
    Value *map = value_map(root, "legend"), *entries = value_list(map, "entries");
    add_point(map, "at", legend->at);
    add_point(map, "align", legend->align);
    value_number(map, "columns", (double)legend->columns);
    if (!point_is_zero(legend->beyond))
        add_point(map, "beyond", legend->beyond);
    value_flag(map, "boxed", legend->boxed);
    value_number(map, "sample_width", LEGEND_SAMPLE);
    add_label(maker, map, "title", legend->title);
    Value *order = value_list(map, "order");
    for (size_t i = 0; i < legend->entries.count; i++) {
        value_number(order, NULL, (double)(legend_entry(legend, i) - legend->entries.items + 1));
        Value *entry = value_map(entries, NULL);
        value_text(entry, "label", "");
        add_label(maker, entry, "label", legend->entries.items[i].label);
        add_shapes(maker, value_list(entry, "shapes"), legend->entries.items[i].sample);
    }
}

static void add_curves(Maker *maker, Value *root, const Scene *scene) {
    Value *curves = value_list(root, "curves");
    for (size_t i = 0; i < scene->curves.count; i++) {
        const CurveReport *curve = scene->curves.items + i;
        Value *map = value_map(curves, NULL);
        value_text(map, "name", latex_comment(root->pool, curve->name));
        add_label(maker, map, "label", curve->label);
        add_paint(maker, map, curve->paint);
        add_overlay(map, curve->label.hidden_on);
        add_paths(map, "paths", curve->paths);
        add_paths(map, "bands", curve->bands);
    }
}

static void add_scene(Maker *maker, Value *map, const Scene *scene) {
    add_point(map, "size", scene->view.size);
    add_label(maker, map, "title", scene->title);
    add_axis(maker, value_map(map, "xaxis"), scene->axes + AXIS_X);
    add_axis(maker, value_map(map, "yaxis"), scene->axes + AXIS_Y);
    if (scene->axes[AXIS_Y2].exists)
        add_axis(maker, value_map(map, "y2axis"), scene->axes + AXIS_Y2);
    if (scene->axes[AXIS_X2].exists)
        add_axis(maker, value_map(map, "x2axis"), scene->axes + AXIS_X2);
    add_shapes_and_notes(maker, map, scene);
    add_legend(maker, map, &scene->legend);
    add_curves(maker, map, scene);
    coordinates_describe(scene, map);
    Value *variants = value_list(map, "variants");
    for (size_t i = 0; i < scene->variants.count; i++) {
        Value *variant = value_map(variants, NULL);
        add_overlay(variant, ~scene->variants.items[i].slides);
        add_shapes(maker, value_list(variant, "shapes"), scene->variants.items[i].shapes);
    }
}

static void add_panels(Maker *maker, Value *root, const Figure *figure) {
    Value *panels = value_list(root, "panels"), *whole = value_map(root, "figure");
    for (size_t i = 0; i < figure->panels.count; i++) {
        const Scene *scene = figure->panels.items + i;
        Value *map = value_map(panels, NULL);
        size_t row = i / figure->columns;
        value_number(map, "column", (double)(i % figure->columns + 1));
        value_number(map, "row", (double)(row + 1));
        add_point(map, "offset", scene->offset);
        add_point(map, "origin", scene->origin);
        add_scene(maker, map, scene);
    }
    value_numbers(whole, "widths", figure->widths.items, figure->widths.count);
    value_numbers(whole, "heights", figure->heights.items, figure->heights.count);
    value_number(whole, "width", figure->width);
    add_label(maker, whole, "title", figure->title);
    add_legend(maker, whole, &figure->legend);
}

Value *variables_make(Diag *diag, const Figure *figure, const char *name, Strings sources,
                      Typesets *labels) {
    const Scene *scene = figure->panels.items;
    Maker maker = {diag,
                   labels,
                   {.pool = diag->pool},
                   !latex_check_preamble(diag, scene->preamble),
                   figure->theme == THEME_DARK};
    Value *root = value_root(diag->pool), *files = value_list(root, "sources");
    value_text(root, "name", latex_comment(diag->pool, name));
    for (size_t i = 0; i < sources.count; i++)
        value_text(files, NULL, latex_comment(diag->pool, sources.items[i]));
    value_number(root, "decimals", scene->decimals);
    value_number(root, "font_size", scene->font_size);
    if (maker.dark) {
        add_color(&maker, value_map(root, "ink"), BLACK);
        add_color(&maker, value_map(root, "paper"), WHITE);
    }
    value_text(root, "alt", figure->alt);
    add_scene(&maker, root, scene);
    if (figure->columns)
        add_panels(&maker, root, figure);
    add_rules(&maker, root, &figure->rules);
    value_text(root, "latex_preamble",
               preamble_make(diag->pool, scene->preamble.text, buffer_text(&maker.all)));
    const char *typeset =
        text_format(diag->pool, "%s%s", scene->preamble.text ? scene->preamble.text : "",
                    buffer_text(&maker.all));
    value_number(root, "fingerprint", (double)(text_hash(typeset) % 1000000000));
    return maker.failed ? NULL : root;
}
