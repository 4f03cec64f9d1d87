/* Ticks stand on edges of the box's outline, and their labels outside it, where no ink can be. On
 * axes through the origin, a label is left out if it finds no clear place. */
#include "axes/box.h"

#include "base/text.h"
#include "layout/axes.h"
#include "layout/ink.h"
#include "layout/spacing.h"
#include "layout/ticks.h"
#include "scene/symbols.h"
#include "surfaces/space.h"

/* In em. */
static const double MINOR_TICK = 0.17, BEYOND_BOX = 1.6;

/* In em: the least room around a label, and the shortest axis that has any. */
static const Point AIR = {0.25, 0.09};
static const double SHORTEST = 1;

/* Labels of two axes may come closer corner to corner, as they do in the plane. */
static const Point AIR_BESIDE = {0.25, 0.01}, AIR_ABOVE = {-0.1, 0.09};

/* Where two edges meet, labels of x and y slide apart until they have this much, or for so many
 * steps of SLIDE em. */
static const Point CORNER_BESIDE = {0.8, 0.01}, CORNER_ABOVE = {-0.1, 0.18};
static const double SLIDE = 0.1;
enum { SLIDES = 9 };

/* The least brightness of surfaces on which a label can be read. */
static const double PALE = 0.45;

/* While labels collide, the ticks are chosen again for an axis this much shorter. */
static const double SPARSER = 0.75;
enum { TRIES = 5 };

/* One axis on the page. */
typedef struct {
    int index;
    Axis *axis;
    Vector start;                 /* in the box */
    Point heading, outward, tick; /* unit vectors: along it, square to it, and of its ticks */
    double length;
} Rail;

typedef struct {
    Sheet *sheet;
    const Space *space;
    const Camera *camera;
    double em;
    bool crossing;
    const Rail *rails;
    Ink ink;
    ARRAY(Box) taken;
    Shape ticks;
    DrawnLines drawn;
} Scaffold;

static Point page_of(const Scaffold *scaffold, Vector at) {
    return vector_xy(camera_see(scaffold->camera, at));
}

/* The picture of a unit along that axis. */
static Point page_unit(const Scaffold *scaffold, int axis) {
    return (Point){scaffold->camera->rows[0].on[axis], scaffold->camera->rows[1].on[axis]};
}

static Vector along(Vector at, int axis, double place) {
    at.on[axis] = place;
    return at;
}

static Vector place_of(const Scaffold *scaffold, const Rail *rail, double value) {
    return along(rail->start, rail->index,
                 scale_to_page(scaffold->camera->scales + rail->index, value));
}

/* The start of one of the four edges along an axis. */
static Vector edge_start(const Camera *camera, int axis, int edge) {
    Vector at = vector_of(0, 0, 0);
    for (int i = 0; i < 2; i++)
        at.on[(axis + 1 + i) % 3] = edge >> i & 1 ? camera->sides.on[(axis + 1 + i) % 3] : 0;
    return at;
}

/* z goes on the left. The others go below, and on the side that z leaves free if they are upright.
 */
static Rail choose_rail(const Scaffold *scaffold, int index) {
    Point unit = page_unit(scaffold, index);
    Rail rail = {.index = index,
                 .axis = scaffold->sheet->scene->axes + space_axis(index),
                 .heading = point_unit(unit),
                 .length = point_length(unit) * scaffold->camera->sides.on[index]};
    bool z_shows = page_unit(scaffold, 2).y * scaffold->camera->sides.z > SHORTEST * scaffold->em;
    Point preferred = index == 2 ? (Point){-1, 0} : (Point){z_shows ? 1e-6 : -1e-6, -1};
    rail.outward = point_perp(rail.heading);
    rail.outward = point_scale(rail.outward, point_dot(rail.outward, preferred) < 0 ? -1 : 1);
    double best = -INFINITY;
    for (int edge = 0; edge < 4; edge++) {
        Vector start = edge_start(scaffold->camera, index, edge),
               seen = camera_see(scaffold->camera, start);
        double merit = point_dot(vector_xy(seen), rail.outward) - 1e-5 * start.z + 1e-7 * seen.z;
        rail.start = merit > best ? start : rail.start;
        best = greater(merit, best);
    }
    if (scaffold->crossing)
        rail.start = along(space_crossing(scaffold->camera), index, 0);
    Point level = index < 2 ? point_unit(page_unit(scaffold, 1 - index)) : rail.outward;
    double lean = point_dot(level, rail.outward);
    rail.tick = fabs(lean) > 0.6 ? point_scale(level, lean < 0 ? -1 : 1) : rail.outward;
    return rail;
}

