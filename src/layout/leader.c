#include "layout/leader.h"

#include "scene/symbols.h"

/* In em: the shortest arrow that shows a shaft behind its head, and the step to the next, which is
 * less than a line of text so that no opening is passed over. A hairline has no head. */
static const double SHORTEST = 2.2, SHORTEST_HAIRLINE = 1.3, LONGER = 0.9;

/* In em: the room that is sought for a label of unknown size, which cannot move later; two words.
 */
static const double UNKNOWN_WIDTH = 6;

/* Nor can one of known size, so a place costs more if it has no room for a larger font. */
static const Point LARGER_FONT = {1.4, 1.2};
static const double COST_TIGHT = 60;

/* Mere preferences: for each step of length; for an upright or level arrow, which could be taken
 * for a line of the plot; for each bp outside the plot area; and for the upper right. */
static const double COST_LONGER = 2, COST_SQUARE = 2, COST_OUTSIDE = 3;
static const Point PREFERRED = {0.1, 0.2};

/* In bp: between the tip and what it points at; and how far from its target a marker counts. */
static const double TIP_GAP = 1.5, ON_TARGET = 1;

/* The shaft is judged in stretches of so many em; the cost is for a square em of ink. Each stretch
 * from the tip is looked at more widely and counts less, as it is near the tip that ink confuses.
 */
static const double STRETCH = 0.5, COST_CROSSED = 500, WIDENING = 0.05, FADING = 0.3;

/* In em: other labels keep so far from a target, so that a head can get there. */
static const double TARGET_ROOM = 0.3;

/* It tries LENGTHS, and more only while it has found no free place. */
enum { LENGTHS = 8, MOST_LENGTHS = 16, WAYS = 24 };

typedef struct {
    const Choice *choice;
    Point target;
} Aim;

/* Ink that the shaft crosses; near the target there is the very thing that it points at. */
static double object_to_shaft(const void *context, const Offer *offer) {
    const Aim *aim = context;
    const Ink *ink = placer_ink(aim->choice->placer);
    Point target = aim->target, way = point_unit(point_sub(offer->note.at, target));
    double em = ink->sheet->scene->font_size, length = point_distance(offer->note.at, target);
    Quad shaft = {target, way, {{TIP_GAP, -THIN_SPACE * em}, {length, THIN_SPACE * em}}};
    if (ink_meets(ink, INK_TEXT, shaft))
        return COST_TEXT;
    if (offer->strike >= COST_LINE)
        return COST_SOLID; /* worse than any long shaft */
    double cost = choice_has_room(aim->choice, offer, LARGER_FONT) ? 0 : COST_TIGHT;
    for (int step = 1; step * STRETCH * em < length; step++) {
        double from = step * STRETCH * em, half = (2 + step) * WIDENING * em;
        Quad stretch = {target, way, {{from, -half}, {from + STRETCH * em, half}}};
        cost += COST_CROSSED * ink_dark(ink, stretch) / (em * em) / (1 + FADING * step);
    }
    return cost;
}

void leader_reserve(Placer *placer, const Caption *caption) {
    double width = 2 * TARGET_ROOM * placer->sheet->scene->font_size;
    Point target = caption->target;
    Shape room = {
        .role = ROLE_MARKER, .stamped = true, .at = {&target, 1, 1}, .paint = {.width = width}};
    ink_add_shape(placer_ink(placer), &room);
}

/* 0 or 1 for what lies before or beyond a side of the box, and 0.5 for what lies beside it. */
static double facing(Point offset, Point side) {
    double share = point_dot(offset, side) / point_dot(side, side);
    return share < 0 ? 0 : share > 1 ? 1 : 0.5;
}

static void face_target(const Choice *choice, Note *note, Point target) {
    Quad quad = choice_quad(choice, note);
    Point corners[] = {quad_corner(quad, 0), quad_corner(quad, 1), quad_corner(quad, 2),
                       quad_corner(quad, 3)};
    Point along = point_sub(corners[1], corners[0]), up = point_sub(corners[3], corners[0]);
    Point offset = point_sub(target, corners[0]);
    Point align = {facing(offset, along), facing(offset, up)};
    Point way = point_sub(offset, point_step(point_scale(along, align.x), up, align.y));
    /* A flat arrow starts from the end of the line of text, not from its corner. */
    if (align.x != 0.5 &&
        fabs(point_dot(way, point_unit(along))) > 1.5 * fabs(point_dot(way, point_unit(up))))
        align.y = 0.5;
    note->align = align;
    note->at = point_step(point_step(corners[0], along, align.x), up, align.y);
    /* A line is centred on its digits, not on its box. */
    note->at =
        point_add(note->at, point_sub(corners[0], quad_corner(choice_quad(choice, note), 0)));
}

