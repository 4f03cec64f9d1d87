#include "layout/levels.h"

#include "layout/gaps.h"

/* In em: from a number to the ends of its gap, and to the lines that run beside it. */
static const Point PADDING = {0.17, 0.12};

/* A line gets a number if it is LEAST_LENGTH times as long as the gap, so that it still reads as a
 * line; and one more for each REPEAT em. Numbers like to be ELBOW_ROOM em apart. */
static const double LEAST_LENGTH = 3, REPEAT = 45, ELBOW_ROOM = 5;

/* As shares of half the gap's height: how far the line may stray from the number's axis. */
static const double MOST_STRAY = 0.7;

/* The share of its gap that level lines may take, which is about three of them. With more, one
 * cannot tell whose number it is. */
static const double MOST_TAKEN = 0.4;

/* All are preferences, in this order: no ink to cut; a straight stretch, near the middle, and far
 * from other numbers; a level number. */
static const double COST_TAKEN = 20, COST_FAINT = 3, COST_MISPLACED = 2, COST_SLOPE = 0.6;

/* In bp, between the points by which a line is followed. */
static const double STEP = 0.5;

enum { MOST_TRIES = 80 /* for one number */, MOST_NUMBERS = 300 };

typedef struct {
    Placer *placer;
    double em;
    Quads gaps;
    bool pressed; /* a number may cut its neighbours, and the arrows of a field */
} Numbering;

typedef struct {
    Points points; /* of a closed line, without the first again */
    bool closed;
} LevelLine;

static Point point_of(LevelLine line, ptrdiff_t index) {
    ptrdiff_t count = (ptrdiff_t)line.points.count;
    return line.points.items[(index + count) % count];
}

/* The indices at which the line first lies `reach` from its point `middle`, either way. */
static bool find_ends(LevelLine line, ptrdiff_t middle, double reach, ptrdiff_t ends[2]) {
    ptrdiff_t count = (ptrdiff_t)line.points.count;
    ends[0] = ends[1] = middle;
    for (int side = 0; side < 2; side++)
        while (point_distance(point_of(line, ends[side]), point_of(line, middle)) < reach) {
            ends[side] += side ? 1 : -1;
            if (line.closed ? ends[1] - ends[0] > count / 2 : ends[side] < 0 || ends[side] >= count)
                return false;
        }
    return true;
}

static Quad gap_of(const Numbering *numbering, Quad number) {
    return quad_grown(number, PADDING.x * numbering->em, PADDING.y * numbering->em);
}

static double area_of(Quad quad) {
    return (quad.box.high.x - quad.box.low.x) * (quad.box.high.y - quad.box.low.y);
}

static double object_to_gap(const void *context, const Offer *offer) {
    const Numbering *numbering = context;
    const Sheet *sheet = numbering->placer->sheet;
    const Ink *ink = placer_ink(numbering->placer);
    Quad gap = gap_of(numbering, offer->quad), aired = gap_of(numbering, gap);
    for (int i = 0; i < 4; i++)
        if (sheet->sketch->frame.kind->outside(&sheet->scene->view, quad_corner(aired, i)) > 0)
            return INFINITY;
    bool faint = ink_meets(ink, INK_FAINT, aired);
    double taken = numbering->pressed ? ink_area(ink, INK_LINE, gap) / area_of(gap) : 0;
    if (taken > MOST_TAKEN || (faint && sheet->scene->fields.count && !numbering->pressed))
        return INFINITY;
    double cost = COST_TAKEN * taken + COST_FAINT * faint;
    for (size_t i = 0; i < numbering->gaps.count; i++) {
        double apart = point_distance(numbering->gaps.items[i].origin, gap.origin) / numbering->em;
        cost += COST_MISPLACED * greater(1 - apart / ELBOW_ROOM, 0);
    }
    return cost;
}

/* Whether the line comes back through the gap, where it crosses itself or turns sharply. */
static bool returns_to(LevelLine line, const ptrdiff_t ends[2], Quad gap) {
    enum { SPARE = 4 }; /* beside the gap, which a bent line may still have in it */
    for (ptrdiff_t i = ends[1] + SPARE; i < ends[0] + (ptrdiff_t)line.points.count - SPARE; i++)
        if (quad_holds(gap, point_of(line, i)))
            return true;
    return false;
}

