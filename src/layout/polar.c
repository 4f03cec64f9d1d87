#include "layout/polar.h"

#include "layout/axes.h"
#include "layout/gaps.h"
#include "layout/placer.h"
#include "scene/numerals.h"
#include "scene/symbols.h"

/* In em: between the rim and a label outside it; around a label on a circle; and the least arc from
 * one spoke to the next. */
static const double RIM_GAP = 0.35, CLEARANCE = 0.15, LEAST_ARC = 3.4;

/* Of a label that a curve strikes, where the least usual way costs about half as much; and of one
 * that meets another. */
static const double STRUCK_COST = 5, CROWDED_COST = 1000;

/* For each square em of ink under a label, against a step of sliding. */
static const double COST_UNDER = 500;

/* A label tries so many places to either side, and so many to either side before it leaves the rim.
 */
enum { SLIDES = 60, NEAR_SLIDES = 10 };

/* Of the marks' labels, so many are avoided; more could not all be. */
enum { MOST_CAPTIONS = 50 };

/* In em: labels on one line that are any nearer read as one. */
static const double PHRASE_GAP = 1.2;

enum { WAYS = 3 }; /* that are tried between two spokes */

typedef struct {
    Sheet *sheet;
    Point centre;
    double radius;
    int spokes;
    Placer placer;
    Quads gaps; /* in the rim */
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

/* The marks' labels have no place yet, so they count where they would like to be. */
static bool meets_caption(const Sheet *sheet, Quad quad) {
    for (size_t i = 0; i < sheet->sketch->captions.count && i < MOST_CAPTIONS; i++) {
        const Caption *caption = sheet->sketch->captions.items + i;
        Note other = note_of_caption(caption, caption->from,
                                     caption->side == UNSET ? SIDE_CENTER : (Side)caption->side);
        if (box_overlaps(quad_bounds(quad), quad_bounds(sheet_note_quad(sheet, &other))))
            return true;
    }
    return false;
}

static bool crowds_title(Dial *dial, Note title) {
    double em = dial->sheet->scene->font_size;
    return ink_meets(
        placer_ink(&dial->placer), INK_TEXT,
        quad_grown(sheet_note_quad(dial->sheet, &title), PHRASE_GAP * em, RIM_GAP * em));
}

/* What the circles' labels would meet along this way: ink, or worse, other labels. */
static double way_cost(Dial *dial, double angle) {
    const Axis *axis = dial->sheet->scene->axes + AXIS_R;
    double em = dial->sheet->scene->font_size, cost = 0;
    Box before = BOX_NONE;
    for (const Tick *tick = axis->ticks.items; tick < ARRAY_END(axis->ticks); tick++) {
        if (tick->hidden)
            continue;
        Choice choice = choice_for(&dial->placer, tick->label, HEED_TOUCH, INFINITY);
        Offer offer = choice_price(&choice, circle_note(dial, tick, angle), 0, INFINITY);
        bool crowded = offer.strike >= COST_TEXT || box_overlaps(quad_bounds(offer.quad), before);
        bool struck = offer.strike >= COST_LINE || meets_caption(dial->sheet, offer.quad);
        cost += STRUCK_COST * struck + CROWDED_COST * crowded;
        before = quad_bounds(quad_grown(offer.quad, WORD_SPACE * em, THIN_SPACE * em));
    }
    Note title = note_outside(dial, axis->label, direction(angle), dial->radius + 2 * RIM_GAP * em);
    return cost + STRUCK_COST * (axis->label.text && crowds_title(dial, title));
}

/* Midway between two spokes and just right of the top, unless another angle is emptier. */
static double choose_way(Dial *dial) {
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

static double object_to_place(const void *context, const Offer *offer) {
    const Dial *dial = context;
    double em = dial->sheet->scene->font_size;
    return COST_UNDER * ink_dark(&dial->placer.ink, offer->quad) / (em * em) +
           (meets_caption(dial->sheet, offer->quad) ? COST_LINE / 2.0 : 0);
}

/* A label that a curve would strike slides along its circle to the nearest free place, or else to
 * the emptiest; that of the rim may also step outside. An automatic one is left out only if other
 * labels take all the room. */
static void label_circle(Dial *dial, Tick *tick, double angle) {
    Sheet *sheet = dial->sheet;
    double em = sheet->scene->font_size;
    Choice choice = choice_for(&dial->placer, tick->label, HEED_TOUCH, INFINITY);
    choice.keeps = false; /* the gap in the rim could not follow */
    choice.objection = object_to_place;
    choice.context = dial;
    for (int k = 1; k <= 2 * SLIDES; k++) {
        int steps = k % 2 ? k / 2 : -k / 2;
        choice_offer(&choice, circle_note(dial, tick, angle + PI * steps / SLIDES), abs(steps), 0);
    }
    if (tick->position > dial->radius - 1e-3)
        choice_offer(&choice,
                     note_outside(dial, tick->label, direction(angle), dial->radius + RIM_GAP * em),
                     NEAR_SLIDES, 0);
    tick->hidden = choice.best.strike >= COST_TEXT && sheet->scene->axes[AXIS_R].step > 0;
    if (tick->hidden)
        return;
    if (ink_meets(&dial->placer.ink, INK_LINE, choice.best.quad))
        diag_note(sheet->diag, sheet->spec->axis[AXIS_R].place,
                  "a curve runs through the label of a circle; list other ticks, or make the plot "
                  "larger");
    choice_put(&choice);
    ARRAY_PUSH(sheet->pool, dial->gaps,
               quad_grown(choice.best.quad, WORD_SPACE * em, CLEARANCE * em));
}

/* At the end of the circles' labels, as far out as other labels make it go. */
static void label_axis(Dial *dial, double angle) {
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

static void add_circle(const Dial *dial, double radius, Shape *shape) {
    Path circle = arc_path(dial->sheet->pool, dial->centre,
                           point_add(dial->centre, (Point){radius, 0}), 2 * PI);
    ARRAY_LAST(circle.points) = circle.points.items[0];
    circle.closed = true;
    ARRAY_PUSH(dial->sheet->pool, shape->paths, circle);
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
    for (int i = 0; i < parts * dial->spokes; i++) {
        Point way = point_scale(direction(2 * PI * i / (parts * dial->spokes)), dial->radius);
        if ((i % parts != 0) == minor)
            shape_add_line(dial->sheet->pool, &grid, point_step(dial->centre, way, minor / 4.0),
                           point_add(dial->centre, way));
    }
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
    dial.placer = placer_open(sheet);
    Axis *axis = scene->axes + AXIS_R;
    if (axis->ticks.count && axis->ticks.items[0].position < 1e-3)
        axis->ticks.items[0].hidden = true; /* all spokes meet in the centre */
    double angle = choose_way(&dial);
    for (size_t i = axis->ticks.count; i-- > 0;)
        if (!axis->ticks.items[i].hidden)
            label_circle(&dial, axis->ticks.items + i, angle);
    label_axis(&dial, angle);
    ink_release(&dial.placer.ink);
    if (sheet->spec->grid == GRID_MINOR)
        draw_grid(&dial, true);
    if (sheet->spec->grid != GRID_NONE)
        draw_grid(&dial, false);
    Shape rim = axes_lines("axes");
    add_circle(&dial, dial.radius, &rim);
    rim.paths = gaps_cut_paths(sheet, rim.paths, dial.gaps);
    shapes_add(sheet->pool, &scene->shapes, rim);
}
