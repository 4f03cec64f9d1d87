#include "layout/polar.h"

#include "layout/axes.h"
#include "layout/ink.h"
#include "scene/numerals.h"
#include "scene/symbols.h"

/* In em: between the rim and a label outside it; around a label on a circle; and the least arc from
 * one spoke to the next. */
static const double RIM_GAP = 0.35, CLEARANCE = 0.15, LEAST_ARC = 3.4;

/* Labels keep apart even in a document whose font is so many times as large. */
static const double LARGER_FONT = 1.2;

/* Of a label that a curve strikes; the least usual way costs about half as much. */
static const double STRUCK_COST = 5;

/* A label tries so many places to either side, and so many in all before it leaves the rim. */
enum { SLIDES = 60, NEAR_SLIDES = 20 };

/* Of the marks' labels, so many are avoided; more could not all be. */
enum { MOST_CAPTIONS = 50 };

/* In em: labels on one line that are any nearer read as one. */
static const double PHRASE_GAP = 1.2;

/* The gaps in a line are found among so many points of it. */
enum { STOPS = 360, WAYS = 3 /* that are tried between two spokes */ };

typedef struct {
    Sheet *sheet;
    Point centre;
    double radius;
    int spokes;
    Ink ink;
    ARRAY(Box) gaps;
} Dial;

static Point direction(double angle) {
    return point_round((Point){cos(angle), sin(angle)}, 1e12);
}

/* Beyond `distance` from the centre, and anchored on that side, so that a larger label grows
 * outward. */
static Note note_outside(const Dial *dial, Label label, Point way, double distance) {
    Point size = sheet_label_size(dial->sheet, label), half = point_scale(size, 0.5),
          middle = point_scale(way, distance);
    for (int round = 0; round < 8; round++) {
        Box box = {point_sub(middle, half), point_add(middle, half)};
        middle = point_step(middle, way, distance - box_outside(box, (Point){0, 0}));
    }
    Point side = {(way.x > 0.1) - (way.x < -0.1), (way.y > 0.1) - (way.y < -0.1)};
    Point anchor = {middle.x - side.x * half.x, middle.y - side.y * half.y};
    return (Note){.label = label,
                  .at = point_add(dial->centre, anchor),
                  .align = {(1 - side.x) / 2, (1 - side.y) / 2}};
}

static void label_spokes(const Dial *dial) {
    Sheet *sheet = dial->sheet;
    for (int i = 0; i < dial->spokes; i++) {
        Tick tick = {.at = 2 * PI * i / dial->spokes};
        if (sheet->spec->angles.pi)
            numerals_write(sheet->pool, (Numerals){.decimals = UNSET, .pi = true}, &tick, 1);
        else
            tick.label.text = text_format(sheet->pool, "$%d^\\circ$", 360 * i / dial->spokes);
        tick.label.font_size = sheet->spec->axis[AXIS_R].label.font_size;
        ARRAY_PUSH(sheet->pool, sheet->scene->notes,
                   note_outside(dial, tick.label,
                                direction(angle_on_page(sheet->spec->angles, tick.at)),
                                dial->radius + RIM_GAP * sheet->scene->font_size));
    }
}

static Note circle_note(const Dial *dial, const Tick *tick, double angle) {
    return (Note){.label = tick->label,
                  .at = point_step(dial->centre, direction(angle), tick->position),
                  .align = {0.5, 0.5}};
}

static Box digits_box(const Dial *dial, Note note, double scale) {
    Point size = point_scale(sheet_label_size(dial->sheet, note.label), scale);
    size.y -= 0.2 * dial->sheet->scene->font_size; /* digits have no descenders */
    Point low = {note.at.x - note.align.x * size.x, note.at.y - note.align.y * size.y};
    return (Box){low, point_add(low, size)};
}

static bool meets_note(const Dial *dial, Box box) {
    const Scene *scene = dial->sheet->scene;
    for (size_t i = 0; i < scene->notes.count; i++)
        if (box_overlaps(box, digits_box(dial, scene->notes.items[i], LARGER_FONT)))
            return true;
    return false;
}

/* The area of ink under it, and of the marks' labels where they would like to be. */
static double strike_of(const Dial *dial, Note note) {
    Box box = box_grown(digits_box(dial, note, 1), dial->ink.cell);
    const Sketch *sketch = dial->sheet->sketch;
    double area = ink_dark(&dial->ink, quad_of(box));
    for (size_t i = 0; i < sketch->captions.count && i < MOST_CAPTIONS; i++) {
        const Caption *caption = sketch->captions.items + i;
        Note other = note_of_caption(caption, caption->from,
                                     caption->side == UNSET ? SIDE_CENTER : (Side)caption->side);
        if (box_overlaps(box, quad_bounds(sheet_note_quad(dial->sheet, &other))))
            area += (box.high.x - box.low.x) * (box.high.y - box.low.y);
    }
    return area;
}

