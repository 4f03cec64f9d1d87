#include "layout/axes.h"

#include "scene/symbols.h"

/* In em: a minor tick, which is told from a major one at a glance; and how far an axis with an
 * arrow goes on, so that the head stands clear of the last tick. */
static const double MINOR_TICK = 0.17, OVERHANG = 1.1;

/* A tick across an axis reaches this share of its length to either side. Where ticks point inward,
 * the labels keep so many em more from the frame. */
static const double ASTRIDE = 0.65, BOX_GAP = 0.12;

/* As shares of the major grid's. */
static const double MINOR_GRID_SHADE = 4.0 / 9, MINOR_GRID_WIDTH = 5.0 / 6;

static Point on_axis(int axis, double along, double across) {
    return axis ? (Point){across, along} : (Point){along, across};
}

static void add_crossbar(Sheet *sheet, Shape *shape, int axis, double position, double from,
                         double to) {
    shape_add_line(sheet->pool, shape, on_axis(axis, position, from), on_axis(axis, position, to));
}

Shape axes_grid(const Sheet *sheet, bool minor) {
    Shape grid = {.role = ROLE_GRID, .about = minor ? "minor grid" : "grid"};
    grid.paint = sheet->sketch->grid;
    if (minor) {
        grid.paint.color = color_mix(grid.paint.color, WHITE, MINOR_GRID_SHADE);
        grid.paint.width *= MINOR_GRID_WIDTH;
    }
    return grid;
}

static void draw_grid(Sheet *sheet, bool minor) {
    Scene *scene = sheet->scene;
    Shape grid = axes_grid(sheet, minor);
    for (int axis = 0; axis < 2; axis++) {
        bool second = axis && !scene->axes[AXIS_Y].ticks.count && scene->axes[AXIS_Y2].exists;
        const Axis *a = scene->axes + axis + second;
        const Scale *scale = second ? &scene->second : scene->view.scales + axis;
        for (size_t i = 0; i < (minor ? a->minor.count : a->ticks.count); i++) {
            double position =
                minor ? scale_to_page(scale, a->minor.items[i]) : a->ticks.items[i].position;
            if (minor || !a->ticks.items[i].foot)
                add_crossbar(sheet, &grid, axis, position, 0,
                             point_get(scene->view.size, 1 - axis));
        }
    }
    shapes_add(sheet->pool, &scene->shapes, grid);
}

/* Each tick runs from `from` to `to` times its length, across the line at `level`. */
static void draw_ticks(Sheet *sheet, Shape *shape, int axis, double level, double from, double to) {
    const Axis *a = sheet->scene->axes + axis;
    const Scale *scale = axis == AXIS_Y2 ? &sheet->scene->second : sheet->scene->view.scales + axis;
    double major = TICK_LENGTH * sheet->scene->font_size,
           minor = MINOR_TICK * sheet->scene->font_size;
    for (size_t i = 0; i < a->ticks.count; i++)
        add_crossbar(sheet, shape, axis, a->ticks.items[i].position, level + from * major,
                     level + to * major);
    int asked = sheet->spec->axis[axis].minor_ticks;
    bool shown = asked == UNSET ? a->log || sheet->spec->grid == GRID_MINOR : asked;
    for (size_t i = 0; i < a->minor.count && shown; i++)
        add_crossbar(sheet, shape, axis, scale_to_page(scale, a->minor.items[i]),
                     level + from * minor, level + to * minor);
}

/* The ends of an axis at `level`: that of its least values, and that of its greatest. Where one has
 * an arrowhead, which is added, it overhangs the plot area, unless it is the corner of a frame. */
static void find_ends(Sheet *sheet, int axis, double level, Shape *heads, Point ends[2]) {
    const Scene *scene = sheet->scene;
    bool crossing = sheet->spec->axes == AXES_ORIGIN;
    bool rising = scene->axes[axis].range[0] < scene->axes[axis].range[1];
    int arrows = sheet->spec->axis[axis].arrows;
    arrows = arrows != UNSET ? arrows : crossing ? ARROW_END : 0;
    for (int end = 0; end < 2; end++) {
        bool far = rising == end;
        Point heading = on_axis(axis, far ? 1 : -1, 0);
        ends[end] = on_axis(axis, far ? point_get(scene->view.size, axis != AXIS_X) : 0, level);
        if (!(arrows & (end ? ARROW_END : ARROW_START)))
            continue;
        ends[end] =
            point_step(ends[end], heading, far || crossing ? OVERHANG * scene->font_size : 0);
        ARRAY_PUSH(sheet->pool, heads->paths, arrowhead(sheet->pool, ends[end], heading, HAIRLINE));
    }
}

static Shape no_heads(void) {
    return (Shape){.role = ROLE_AXIS, .about = "arrowheads", .paint = paint_fill(BLACK, 1)};
}

static void draw_crossing_axes(Sheet *sheet, Shape *lines, Shape *ticks) {
    Scene *scene = sheet->scene;
    double em = scene->font_size;
    Point crossing = box_clamp(view_box(&scene->view), view_to_page(&scene->view, (Point){0, 0}));
    Shape heads = no_heads();
    for (int axis = 0; axis < 2; axis++) {
        double level = point_get(crossing, 1 - axis);
        bool rising = scene->view.scales[axis].factor > 0;
        Point ends[2];
        find_ends(sheet, axis, level, &heads, ends);
        shape_add_line(sheet->pool, lines, ends[0], ends[1]);
        draw_ticks(sheet, ticks, axis, level, -ASTRIDE, ASTRIDE);
        scene->axes[axis].level = level;
        scene->axes[axis].edge = level - (ASTRIDE * TICK_LENGTH + TICK_LABEL_GAP) * em;
        Side side = axis ? (rising ? SIDE_TOP : SIDE_BOTTOM) : rising ? SIDE_RIGHT : SIDE_LEFT;
        Label label = scene->axes[axis].label;
        scene->axes[axis].label = (Label){0};
        if (label.text)
            ARRAY_PUSH(sheet->pool, scene->notes,
                       note_beside(label, ends[1], side, NEAR_SPACE * em));
    }
    shapes_add(sheet->pool, &scene->shapes, heads);
}

