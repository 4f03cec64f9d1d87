#include "layout/captions.h"

#include "base/deadline.h"
#include "layout/leader.h"
#include "scene/symbols.h"

/* Among more labels than MOST_CALLED_OUT, further lines would only add to the tangle. */
enum { STOPS = 24, RINGS = 7, NUDGES = 4, MOST_CALLED_OUT = 200, MOST_STACKED = 200 };

/* In em: the step by which a label backs away from what it would touch; RINGS of them are about an
 * em, beyond which it no longer names its point. */
static const double RING = 0.17;

/* For each em away from its point, and along a line. Between places that are alike, the earlier
 * stop and the earlier side win. */
static const double COST_AWAY = 25, COST_SLIDE = 8, COST_LATER_STOP = 0.1, COST_LATER_SIDE = 0.05;

/* For each step down a list of places of which the first free one is wanted. Half of it outweighs
 * a dashed guide. */
static const double COST_NEXT = 2.5 * COST_DASHED;

/* Of a line to a label that did not ask for one. */
static const double COST_APART = COST_LINE / 2.0;

/* Of a spare place, which is more than any slide; of one between two guides; and of one at which it
 * seems to name another line. */
static const double COST_SPARE = 90, COST_HEMMED = 30, COST_RIVAL = 0.75 * COST_LINE;

/* In em: how far common letters reach below and above the baseline; and between stacked texts. */
static const double DESCENT = 0.2, ASCENT = 0.69, LEADING = 0.3;

/* A caption and the choice of its place. */
typedef struct {
    Placer *placer;
    const Caption *caption;
    double em;
    Choice choice;
    bool names_line; /* which the map has as its own */
} Seeker;

static Note note_in_ring(const Seeker *seeker, Point at, Side side, int ring) {
    Caption caption = *seeker->caption;
    LabelSize size = seeker->choice.size;
    caption.gap += ring * RING * seeker->em;
    if (caption.lined && caption.angle == 0 && (side == SIDE_TOP || side == SIDE_BOTTOM))
        caption.gap +=
            seeker->em * greater(0, side == SIDE_TOP ? DESCENT - size.depth : ASCENT - size.height);
    return note_of_caption(&caption, at, side);
}

/* Away from the edge at which it stands, until it is past all other text. */
static Note stacked(const Seeker *seeker, Note note) {
    for (int step = 0; step < MOST_STACKED; step++) {
        Quad quad = choice_quad(&seeker->choice, &note);
        if (!ink_meets(placer_ink(seeker->placer), INK_TEXT,
                       quad_grown(quad, 0, step ? LEADING * seeker->em : 0)))
            break;
        note.at.y += (note.align.y == 0 ? RING : -RING) * seeker->em;
    }
    return note;
}

/* It keeps its side, but backs away or steps aside a little if that frees it. */
static void offer_near_home(Seeker *seeker) {
    const Caption *caption = seeker->caption;
    Choice *choice = &seeker->choice;
    Side side = (Side)caption->side;
    for (int ring = 0; ring + 1 < RINGS; ring++)
        choice_offer(choice, note_in_ring(seeker, caption->from, side, ring), COST_NEXT * ring,
                     ring);
    int ring = choice->best.tag;
    if (ring) /* one that has had to move takes some air too */
        choice_offer(choice, note_in_ring(seeker, caption->from, side, ring + 1),
                     COST_NEXT * (ring - 0.5), 0);
    Point aside = point_turned(point_perp(point_unit(side_direction(side))),
                               point_at_degrees(caption->sloped ? caption->angle : 0));
    for (int k = 2; k < 2 * (NUDGES + 1); k++)
        for (ring = 0; ring < (caption->sloped ? RINGS - 1 : 1); ring++) {
            Note note = note_in_ring(seeker, caption->from, side, ring);
            int steps = k % 2 ? -k / 2 : k / 2;
            note.at = point_step(note.at, aside, steps * RING * seeker->em);
            choice_offer(choice, note, COST_NEXT * (RINGS + k) + ring, 0);
        }
}

/* Sloped text lies close to its curve all along, so in another font it may need another place. */
static void open_choice(Seeker *seeker, Heed heed, double limit) {
    seeker->choice = choice_for(seeker->placer, seeker->caption->label, heed, limit);
    seeker->choice.keeps |= seeker->caption->sloped;
}

static void place_fixed(Seeker *seeker) {
    const Caption *caption = seeker->caption;
    Choice *choice = &seeker->choice;
    open_choice(seeker, HEED_TOUCH, COST_LINE);
    Note home = note_in_ring(seeker, caption->from, (Side)caption->side, 0),
         below = caption->stacks ? stacked(seeker, home) : home;
    bool may_move = caption->side != SIDE_CENTER && caption->gap > 0 && !caption->backing;
    if (below.at.y == home.at.y && may_move)
        offer_near_home(seeker);
    if (below.at.y == home.at.y && caption->turns) {
        Caption upright = *caption;
        upright.angle = 90;
        choice_offer(choice, note_of_caption(&upright, caption->from, (Side)caption->side),
                     COST_LINE - COST_NEXT, 0);
    }
    if (!choice->found)
        choice->best = (Offer){below, .quad = choice_quad(choice, &below)};
}