static Point size_of(const Scaffold *scaffold, Label label) {
    Point size = sheet_label_size(scaffold->sheet, label);
    return (Point){size.x, greater(size.y - 0.2 * scaffold->em, 0)}; /* digits have no descenders */
}

static double reach_of(Point size, Point way) {
    return (size.x * fabs(way.x) + size.y * fabs(way.y)) / 2;
}

/* The box of a label that lies in the direction `way` from a point, and `gap` beyond the line
 * through that point which has the normal `outward`. */
static Box box_beyond(Point size, Point at, Point way, Point outward, double gap) {
    Point middle = point_step(at, way, (gap + reach_of(size, outward)) / point_dot(way, outward));
    return (Box){point_step(middle, size, -0.5), point_step(middle, size, 0.5)};
}

/* Ticks lean with the floor, but a label stays nearer to the perpendicular. */
static Box tick_box(const Scaffold *scaffold, const Rail *rail, const Tick *tick, double side) {
    Point foot = page_of(scaffold, place_of(scaffold, rail, tick->at));
    Point end = point_step(foot, rail->tick,
                           side * TICK_LENGTH * scaffold->em * (scaffold->crossing ? 0.6 : 1));
    Point way = point_unit(point_add(rail->tick, rail->outward));
    return box_beyond(size_of(scaffold, tick->label), end, point_scale(way, side),
                      point_scale(rail->outward, side), THIN_SPACE * scaffold->em);
}

static bool boxes_crowd(const Scaffold *scaffold, Box a, Box b, Point air) {
    air = point_scale(air, 2 * scaffold->em);
    return box_overlaps((Box){point_sub(a.low, air), point_add(a.high, air)}, b);
}

static bool labels_crowd(const Scaffold *scaffold, Box a, Box b, Point beside, Point above) {
    return boxes_crowd(scaffold, a, b, beside) || boxes_crowd(scaffold, a, b, above);
}

static bool labels_collide(const Scaffold *scaffold, const Rail *rail, size_t stride) {
    const Tick *ticks = rail->axis->ticks.items;
    for (size_t i = stride; i < rail->axis->ticks.count; i++)
        if (boxes_crowd(scaffold, tick_box(scaffold, rail, ticks + i - stride, 1),
                        tick_box(scaffold, rail, ticks + i, 1), AIR))
            return true;
    return false;
}

/* Returns the length for which they were chosen, which is at most the given one. */
static double choose_ticks(const Scaffold *scaffold, const Rail *rail, double length) {
    Sheet quiet = *scaffold->sheet;
    Diag scratch = diag_make(quiet.pool, quiet.diag->subject);
    int index = space_axis(rail->index);
    const AxisPlan *plan = quiet.sketch->frame.axes + index;
    length = greater(length, 3 * scaffold->em);
    quiet.diag = &scratch;
    *rail->axis = ticks_of_axis(&quiet, AXIS_Z, plan, length);
    for (int tries = 1; tries < TRIES && labels_collide(scaffold, rail, 1); tries++)
        *rail->axis = ticks_of_axis(&quiet, AXIS_Z, plan, length *= SPARSER);
    size_t stride = 1;
    while (labels_collide(scaffold, rail, stride))
        stride++;
    for (size_t i = 0; i < rail->axis->ticks.count; i++) {
        rail->axis->ticks.items[i].hidden |= i % stride != 0;
        rail->axis->ticks.items[i].noted = true;
    }
    return length;
}