static bool crowds_title(const Dial *dial, Note title) {
    double em = dial->sheet->scene->font_size;
    Box box = digits_box(dial, title, LARGER_FONT);
    Point air = {PHRASE_GAP * em, RIM_GAP * em};
    return meets_note(dial, (Box){point_sub(box.low, air), point_add(box.high, air)});
}

/* What the circles' labels would meet along this way: ink, or worse, other labels. */
static double way_cost(const Dial *dial, double angle) {
    const Axis *axis = dial->sheet->scene->axes + AXIS_R;
    Box before = {{NAN, NAN}, {NAN, NAN}};
    double cost = 0;
    for (size_t i = 0; i < axis->ticks.count; i++) {
        if (axis->ticks.items[i].hidden)
            continue;
        Note note = circle_note(dial, axis->ticks.items + i, angle);
        Box box = digits_box(dial, note, LARGER_FONT);
        cost += STRUCK_COST * (strike_of(dial, note) > 0) +
                1000 * (box_overlaps(box, before) + meets_note(dial, box));
        before = box;
    }
    double em = dial->sheet->scene->font_size;
    Note title = note_outside(dial, axis->label, direction(angle), dial->radius + 2 * RIM_GAP * em);
    bool crowded = axis->label.text && crowds_title(dial, title);
    return cost + STRUCK_COST * crowded;
}

/* Midway between two spokes and just right of the top, unless another angle is emptier. */
static double choose_way(const Dial *dial) {
    double least = INFINITY, sector = 2 * PI / dial->spokes, best = PI / 2 - sector / 2;
    Point usual = direction(best);
    for (int i = 0; i < dial->spokes; i++)
        for (int k = 1; k <= WAYS; k++) {
            double share = (double)k / (WAYS + 1), angle = (i + share) * sector;
            double cost = way_cost(dial, angle) + 0.5 * point_distance(direction(angle), usual) +
                          6 * fabs(share - 0.5);
            best = cost < least ? angle : best;
            least = lesser(cost, least);
        }
    return best;
}

typedef struct {
    Note note;
    double strike;
} Berth;

static void try_berth(const Dial *dial, Berth *best, Note note) {
    if (best->strike == 0 || meets_note(dial, digits_box(dial, note, LARGER_FONT)))
        return;
    double strike = strike_of(dial, note);
    if (strike == 0 || strike < 0.8 * best->strike) /* going farther must be worth it */
        *best = (Berth){note, strike};
}

/* A label that a curve would strike slides along its circle to the nearest free place; that of the
 * rim may also step outside. Failing that, it hides the least that it can. */
static Berth find_berth(const Dial *dial, const Tick *tick, double angle) {
    Berth best = {circle_note(dial, tick, angle), INFINITY};
    double outside = dial->radius + RIM_GAP * dial->sheet->scene->font_size;
    for (int k = 1; k <= 2 * SLIDES; k++) {
        int steps = k % 2 ? k / 2 : -k / 2;
        try_berth(dial, &best, circle_note(dial, tick, angle + PI * steps / SLIDES));
        if (k == NEAR_SLIDES && tick->position > dial->radius - 1e-3)
            try_berth(dial, &best, note_outside(dial, tick->label, direction(angle), outside));
    }
    return best;
}

/* An automatic circle goes without its label only if other labels take all the room. */
static void label_circles(Dial *dial, double angle) {
    Sheet *sheet = dial->sheet;
    Axis *axis = sheet->scene->axes + AXIS_R;
    for (size_t i = 0; i < axis->ticks.count; i++) {
        Tick *tick = axis->ticks.items + i;
        if (tick->hidden)
            continue;
        Berth berth = find_berth(dial, tick, angle);
        Note note = berth.note;
        tick->hidden = isinf(berth.strike) && axis->step > 0;
        if (tick->hidden)
            continue;
        ARRAY_PUSH(sheet->pool, sheet->scene->notes, note);
        ARRAY_PUSH(sheet->pool, dial->gaps,
                   box_grown(digits_box(dial, note, LARGER_FONT),
                             CLEARANCE * sheet->scene->font_size / 2));
    }
}

/* At the end of the circles' labels, as far out as other labels make it go. */
static void label_axis(const Dial *dial, double angle) {
    Scene *scene = dial->sheet->scene;
    double em = scene->font_size;
    for (int step = 0; scene->axes[AXIS_R].label.text; step++) {
        Note note = note_outside(dial, scene->axes[AXIS_R].label, direction(angle),
                                 dial->radius + (RIM_GAP + 0.1 * step) * em);
        if (step == 100 || !crowds_title(dial, note)) {
            ARRAY_PUSH(dial->sheet->pool, scene->notes, note);
            return;
        }
    }
}