static void place_powers(Sheet *sheet) {
    Scene *scene = sheet->scene;
    double em = scene->font_size;
    for (int axis = 0; axis <= AXIS_Y2; axis++) {
        Axis *a = scene->axes + axis;
        double right = axis == AXIS_Y2;
        if (a->inner)
            continue;
        Label power = {.text = a->power ? text_format(sheet->pool, "${\\times}10^{%d}$", a->power)
                                        : a->date};
        if (power.text && axis)
            ARRAY_PUSH(
                sheet->pool, scene->notes,
                (Note){.label = power,
                       .at = {right * scene->view.size.x, scene->view.size.y + NEAR_SPACE * em},
                       .align = {right, 0}});
        if (power.text && !axis) {
            a->power_label = power;
            a->power_apart = sheet_label_size(sheet, a->label).x / 2 +
                                 sheet_label_size(sheet, power).x + POWER_GAP * em >
                             scene->view.size.x / 2;
        }
    }
}

static void draw_second_axis(Sheet *sheet, Shape *ticks, bool box) {
    Scene *scene = sheet->scene;
    Axis *axis = scene->axes + AXIS_Y2;
    draw_ticks(sheet, ticks, AXIS_Y2, scene->view.size.x, 0, box ? -1 : 1);
    axis->edge = scene->view.size.x - scene->axes[AXIS_Y].edge;
}

/* Ticks point outward from a corner, where they cannot touch a curve, and inward from a box. */
static void draw_frame(Sheet *sheet, Shape *lines, Shape *ticks) {
    Scene *scene = sheet->scene;
    Point size = scene->view.size, corners[] = {{0, size.y}, {0, 0}, {size.x, 0}, size};
    bool box = sheet->spec->axes == AXES_BOX, second = scene->axes[AXIS_Y2].exists;
    ARRAY_PUSH(sheet->pool, lines->paths,
               path_polygon(sheet->pool, corners, box || second ? 4 : 3, box));
    for (int axis = 0; axis < 2; axis++) {
        draw_ticks(sheet, ticks, axis, 0, 0, box ? 1 : -1);
        if (box && !(axis && second))
            draw_ticks(sheet, ticks, axis, point_get(size, 1 - axis), 0, -1);
        scene->axes[axis].edge =
            -((box ? BOX_GAP : TICK_LENGTH) + TICK_LABEL_GAP) * scene->font_size;
    }
    Shape heads = no_heads();
    for (int axis = 0; axis <= (second ? AXIS_Y2 : AXIS_Y); axis++) {
        Point ends[2];
        find_ends(sheet, axis, axis == AXIS_Y2 ? size.x : 0, &heads, ends);
        for (int end = 0; end < 2; end++)
            if (view_outside(&scene->view, ends[end]) > 0)
                shape_add_line(sheet->pool, lines, box_clamp(view_box(&scene->view), ends[end]),
                               ends[end]);
    }
    shapes_add(sheet->pool, &scene->shapes, heads);
    if (second)
        draw_second_axis(sheet, ticks, box);
    place_powers(sheet);
}

void axes_label_at_edge(Sheet *sheet, int axis) {
    Axis *a = sheet->scene->axes + axis;
    double em = sheet->scene->font_size;
    Shape ticks = {.role = ROLE_AXIS,
                   .about = "ticks",
                   .paint = paint_stroke(BLACK, HAIRLINE, DASH_SOLID),
                   .slight = true};
    for (size_t i = 0; i < a->ticks.count; i++)
        if (!a->ticks.items[i].hidden)
            add_crossbar(sheet, &ticks, axis, a->ticks.items[i].position, 0, -TICK_LENGTH * em);
    shapes_add(sheet->pool, &sheet->scene->shapes, ticks);
    a->edge = -(TICK_LENGTH + TICK_LABEL_GAP) * em;
}

void axes_draw(Sheet *sheet) {
    Scene *scene = sheet->scene;
    if (sheet->spec->grid == GRID_MINOR)
        draw_grid(sheet, true);
    if (sheet->spec->grid != GRID_NONE)
        draw_grid(sheet, false);
    Shape lines = {.role = ROLE_AXIS,
                   .about = "axes",
                   .paint = paint_stroke(BLACK, HAIRLINE, DASH_SOLID)},
          ticks = lines;
    ticks.about = "ticks";
    ticks.slight = true;
    if (sheet->spec->axes == AXES_ORIGIN)
        draw_crossing_axes(sheet, &lines, &ticks);
    else if (sheet->spec->axes != AXES_NONE)
        draw_frame(sheet, &lines, &ticks);
    for (int axis = 0; axis <= AXIS_Y2 && sheet->spec->axes == AXES_NONE; axis++) {
        for (size_t i = 0; i < scene->axes[axis].ticks.count; i++)
            scene->axes[axis].ticks.items[i].hidden = true;
    }
    shapes_add(sheet->pool, &scene->shapes, lines);
    shapes_add(sheet->pool, &scene->shapes, ticks);
}