/* x and y get the same ticks if their ranges are as wide, and neither is much foreshortened. */
static void choose_all_ticks(const Scaffold *scaffold, const Rail rails[3]) {
    const Scale *scales = scaffold->camera->scales;
    Vector sides = scaffold->camera->sides;
    double lengths[3];
    for (int i = 0; i < 3; i++)
        lengths[i] =
            choose_ticks(scaffold, rails + i, rails[i].length * (scaffold->crossing ? SPARSER : 1));
    bool alike = fabs(fabs(scales[0].factor / sides.x * sides.y / scales[1].factor) - 1) < 1e-6;
    int longer = lengths[1] > lengths[0];
    if (alike && lengths[longer] < 2.5 * lengths[!longer])
        choose_ticks(scaffold, rails + longer, lengths[!longer]);
}

/* Toward the middle of its edge, and outward. */
static Box slid_box(const Scaffold *scaffold, const Rail *rail, const Tick *tick, int steps) {
    bool late = place_of(scaffold, rail, tick->at).on[rail->index] >
                scaffold->camera->sides.on[rail->index] / 2;
    Point way = point_unit(point_step(rail->outward, rail->heading, late ? -2 : 2));
    return box_moved(tick_box(scaffold, rail, tick, 1),
                     point_scale(way, rail->index < 2 ? steps * SLIDE * scaffold->em : 0));
}

static Box label_box(const Scaffold *scaffold, const Rail *rail, const Tick *tick, double side) {
    if (scaffold->crossing)
        return tick_box(scaffold, rail, tick, side);
    int steps = 0;
    for (const Rail *other = scaffold->rails; other < scaffold->rails + 3; other++) {
        if (other == rail || other->length <= SHORTEST * scaffold->em)
            continue;
        for (const Tick *near = other->axis->ticks.items; near < ARRAY_END(other->axis->ticks);
             near++)
            while (!near->hidden && steps < SLIDES &&
                   labels_crowd(scaffold, slid_box(scaffold, rail, tick, steps),
                                slid_box(scaffold, other, near, steps), CORNER_BESIDE,
                                CORNER_ABOVE))
                steps++;
    }
    return slid_box(scaffold, rail, tick, steps);
}

/* Of other labels and of lines, and on a ground that has at least that brightness. */
static bool is_clear(Scaffold *scaffold, Box box, double brightness) {
    for (size_t i = 0; i < scaffold->taken.count; i++)
        if (labels_crowd(scaffold, box, scaffold->taken.items[i], AIR_BESIDE, AIR_ABOVE))
            return false;
    for (int i = 0; i < 16 && scaffold->crossing; i++) {
        Point at = {box.low.x + (box.high.x - box.low.x) * (i & 3) / 3,
                    box.low.y + (box.high.y - box.low.y) * (i >> 2) / 3};
        if (veil_brightness(&scaffold->space->stage, at) < brightness)
            return false;
    }
    return !scaffold->crossing || ink_dark(&scaffold->ink, quad_of(box)) == 0;
}

/* It is anchored on the side of its axis, so that a larger label grows outward. */
static void add_note(Scaffold *scaffold, Label label, Box box, Point outward, double angle) {
    Point align = {0.5 - 0.5 * ((outward.x > 0.3) - (outward.x < -0.3)),
                   0.5 - 0.5 * ((outward.y > 0.3) - (outward.y < -0.3))};
    Point at = {box.low.x + align.x * (box.high.x - box.low.x),
                box.low.y + align.y * (box.high.y - box.low.y)};
    ARRAY_PUSH(scaffold->sheet->pool, scaffold->taken, box);
    ARRAY_PUSH(scaffold->sheet->pool, scaffold->sheet->scene->notes,
               (Note){.label = label,
                      .at = at,
                      .align = angle != 0 ? (Point){align.y, 1 - align.x} : align,
                      .angle = angle});
}