Choice leader_find_room(Placer *placer, const Caption *caption, double limit) {
    const Scene *scene = placer->sheet->scene;
    Choice choice = choice_for(placer, caption->label, HEED_NEARBY, limit);
    Aim aim = {&choice, caption->target};
    choice.keeps = false;
    if (choice.size.doubtful)
        choice.size.width = greater(choice.size.width, UNKNOWN_WIDTH);
    choice.objection = object_to_shaft;
    choice.context = &aim;
    for (int i = 0; i < (choice.best.cost < COST_SOLID ? LENGTHS : MOST_LENGTHS) * WAYS; i++) {
        int ring = i / WAYS;
        double angle = 2 * PI * (i % WAYS) / WAYS,
               length = ((caption->roams ? SHORTEST : SHORTEST_HAIRLINE) + LONGER * ring) *
                        scene->font_size;
        Point way = point_round((Point){cos(angle), sin(angle)}, 1e9);
        Side side = (Side)(SIDE_RIGHT + (i % WAYS * 8 + WAYS / 2) / WAYS % 8);
        if (caption->side > SIDE_CENTER && caption->side != (int)side)
            continue;
        Note note = note_of_caption(caption, point_step(caption->target, way, length), side);
        face_target(&choice, &note, caption->target);
        Box box = quad_bounds(choice_quad(&choice, &note));
        choice_offer(&choice, note,
                     COST_LONGER * ring + COST_SQUARE * (1 - fabs(2 * way.x * way.y)) -
                         point_dot(way, PREFERRED) +
                         COST_OUTSIDE * view_outside(&scene->view, box.high),
                     0);
    }
    choice.objection = NULL;
    choice.context = NULL;
    return choice;
}

/* Of a marker on the target, or 0. */
static double radius_at(const Scene *scene, Point target) {
    double radius = 0;
    for (size_t i = 0; i < scene->shapes.count; i++) {
        const Shape *shape = scene->shapes.items + i;
        for (size_t k = 0; k < shape->at.count; k++)
            if (point_distance(shape->at.items[k], target) < ON_TARGET)
                radius = greater(radius, stamp_radius(shape));
    }
    return radius;
}

void leader_draw(Choice *choice, const Caption *caption, bool headed) {
    Sheet *sheet = choice->placer->sheet;
    Note *note = &choice->best.note;
    Scene *scene = sheet->scene;
    Paint pen = caption->leader;
    choice->keeps = false;
    face_target(choice, note, caption->target);
    Point way = point_unit(point_sub(caption->target, note->at));
    Point turn = point_at_degrees(caption->bend), leaving = point_turned(turn, way),
          arriving = point_turned((Point){turn.x, -turn.y}, way);
    Point from = point_step(note->at, leaving, note->backing ? 0 : THIN_SPACE * scene->font_size);
    /* A hairline to a line ends on it, or it could mean the next one. */
    double radius = radius_at(scene, caption->target),
           short_of = headed || radius > 0 ? TIP_GAP + radius + 1.5 * pen.width : 0;
    Point to = point_step(caption->target, arriving, -short_of);
    if ((note->align.x == 0.5 && note->align.y == 0.5) ||
        point_dot(point_sub(to, from), way) < arrowhead_length(pen.width)) {
        diag_warning(sheet->diag, caption->label.place,
                     "this text stands too close to its target for an arrow");
        diag_hint(sheet->diag, "move it, or leave out at: to let it find its own room");
        return;
    }
    Shape parts[] = {{.role = ROLE_GUIDE, .about = "leader", .paint = pen},
                     {.role = ROLE_MARKER,
                      .about = "arrowheads",
                      .heads = true,
                      .paint = paint_fill(pen.color, 1)}};
    ARRAY_PUSH(sheet->pool, parts->paths, bent_path(sheet->pool, from, to, caption->bend));
    ARRAY_PUSH(sheet->pool, parts[1].paths, arrowhead(sheet->pool, to, arriving, pen.width));
    for (size_t i = 0; i < (headed ? COUNT_OF(parts) : 1); i++) {
        parts[i].hidden_on = caption->label.hidden_on;
        shapes_add(sheet->pool, &scene->shapes, parts[i]);
        if (headed) /* like a marker, an arrow that was asked for is never hidden */
            parts[i].role = ROLE_MARKER;
        ink_add_shape(placer_ink(choice->placer), parts + i);
    }
}
