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

void axis_hide_labels(Axis *axis) {
    for (size_t i = 0; i < axis->ticks.count; i++)
        axis->ticks.items[i].hidden = true;
}

Shape axes_lines(const char *about) {
    return (Shape){
        .role = ROLE_AXIS, .about = about, .paint = paint_stroke(BLACK, HAIRLINE, DASH_SOLID)};
}

Shape axes_heads(void) {
    return (Shape){.role = ROLE_AXIS, .about = "arrowheads", .paint = paint_fill(BLACK, 1)};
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
        for (size_t i = 0; i < (minor ? a->minor.count : a->ticks.count); i++) {
            double position = minor ? a->minor_positions.items[i] : a->ticks.items[i].position;
            if (minor || !a->ticks.items[i].foot)
                add_crossbar(sheet, &grid, axis, position, 0,
                             point_get(scene->view.size, 1 - axis));
        }
    }
    shapes_add(sheet->pool, &scene->shapes, grid);
}

static bool is_upright(int axis) {
    return axis == AXIS_Y || axis == AXIS_Y2;
}

static bool is_drawn(const Sheet *sheet, int axis) {
    return sheet->scene->axes[axis].exists && !sheet->spec->axis[axis].invisible;
}

/* How far a tick reaches outward, as shares of its length. By default it points outward from a
 * corner, where it cannot touch a curve, and inward from a box. */
static Interval tick_reach(const Sheet *sheet, int axis) {
    TickSide side = sheet->spec->axis[axis].tick_side;
    if (!side && (axis == AXIS_X2 || axis == AXIS_Y2))
        side = sheet->spec->axis[is_upright(axis)].tick_side;
    if (!side)
        side = sheet->spec->axes == AXES_BOX      ? TICK_SIDE_IN
               : sheet->spec->axes == AXES_ORIGIN ? TICK_SIDE_BOTH
                                                  : TICK_SIDE_OUT;
    return side == TICK_SIDE_BOTH ? (Interval){-ASTRIDE, ASTRIDE}
           : side == TICK_SIDE_IN ? (Interval){-1, 0}
                                  : (Interval){0, 1};
}

/* Across the line at `level`, whose outer side is toward greater (1) or lesser (-1) coordinates.
 * Returns where their labels begin. */
static double draw_ticks(Sheet *sheet, Shape *shape, int axis, double level, double outward) {
    const Axis *a = sheet->scene->axes + axis;
    Interval reach = tick_reach(sheet, axis);
    double em = outward * sheet->scene->font_size, major = TICK_LENGTH * em,
           minor = MINOR_TICK * em;
    for (size_t i = 0; i < a->ticks.count && is_drawn(sheet, axis); i++)
        add_crossbar(sheet, shape, is_upright(axis), a->ticks.items[i].position,
                     level + reach.low * major, level + reach.high * major);
    int asked = sheet->spec->axis[axis].minor_ticks;
    bool shown = asked == UNSET ? a->log || sheet->spec->grid == GRID_MINOR : asked;
    for (size_t i = 0; i < a->minor.count && shown && is_drawn(sheet, axis); i++)
        add_crossbar(sheet, shape, is_upright(axis), a->minor_positions.items[i],
                     level + reach.low * minor, level + reach.high * minor);
    return level + (greater(reach.high * TICK_LENGTH, BOX_GAP) + TICK_LABEL_GAP) * em;
}

/* The ends of an axis at `level`: that of its least values, and that of its greatest. Where one has
 * an arrowhead, which is added, it overhangs the plot area, unless it is the corner of a frame. */