/* `half` is that of the gap. The number lies along the chord, and upright. */
static void offer_at(const Numbering *numbering, Choice *choice, Note note, LevelLine line,
                     ptrdiff_t middle, Point half, double penalty) {
    ptrdiff_t ends[2];
    if (!find_ends(line, middle, half.x, ends))
        return;
    Point from = point_of(line, ends[0]), to = point_of(line, ends[1]), at = point_of(line, middle);
    double stray = 0, angle = round(atan2(to.y - from.y, to.x - from.x) * 180 / PI);
    for (ptrdiff_t i = ends[0]; i <= ends[1]; i++)
        stray = greater(stray, segment_distance(point_of(line, i), from, to) / half.y);
    note.angle = angle > 90 ? angle - 180 : angle <= -90 ? angle + 180 : angle;
    Point heading = point_at_degrees(note.angle);
    Box box = choice_quad(choice, &note).box;
    note.at = point_step(at, point_perp(heading),
                         (point_cross(heading, point_sub(from, at)) - box.low.y - box.high.y) / 2);
    penalty += COST_MISPLACED * stray + COST_SLOPE * fabs(heading.y);
    if (stray < MOST_STRAY && penalty < choice->best.cost &&
        !returns_to(line, ends, gap_of(numbering, choice_quad(choice, &note))))
        choice_offer(choice, note, penalty, 0);
}

/* Returns how many numbers the path has got. */
static int number_path(Numbering *numbering, const Shape *shape, Path *path) {
    Placer *placer = numbering->placer;
    Note note = {.label = shape->number->label,
                 .align = {0.5, 0.5},
                 .colored = true,
                 .color = shape->number->color};
    note.label.hidden_on = shape->hidden_on;
    Choice blank = choice_for(placer, note.label, HEED_OTHERS, COST_LINE);
    blank.objection = object_to_gap;
    blank.context = numbering;
    Box gap = gap_of(numbering, choice_quad(&blank, &note)).box;
    Point half = point_scale(point_sub(gap.high, gap.low), 0.5);
    double length = chords_length((Paths){path, 1, 1});
    if (length < LEAST_LENGTH * 2 * half.x || numbering->gaps.count >= MOST_NUMBERS)
        return 0;
    Shape own = {.role = shape->role, .paths = {path, 1, 1}, .paint = shape->paint};
    if (!numbering->pressed)
        ink_set_own(placer_ink(placer), &own, 1);
    LevelLine line = {{0}, path->closed};
    path_add_stops(placer->sheet->pool, path, STEP, &line.points);
    int parts = numbering->pressed ? 1 : 1 + (int)(length / (REPEAT * numbering->em)), placed = 0;
    for (int part = 0; part < parts; part++) {
        Choice choice = blank;
        for (int i = 0; i < MOST_TRIES; i++) {
            double share = (i + 0.5) / MOST_TRIES, off = line.closed ? 0 : share - 0.5;
            offer_at(numbering, &choice, note, line,
                     (ptrdiff_t)((part + share) / parts * (double)line.points.count), half,
                     COST_MISPLACED * off * off);
        }
        if (choice.found) {
            choice_put(&choice);
            ARRAY_PUSH(placer->sheet->pool, numbering->gaps, gap_of(numbering, choice.best.quad));
            placed++;
        }
    }
    ARRAY_RELEASE(placer->sheet->pool, line.points);
    return placed;
}

void levels_place(Placer *placer) {
    Sheet *sheet = placer->sheet;
    Shapes shapes = sheet->scene->shapes, levels = {0};
    for (size_t i = 0; i < shapes.count; i++)
        if (shapes.items[i].number)
            ARRAY_PUSH(sheet->pool, levels, shapes.items[i]);
    if (!levels.count)
        return;
    Numbering numbering = {placer, sheet->scene->font_size, {0}, false};
    int *placed = POOL_NEW(sheet->pool, int, levels.count + 2) + 1; /* with one more at each end */
    for (size_t i = 0; i < levels.count; i++)
        for (size_t k = 0; k < levels.items[i].paths.count; k++)
            placed[i] += number_path(&numbering, levels.items + i, levels.items[i].paths.items + k);
    /* Where lines are too dense for any number, a few make room at their neighbours' cost. */
    numbering.pressed = true;
    ink_set_own(placer_ink(placer), levels.items, levels.count);
    for (size_t i = 0; i < levels.count; i++, placed++)
        for (size_t k = 0; k < levels.items[i].paths.count && !(placed[-1] + placed[0] + placed[1]);
             k++)
            *placed = number_path(&numbering, levels.items + i, levels.items[i].paths.items + k);
    ink_set_own(placer_ink(placer), NULL, 0);
    for (Shape *shape = shapes.items; shape < ARRAY_END(shapes); shape++)
        if (shape->number)
            shape->paths = gaps_cut_paths(sheet, shape->paths, numbering.gaps);
}