static void add_tick(Scaffold *scaffold, const Rail *rail, double value, double length) {
    Vector seen = camera_see(scaffold->camera, place_of(scaffold, rail, value));
    double from = scaffold->crossing ? -0.6 : 0, to = scaffold->crossing ? 0.6 : 1;
    if (!scaffold->crossing || veil_before(&scaffold->space->stage, seen).through > 0)
        shape_add_line(scaffold->sheet->pool, &scaffold->ticks,
                       point_step(vector_xy(seen), rail->tick, from * length * scaffold->em),
                       point_step(vector_xy(seen), rail->tick, to * length * scaffold->em));
}

/* 1 or -1, or 0 if its label has no room. The bare page is best; a tick that can be seen may also
 * have its label on a surface. */
static double choose_side(Scaffold *scaffold, const Rail *rail, const Tick *tick) {
    Vector seen = camera_see(scaffold->camera, place_of(scaffold, rail, tick->at));
    int choices = !scaffold->crossing                                      ? 1
                  : veil_before(&scaffold->space->stage, seen).through > 0 ? 4
                                                                           : 2;
    for (int i = 0; i < choices; i++) {
        double side = i % 2 ? -1 : 1;
        if (is_clear(scaffold, label_box(scaffold, rail, tick, side), i < 2 ? 1 : PALE))
            return side;
    }
    return 0;
}

/* Returns how far the labels reach from the axis. */
static double label_ticks(Scaffold *scaffold, const Rail *rail) {
    Axis *axis = rail->axis;
    Point base = page_of(scaffold, rail->start);
    Vector origin = space_crossing(scaffold->camera);
    double reach = TICK_LENGTH * scaffold->em;
    int minor = scaffold->sheet->spec->axis[space_axis(rail->index)].minor_ticks;
    for (size_t i = 0; i < axis->minor.count && (minor == UNSET ? axis->log : minor); i++)
        add_tick(scaffold, rail, axis->minor.items[i], MINOR_TICK);
    for (Tick *tick = axis->ticks.items; tick < ARRAY_END(axis->ticks); tick++) {
        bool centre = scaffold->crossing &&
                      vector_distance(place_of(scaffold, rail, tick->at), origin) < 0.01;
        if (!centre)
            add_tick(scaffold, rail, tick->at, TICK_LENGTH);
        double side = choose_side(scaffold, rail, tick);
        tick->hidden |= centre || side == 0;
        if (tick->hidden)
            continue;
        Box box = label_box(scaffold, rail, tick, side);
        add_note(scaffold, tick->label, box, point_scale(rail->outward, side), 0);
        reach = greater(
            reach, point_dot(point_sub(point_mix(box.low, box.high, 0.5), base), rail->outward) +
                       reach_of(point_sub(box.high, box.low), rail->outward));
    }
    return reach;
}

/* Its label or its column's title, with the power of ten that its ticks share. */
static Label title_of(const Scaffold *scaffold, const Rail *rail) {
    Pool *pool = scaffold->sheet->pool;
    Label title = rail->axis->label.text ? rail->axis->label : scaffold->space->titles[rail->index];
    if (!rail->axis->power)
        return title;
    const char *power = text_format(pool, "${\\times}10^{%d}$", rail->axis->power);
    if (title.text && title.verbatim)
        title.text = text_format(pool, "%s (1e%d)", title.text, rail->axis->power);
    else
        title.text = title.text ? text_format(pool, "%s (%s)", title.text, power) : power;
    return title;
}

/* A long one beside an upright axis is turned. It moves out until it is clear of other labels; at
 * an arrow it first tries either side of the tip. */
static void add_title(Scaffold *scaffold, const Rail *rail, Point at, Point way, double gap) {
    Label title = title_of(scaffold, rail);
    if (!label_is_printed(title))
        return;
    Point size = sheet_label_size(scaffold->sheet, title);
    bool turned = !scaffold->crossing && fabs(way.x) > 0.99 && size.x > 2.5 * scaffold->em;
    size = turned ? (Point){size.y, size.x} : size;
    static const double TURNS[] = {0, -45, 45, -90, 90};
    size_t ways = scaffold->crossing ? COUNT_OF(TURNS) : 1;
    for (size_t step = 0; step < 12; step++)
        for (size_t i = 0; i < ways; i++) {
            Point aside = point_turned(way, point_at_degrees(TURNS[i]));
            Box box = box_beyond(size, at, aside, aside,
                                 (i ? gap / 2 : gap) + 0.3 * (double)step * scaffold->em);
            if (is_clear(scaffold, box, PALE)) {
                add_note(scaffold, title, box, aside, turned ? 90 : 0);
                return;
            }
        }
    add_note(scaffold, title, box_beyond(size, at, way, way, gap), way, turned ? 90 : 0);
}