static void find_ends(Sheet *sheet, int axis, double level, Shape *heads, Point ends[2]) {
    const Scene *scene = sheet->scene;
    bool crossing = sheet->spec->axes == AXES_ORIGIN;
    bool rising = scene->axes[axis].range[0] < scene->axes[axis].range[1];
    int arrows = sheet->spec->axis[axis].arrows;
    arrows = !is_drawn(sheet, axis) ? 0 : arrows != UNSET ? arrows : crossing ? ARROW_END : 0;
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

static void draw_crossing_axes(Sheet *sheet, Shape *lines, Shape *ticks) {
    Scene *scene = sheet->scene;
    double em = scene->font_size;
    Point crossing = box_clamp(view_box(&scene->view), view_to_page(&scene->view, (Point){0, 0}));
    Shape heads = axes_heads();
    for (int axis = 0; axis < 2; axis++) {
        double level = point_get(crossing, 1 - axis);
        bool rising = scene->view.scales[axis].factor > 0;
        Point ends[2];
        find_ends(sheet, axis, level, &heads, ends);
        if (is_drawn(sheet, axis))
            shape_add_line(sheet->pool, lines, ends[0], ends[1]);
        scene->axes[axis].level = level;
        scene->axes[axis].edge = draw_ticks(sheet, ticks, axis, level, -1);
        Side side = axis ? (rising ? SIDE_TOP : SIDE_BOTTOM) : rising ? SIDE_RIGHT : SIDE_LEFT;
        Caption label = {scene->axes[axis].label, .gap = NEAR_SPACE * em,
                         .angle = scene->axes[axis].label_angle};
        scene->axes[axis].label = (Label){0};
        if (label.label.text)
            ARRAY_PUSH(sheet->pool, scene->notes,
                       isnan(label.angle) ? note_beside(label.label, ends[1], side, label.gap)
                                          : note_of_caption(&label, ends[1], side));
    }
    shapes_add(sheet->pool, &scene->shapes, heads);
}

static void place_powers(Sheet *sheet) {
    Scene *scene = sheet->scene;
    double em = scene->font_size;
    for (int axis = 0; axis <= AXIS_Y2; axis++) {
        Axis *a = scene->axes + axis;
        double right = axis == AXIS_Y2;
        if (a->inner || !is_drawn(sheet, axis))
            continue;
        Label power = {.text = a->power ? text_format(sheet->pool, "${\\times}10^{%d}$", a->power)
                                        : a->date,
                       .font_size = sheet->spec->axis[axis].label.font_size};
        if (power.text && axis)
            ARRAY_PUSH(sheet->pool, scene->notes,
                       (Note){.label = power,
                              .at = {right * scene->view.size.x,
                                     scene->view.size.y +
                                         (NEAR_SPACE + ROW_PITCH * is_drawn(sheet, AXIS_X2)) * em},
                              .align = {right, 0}});
        if (power.text && !axis) {
            a->power_label = power;
            a->power_apart = sheet_label_size(sheet, a->label).x / 2 +
                                 sheet_label_size(sheet, power).x + POWER_GAP * em >
                             scene->view.size.x / 2;
        }
    }
}

/* Nothing else comes up there, so they need not dodge. */
static void label_top_ticks(Sheet *sheet) {
    const Axis *axis = sheet->scene->axes + AXIS_X2;
    for (const Tick *tick = axis->ticks.items; tick < ARRAY_END(axis->ticks); tick++) {
        Note note = {tick->label,
                     {tick->position, axis->edge},
                     {axis->angle < 0, 0.5},
                     .angle = axis->angle};
        if (axis->angle == 0)
            note.align = (Point){0.5, 0};
        if (!tick->hidden)
            ARRAY_PUSH(sheet->pool, sheet->scene->notes, note);
    }
}

/* The sides run anticlockwise from the left one. Neighbours are one path, for a clean corner. */
static void draw_sides(Sheet *sheet, Shape *lines, const bool drawn[4]) {
    Point size = sheet->scene->view.size,
          corners[] = {{0, size.y}, {0, 0}, {size.x, 0}, size, {0, size.y}};
    if (drawn[0] && drawn[1] && drawn[2] && drawn[3]) {
        ARRAY_PUSH(sheet->pool, lines->paths, path_polygon(sheet->pool, corners, 4, true));
        return;
    }
    for (size_t first = 0, side = 0; side <= 4; side++) {
        if (side < 4 && drawn[side])
            continue;
        if (side > first)
            ARRAY_PUSH(sheet->pool, lines->paths,
                       path_polygon(sheet->pool, corners + first, side - first + 1, false));
        first = side + 1;
    }
}

static void draw_frame(Sheet *sheet, Shape *lines, Shape *ticks) {
    static const int seconds[] = {AXIS_X2, AXIS_Y2};
    Scene *scene = sheet->scene;
    Point size = scene->view.size;
    bool box = sheet->spec->axes == AXES_BOX, second = scene->axes[AXIS_Y2].exists, far[2];
    for (int axis = 0; axis < 2; axis++) {
        Axis *other = scene->axes + seconds[axis];
        far[axis] = is_drawn(sheet, seconds[axis]) || (box && is_drawn(sheet, axis));
        scene->axes[axis].edge = draw_ticks(sheet, ticks, axis, 0, -1);
        if (far[axis])
            other->edge = draw_ticks(sheet, ticks, other->exists ? seconds[axis] : axis,
                                     point_get(size, 1 - axis), 1);
    }
    draw_sides(
        sheet, lines,
        (bool[]){is_drawn(sheet, AXIS_Y), is_drawn(sheet, AXIS_X), far[AXIS_Y], far[AXIS_X]});
    label_top_ticks(sheet);
    Shape heads = axes_heads();
    for (int axis = 0; axis <= (second ? AXIS_Y2 : AXIS_Y); axis++) {
        Point ends[2];
        find_ends(sheet, axis, axis == AXIS_Y2 ? size.x : 0, &heads, ends);
        for (int end = 0; end < 2; end++)
            if (view_outside(&scene->view, ends[end]) > 0)
                shape_add_line(sheet->pool, lines, box_clamp(view_box(&scene->view), ends[end]),
                               ends[end]);
    }
    shapes_add(sheet->pool, &scene->shapes, heads);
    place_powers(sheet);
}

void axes_label_at_edge(Sheet *sheet, int axis) {
    Axis *a = sheet->scene->axes + axis;
    double em = sheet->scene->font_size;
    Shape ticks = axes_lines("ticks");
    for (size_t i = 0; i < a->ticks.count; i++)
        if (!a->ticks.items[i].hidden)
            add_crossbar(sheet, &ticks, axis, a->ticks.items[i].position, 0, -TICK_LENGTH * em);
    shapes_add(sheet->pool, &sheet->scene->shapes, ticks);
    a->edge = -(TICK_LENGTH + TICK_LABEL_GAP) * em;
}

void axes_draw(Sheet *sheet) {
    Scene *scene = sheet->scene;
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        Axis *own = scene->axes + axis;
        bool invisible = sheet->spec->axis[axis].invisible;
        if (invisible || (sheet->spec->axes == AXES_NONE && axis <= AXIS_Y2))
            axis_hide_labels(own);
        own->label = invisible ? (Label){0} : own->label;
    }
    if (sheet->spec->grid == GRID_MINOR)
        draw_grid(sheet, true);
    if (sheet->spec->grid != GRID_NONE)
        draw_grid(sheet, false);
    Shape lines = axes_lines("axes"), ticks = axes_lines("ticks");
    if (sheet->spec->axes == AXES_ORIGIN)
        draw_crossing_axes(sheet, &lines, &ticks);
    else if (sheet->spec->axes != AXES_NONE)
        draw_frame(sheet, &lines, &ticks);
    shapes_add(sheet->pool, &scene->shapes, lines);
    shapes_add(sheet->pool, &scene->shapes, ticks);
}