/* A circle or a spoke, by the angle and the distance at its ends. */
typedef struct {
    Interval angle, distance;
} Line;

static Point line_at(const Dial *dial, Line line, double share) {
    return point_step(dial->centre, direction(line.angle.low + share * interval_width(line.angle)),
                      line.distance.low + share * interval_width(line.distance));
}

/* Cubics of an eighth of a turn lie within 5e-6 radii of their circle. */
static Path line_part(const Dial *dial, Line line, double from, double to) {
    Pool *pool = dial->sheet->pool;
    double sweep = (to - from) * interval_width(line.angle);
    if (sweep == 0)
        return path_polygon(pool, (Point[]){line_at(dial, line, from), line_at(dial, line, to)}, 2,
                            false);
    Path path = {.closed = to - from == 1};
    int count = (int)ceil(sweep / (PI / 4) - 1e-9);
    double speed = 4 * tan(sweep / count / 4);
    for (int i = 0; i < count; i++) {
        Point a = line_at(dial, line, from + (to - from) * i / count),
              b = line_at(dial, line, from + (to - from) * (i + 1) / count);
        path_add(pool, &path,
                 cubic_hermite(a, point_scale(point_perp(point_sub(a, dial->centre)), speed), b,
                               point_scale(point_perp(point_sub(b, dial->centre)), speed)));
    }
    return path;
}

static bool is_in_gap(const Dial *dial, Point at) {
    for (size_t i = 0; i < dial->gaps.count; i++)
        if (box_overlaps(dial->gaps.items[i], (Box){at, at}))
            return true;
    return false;
}

static void add_line(const Dial *dial, Line line, Shape *shape) {
    for (int first = 0, stop = 0; stop <= STOPS + 1; stop++) {
        if (stop <= STOPS && !is_in_gap(dial, line_at(dial, line, (double)stop / STOPS)))
            continue;
        if (stop - 1 > first)
            ARRAY_PUSH(dial->sheet->pool, shape->paths,
                       line_part(dial, line, (double)first / STOPS, (stop - 1.0) / STOPS));
        first = stop + 1;
    }
}

static void add_circle(const Dial *dial, double radius, Shape *shape) {
    add_line(dial, (Line){{0, 2 * PI}, interval_of(radius)}, shape);
}

static void draw_grid(const Dial *dial, bool minor) {
    Scene *scene = dial->sheet->scene;
    const Axis *axis = scene->axes + AXIS_R;
    Shape grid = axes_grid(dial->sheet, minor);
    for (size_t i = 0; i < (minor ? axis->minor.count : axis->ticks.count); i++) {
        double radius = minor ? axis->minor_positions.items[i] : axis->ticks.items[i].position;
        if (radius > 1e-3 && radius < dial->radius - 1e-3)
            add_circle(dial, radius, &grid);
    }
    int parts = minor ? 3 : 1; /* minor spokes start farther out, or they would blot the centre */
    for (int i = 0; i < parts * dial->spokes; i++)
        if ((i % parts != 0) == minor)
            add_line(dial,
                     (Line){interval_of(2 * PI * i / (parts * dial->spokes)),
                            {minor * dial->radius / 4, dial->radius}},
                     &grid);
    shapes_add(dial->sheet->pool, &scene->shapes, grid);
}

void polar_draw(Sheet *sheet) {
    Scene *scene = sheet->scene;
    Dial dial = {.sheet = sheet,
                 .centre = point_scale(scene->view.size, 0.5),
                 .radius = scene->view.size.x / 2};
    double room = 2 * PI * dial.radius / (LEAST_ARC * scene->font_size);
    dial.spokes = room >= 12 ? 12 : room >= 8 ? 8 : 4;
    label_spokes(&dial);
    dial.ink = ink_map(sheet);
    Axis *axis = scene->axes + AXIS_R;
    if (axis->ticks.count && axis->ticks.items[0].position < 1e-3)
        axis->ticks.items[0].hidden = true; /* all spokes meet in the centre */
    double angle = choose_way(&dial);
    label_circles(&dial, angle);
    label_axis(&dial, angle);
    ink_release(&dial.ink);
    if (sheet->spec->grid == GRID_MINOR)
        draw_grid(&dial, true);
    if (sheet->spec->grid != GRID_NONE)
        draw_grid(&dial, false);
    Shape rim = {
        .role = ROLE_AXIS, .about = "axes", .paint = paint_stroke(BLACK, HAIRLINE, DASH_SOLID)};
    add_circle(&dial, dial.radius, &rim);
    shapes_add(sheet->pool, &scene->shapes, rim);
}