static void add_line(const Scaffold *scaffold, Vector from, Vector to, Vectors *lines) {
    ARRAY_PUSH(scaffold->sheet->pool, *lines, camera_see(scaffold->camera, from));
    ARRAY_PUSH(scaffold->sheet->pool, *lines, camera_see(scaffold->camera, to));
    ARRAY_PUSH(scaffold->sheet->pool, *lines, NO_VECTOR);
}

static void stroke(Scaffold *scaffold, Vectors lines, Shape shape, Behind behind) {
    Sheet *sheet = scaffold->sheet;
    Stroking stroking = {
        .shape = shape, .behind = behind, .fit = {0.05, FIT_ODF, true, sheet->scene->decimals}};
    stroking.drawn = shape.role == ROLE_AXIS ? &scaffold->drawn : NULL;
    lines_stroke(sheet->pool, &scaffold->space->stage, lines, &stroking, &sheet->scene->shapes);
}

/* On the two far walls that each axis runs along. */
static void draw_grid(Scaffold *scaffold, const Rail rails[3], bool minor) {
    const Camera *camera = scaffold->camera;
    Vector far;
    Vectors lines = {0};
    for (int axis = 0; axis < 3; axis++)
        far.on[axis] = camera->rows[2].on[axis] < 0 ? camera->sides.on[axis] : 0;
    for (int index = 0; index < 3; index++) {
        const Axis *axis = rails[index].axis;
        size_t count = minor ? axis->minor.count : axis->ticks.count + 2;
        for (size_t i = 0; i < 2 * count; i++) {
            size_t k = i / 2;
            double value = minor   ? axis->minor.items[k]
                           : k < 2 ? axis->range[k]
                                   : axis->ticks.items[k - 2].at;
            Vector from = along(far, index, scale_to_page(camera->scales + index, value));
            int other = (index + 1 + (int)(i % 2)) % 3;
            add_line(scaffold, along(from, other, 0), along(from, other, camera->sides.on[other]),
                     &lines);
        }
    }
    stroke(scaffold, lines, axes_grid(scaffold->sheet, minor), BEHIND_NONE);
}

/* Gives the end with the greatest values, and the way that it points. */
static void draw_crossing_axis(Scaffold *scaffold, const Rail *rail, Point *tip, Point *way) {
    Sheet *sheet = scaffold->sheet;
    int index = rail->index, arrows = sheet->spec->axis[space_axis(index)].arrows;
    double side = scaffold->camera->sides.on[index],
           beyond = BEYOND_BOX * scaffold->em * side / rail->length;
    bool rising = scaffold->camera->scales[index].factor > 0;
    Shape heads = axes_heads();
    Vector ends[2];
    Vectors line = {0};
    for (int end = 0; end < 2; end++) {
        bool headed = (arrows == UNSET ? ARROW_END : arrows) & (end ? ARROW_END : ARROW_START);
        ends[end] =
            along(rail->start, index, rising == end ? side + headed * beyond : -headed * beyond);
        *tip = page_of(scaffold, ends[end]);
        *way = point_scale(rail->heading, rising == end ? 1 : -1);
        if (headed)
            ARRAY_PUSH(sheet->pool, heads.paths, arrowhead(sheet->pool, *tip, *way, HAIRLINE));
    }
    add_line(scaffold, ends[0], ends[1], &line);
    stroke(scaffold, line, axes_lines("axes"), sheet->spec->space->behind);
    shapes_add(sheet->pool, &sheet->scene->shapes, heads);
}