/* Sloped text is at home in the middle, and its meaning does not change as it slides. */
static double stop_cost(const Caption *caption, int stop, double em) {
    double ems = point_distance(caption->from, caption->to) / em;
    if (!caption->clings)
        return stop < 0 ? COST_SLIDE : COST_LATER_STOP * stop;
    return caption->sloped ? COST_SLIDE * ems * fabs((double)stop / STOPS - 0.5)
                           : COST_AWAY * ems * stop / STOPS;
}

static bool is_at_point(const Caption *caption) {
    return point_distance(caption->from, caption->to) == 0;
}

/* Whether a point's label would stand nearer to another labelled point than to its own. */
static bool misleads(const Seeker *seeker, Quad quad) {
    Captions all = seeker->placer->captions;
    if (!is_at_point(seeker->caption) || all.count > MOST_CALLED_OUT)
        return false;
    Box box = quad_bounds(quad);
    double nearer = box_outside(box, seeker->caption->from) - RING * seeker->em;
    for (const Caption *other = all.items; other < ARRAY_END(all); other++)
        if (other->side == UNSET && box_outside(box, other->from) < nearer && is_at_point(other))
            return true;
    return false;
}

/* Whether an upright line's label has a dashed guide just beyond it, and so stands between the two.
 */
static bool is_hemmed_in(const Seeker *seeker, const Offer *offer) {
    static const double BEYOND = 0.8, PAST_END = 0.4; /* em */
    const Caption *caption = seeker->caption;
    Point across = point_perp(point_unit(point_sub(caption->to, caption->from)));
    double off = point_dot(point_sub(offer->note.at, caption->from), across);
    if (caption->clings || is_at_point(caption) || fabs(off) < caption->gap / 2)
        return false;
    Quad quad = quad_grown(offer->quad, 0, PAST_END * seeker->em);
    quad.origin = point_step(quad.origin, across, copysign(BEYOND * seeker->em, off));
    return fabs(across.x) == 1 && ink_meets(placer_ink(seeker->placer), INK_DASHED, quad);
}

static Point stop_point(const Caption *caption, int stop) {
    return point_mix(caption->from, caption->to,
                     greater(0, stop + (caption->clings ? 0 : 0.5)) / STOPS);
}

/* Where a reader could take it to name something else. The tag is (stop + 1) * RINGS + ring. */
static double object_to_misreading(const void *context, const Offer *offer) {
    const Seeker *seeker = context;
    const Caption *caption = seeker->caption;
    bool rival =
        seeker->names_line && ink_has_rival(placer_ink(seeker->placer), offer->quad,
                                            caption->gap + offer->tag % RINGS * RING * seeker->em,
                                            stop_point(caption, offer->tag / RINGS - 1));
    return (misleads(seeker, offer->quad) ? COST_LINE : 0) + (rival ? COST_RIVAL : 0) +
           (is_hemmed_in(seeker, offer) ? COST_HEMMED : 0);
}

/* Tells the map which line the caption names. False if it names none, or there are too many. */
static bool own_line(Placer *placer, const Caption *caption) {
    if (caption->pen == 0 || placer->captions.count > MOST_CALLED_OUT)
        return false;
    Ink *ink = placer_ink(placer);
    Shape line = {.role = ROLE_GUIDE,
                  .paint = paint_stroke(BLACK, caption->pen + ink->cell, DASH_SOLID)};
    shape_add_line(placer->sheet->pool, &line, caption->from, caption->to);
    ink_set_own(ink, &line, 1);
    return true;
}

/* Stop -1 is the very end of a line. */
static void offer_ring(Seeker *seeker, int ring) {
    static const Side sides[] = {SIDE_TOP_RIGHT,    SIDE_TOP,    SIDE_TOP_LEFT, SIDE_RIGHT,
                                 SIDE_BOTTOM_RIGHT, SIDE_BOTTOM, SIDE_LEFT,     SIDE_BOTTOM_LEFT};
    const Caption *caption = seeker->caption;
    int given = caption->side, stops = is_at_point(caption) ? 1 : STOPS;
    for (int stop = stops > 1 && !caption->clings ? -1 : 0; stop < stops; stop++)
        for (size_t i = 0; i < (given == UNSET ? COUNT_OF(sides) : 1); i++) {
            if (given == UNSET && caption->sides && !(caption->sides >> sides[i] & 1))
                continue;
            Side side = given == UNSET ? sides[i] : (Side)given;
            choice_offer(&seeker->choice,
                         note_in_ring(seeker, stop_point(caption, stop), side, ring),
                         COST_LATER_SIDE * (double)i + stop_cost(caption, stop, seeker->em) +
                             COST_AWAY * RING * ring,
                         (stop + 1) * RINGS + ring);
        }
}

static void place_free(Seeker *seeker) {
    const Caption *caption = seeker->caption;
    Choice *choice = &seeker->choice;
    open_choice(seeker, HEED_NEARBY, INFINITY);
    choice->objection = object_to_misreading;
    choice->context = seeker;
    seeker->names_line = own_line(seeker->placer, caption);
    for (int ring = 0; ring < RINGS && (caption->sloped || choice->best.cost >= COST_LINE ||
                                        choice->best.strike > 0);
         ring++)
        offer_ring(seeker, ring);
    if (seeker->names_line)
        ink_set_own(placer_ink(seeker->placer), NULL, 0);
    choice->objection = NULL;
    for (size_t i = 0; i < COUNT_OF(caption->spares); i++)
        for (int ring = 0; ring < RINGS && caption->spares[i].side != SIDE_CENTER; ring++)
            choice_offer(
                choice,
                note_in_ring(seeker, caption->spares[i].at, (Side)caption->spares[i].side, ring),
                COST_SPARE + COST_AWAY * RING * ring, 0);
}

/* A label without room stands apart, level, with a hairline to what it names; in its colour, that
 * would seem one more line of the plot. One that is merely crowded does so only for a point, and
 * only if that is better. */
static void call_out(Seeker *seeker) {
    Caption caption = *seeker->caption;
    Offer beside = seeker->choice.best;
    bool struck = beside.strike >= COST_LINE,
         crowded = beside.cost >= COST_LINE && !caption.sides && is_at_point(&caption);
    if (!(struck || crowded) || caption.leader.width > 0 ||
        seeker->placer->claims.count > MOST_CALLED_OUT)
        return;
    caption.target =
        point_mix(caption.from, caption.to, caption.clings && !caption.sloped ? 0 : 0.5);
    caption.angle = caption.sloped ? 0 : caption.angle;
    caption.sloped = false;
    caption.gap = 0;
    caption.leader = paint_stroke(BLACK, 0.75 * HAIRLINE, DASH_SOLID);
    Choice apart =
        leader_find_room(seeker->placer, &caption, struck ? COST_SOLID : beside.cost - COST_APART);
    if (!apart.found)
        return;
    leader_draw(&apart, &caption, false);
    seeker->choice = apart;
}

typedef enum { FREEDOM_NONE, FREEDOM_OF_SIDE, FREEDOM_TO_ROAM } Freedom;

static Freedom freedom_of(const Caption *caption) {
    return caption->roams                                    ? FREEDOM_TO_ROAM
           : caption->side == UNSET || !is_at_point(caption) ? FREEDOM_OF_SIDE
                                                             : FREEDOM_NONE;
}

/* A text that is centred or framed may be meant to lie on a line. */
static void note_overlap(const Seeker *seeker) {
    const Ink *ink = placer_ink(seeker->placer);
    const Caption *caption = seeker->caption;
    Diag *diag = seeker->placer->sheet->diag;
    Quad quad = quad_grown(seeker->choice.best.quad, -ink->cell, -ink->cell);
    bool beside = caption->side != SIDE_CENTER && !caption->backing;
    if (ink_meets(ink, INK_TEXT, quad))
        diag_note(diag, caption->label.place,
                  "this label overlaps another; move one, or make the plot larger");
    else if (beside && (ink_meets(ink, INK_LINE, quad) || ink_meets(ink, INK_SOLID, quad)))
        diag_note(diag, caption->label.place,
                  "a line runs through this label; move it, or give it another anchor");
}

static void place_all(Placer *placer, Freedom freedom) {
    for (size_t i = 0; i < placer->captions.count; i++) {
        const Caption *caption = placer->captions.items + i;
        if (freedom_of(caption) != freedom || !*caption->label.text)
            continue;
        deadline_check(placer->sheet->pool);
        Seeker seeker = {placer, caption, .em = placer->sheet->scene->font_size};
        if (freedom == FREEDOM_NONE) {
            place_fixed(&seeker);
        } else if (freedom == FREEDOM_OF_SIDE) {
            place_free(&seeker);
            call_out(&seeker);
        } else {
            seeker.choice = leader_find_room(placer, caption, INFINITY);
        }
        note_overlap(&seeker);
        if (caption->leader.width > 0)
            leader_draw(&seeker.choice, caption, true);
        choice_put(&seeker.choice);
        ARRAY_LAST(placer->claims).pinned = freedom == FREEDOM_NONE;
    }
}

void captions_place_fixed(Placer *placer) {
    const Sketch *sketch = placer->sheet->sketch;
    place_all(placer, FREEDOM_NONE);
    for (size_t i = 0; i < sketch->captions.count; i++)
        if (sketch->captions.items[i].roams)
            leader_reserve(placer, sketch->captions.items + i);
}

void captions_place_free(Placer *placer) {
    place_all(placer, FREEDOM_TO_ROAM); /* before others can wall its target in */
    place_all(placer, FREEDOM_OF_SIDE);
}