static void draw_edges(Scaffold *scaffold, const Rail *rail) {
    double side = scaffold->camera->sides.on[rail->index];
    Vectors lines = {0};
    for (int edge = 0; edge < 4; edge++) {
        Vector start = edge_start(scaffold->camera, rail->index, edge);
        if (scaffold->sheet->spec->space->style == AXES_BOX ||
            vector_distance(start, rail->start) == 0)
            add_line(scaffold, start, along(start, rail->index, side), &lines);
    }
    stroke(scaffold, lines, axes_lines("axes"), BEHIND_NONE);
}

static void draw_axes(Scaffold *scaffold, const Rail rails[3]) {
    Point tips[3], ways[3];
    double gaps[3];
    bool shown[3];
    for (int i = 0; i < 3; i++) {
        shown[i] = rails[i].length > SHORTEST * scaffold->em;
        tips[i] = page_of(scaffold, along(rails[i].start, i, scaffold->camera->sides.on[i] / 2));
        ways[i] = rails[i].outward;
        if (!scaffold->crossing)
            draw_edges(scaffold, rails + i);
        else if (shown[i])
            draw_crossing_axis(scaffold, rails + i, tips + i, ways + i);
    }
    if (scaffold->crossing)
        scaffold->ink = ink_map(scaffold->sheet);
    for (int i = 0; i < 3 && scaffold->crossing; i++)
        if (shown[i])
            add_title(scaffold, rails + i, tips[i], ways[i], 0.6 * scaffold->em);
    for (int i = 3; i--;) {
        if (!shown[i])
            axis_hide_labels(rails[i].axis);
        gaps[i] = shown[i] ? label_ticks(scaffold, rails + i) : 0;
    }
    for (int i = 0; i < 3 && !scaffold->crossing; i++)
        if (shown[i])
            add_title(scaffold, rails + i, tips[i], ways[i], gaps[i] + NEAR_SPACE * scaffold->em);
    ink_release(&scaffold->ink);
    shapes_add(scaffold->sheet->pool, &scaffold->sheet->scene->shapes, scaffold->ticks);
}

/* On a logarithmic axis it takes the decimal logarithm. */
static void write_projection(const Camera *camera, Scene *scene) {
    for (int row = 0; row < 2; row++) {
        scene->projection[row][3] = point_get(camera->origin, row);
        for (int axis = 0; axis < 3; axis++) {
            const Scale *scale = camera->scales + axis;
            double factor = camera->rows[row].on[axis] * scale->factor;
            scene->projection[row][axis] = scale->log ? factor * log(10) : factor;
            scene->projection[row][3] -= factor * scale->origin;
        }
    }
}

void box_draw(Sheet *sheet) {
    const Space *space = sheet->sketch->frame.space;
    Axes style = sheet->spec->space->style;
    Scaffold scaffold = {.sheet = sheet,
                         .space = space,
                         .camera = &space->camera,
                         .em = sheet->scene->font_size,
                         .crossing = style == AXES_ORIGIN,
                         .ticks = axes_lines("ticks")};
    Rail rails[3];
    scaffold.rails = rails;
    for (int i = 0; i < 3; i++) {
        rails[i] = choose_rail(&scaffold, i);
        if (rails[i].length < 1e-9)
            rails[i].tick = rails[i].outward = (Point){-1, 0};
    }
    choose_all_ticks(&scaffold, rails);
    if (sheet->spec->grid == GRID_MINOR)
        draw_grid(&scaffold, rails, true);
    if (sheet->spec->grid != GRID_NONE)
        draw_grid(&scaffold, rails, false);
    if (style != AXES_NONE)
        draw_axes(&scaffold, rails);
    for (int i = 0; i < 3; i++) {
        if (style == AXES_NONE)
            axis_hide_labels(rails[i].axis);
        rails[i].axis->label = (Label){0};
    }
    ARRAY_EXTEND(sheet->pool, scaffold.drawn, space->drawn);
    overpasses_add(sheet->pool, scaffold.drawn, &sheet->scene->shapes);
    write_projection(scaffold.camera, sheet->scene);
}
