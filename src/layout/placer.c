#include "layout/placer.h"

#include "layout/gaps.h"

/* In em: the least air around a label, which is about a hair space; and how far the eye still sees
 * other ink with it. */
static const double AIR = 0.14, FAR = 1;

/* For each square em of ink, falling with the distance. Faint lines are cut and tints do not hinder
 * reading, so they decide only between places that are otherwise alike. */
static const double COST_UNDER = 300, COST_NEAR = 100, COST_FAR = 10, COST_FAINT = 15,
                    COST_ON_FILL = 1, COST_ASTRIDE = 10;

/* For each em beyond the plot area: below and to the left, where the ticks are, and elsewhere. */
static const double COST_BEFORE = 100, COST_BEYOND = 3;

/* In square em: a frame's corner may cover so much of a curve, but not a stretch of it. */
static const double HARMLESS = 0.04;

/* An alternative is worth its rules if it has this much more room than the last; a turned label has
 * few, and they differ little. Besides those for a line of text in another font, a doubtful label
 * gets some for two lines and for five. */
static const double ROOMIER = 1.25, ROOMIER_TURNED = 1.08, TALLER[] = {1.25, 2.5, 5};
enum { ROOM_HALVINGS = 8 };

static double em_of(const Placer *placer) {
    return placer->sheet->scene->font_size;
}

Ink *placer_ink(Placer *placer) {
    if (!placer->ink.sheet) {
        placer->ink = ink_map(placer->sheet);
        for (size_t i = 0; i < placer->claims.count; i++)
            ink_add_text(&placer->ink, placer->claims.items[i].quad);
    }
    return &placer->ink;
}

const char *placer_hidden_by(Placer *placer, Quad frame) {
    const Ink *ink = placer_ink(placer);
    double harmless = HARMLESS * em_of(placer) * em_of(placer);
    return ink_area(ink, INK_LINE, frame) > harmless ? "a curve"
           : ink_meets(ink, INK_SOLID, frame)        ? "an axis or a marker"
           : ink_meets(ink, INK_TEXT, frame)
               ? placer->sheet->scene->insets.count ? "a label or an inset" : "a label"
           : ink_area(ink, INK_DASHED, frame) > harmless ? "a line"
                                                         : NULL;
}

static double strike_of(const Choice *choice, Quad quad, double enough) {
    static const double costs[] = {[INK_DASHED] = COST_DASHED, COST_LINE, COST_SOLID, COST_TEXT};
    if (choice->heed == HEED_COVERED)
        return placer_hidden_by(choice->placer, quad) ? COST_TEXT : 0;
    const Ink *ink = placer_ink(choice->placer);
    double em = em_of(choice->placer), sum = 0;
    for (InkKind kind = INK_TEXT; kind >= INK_DASHED && sum < enough; kind--) {
        Quad aired = kind == INK_TEXT ? quad_grown(quad, WORD_SPACE * em, LINE_SPACE * em)
                                      : quad_grown(quad, AIR * em, AIR * em);
        bool among_own = choice->heed == HEED_OTHERS && kind == INK_LINE;
        if (among_own ? ink_meets_other_line(ink, aired) : ink_meets(ink, kind, aired))
            sum += costs[kind];
    }
    return sum;
}

static double crowding(const Ink *ink, Quad quad, Heed heed) {
    double em = ink->sheet->scene->font_size, filled = ink_area(ink, INK_FILL, quad);
    double under = COST_UNDER * ink_dark(ink, quad) + COST_ON_FILL * filled;
    if (heed == HEED_COVERED)
        return under / (em * em);
    Point size = point_sub(quad.box.high, quad.box.low);
    Quad near = quad_grown(quad, NEAR_SPACE * em, NEAR_SPACE * em);
    return (under + COST_NEAR * (ink_dark(ink, near) + ink_area(ink, INK_DASHED, near) / 2) +
            COST_FAR * ink_dark(ink, quad_grown(quad, FAR * em, FAR * em)) +
            COST_FAINT * ink_area(ink, INK_FAINT, quad) +
            COST_ASTRIDE * clamp(size.x * size.y - filled, 0, filled)) /
           (em * em);
}

static double overhang(const Sheet *sheet, Quad quad) {
    Box box = quad_bounds(quad), frame = view_box(&sheet->scene->view);
    Point low = {lesser(box.low.x, frame.high.x), lesser(box.low.y, frame.high.y)};
    return ((sheet->spec->axes <= AXES_BOX ? COST_BEFORE : COST_BEYOND) * box_outside(frame, low) +
            COST_BEYOND * box_outside(frame, box.high)) /
           sheet->scene->font_size;
}

Choice choice_open(Placer *placer, LabelSize size, Heed heed, double limit) {
    return (Choice){placer, heed, size, {.cost = limit}, .keeps = size.doubtful};
}

Choice choice_for(Placer *placer, Label label, Heed heed, double limit) {
    return choice_open(placer, measure_label(placer->sheet->ruler, label), heed, limit);
}

Quad choice_quad(const Choice *choice, const Note *note) {
    return note_quad(note, choice->size, em_of(choice->placer));
}

Offer choice_price(const Choice *choice, Note note, double penalty, double enough) {
    Offer offer = {note, choice_quad(choice, &note), .cost = penalty};
    if (choice->heed == HEED_NEARBY)
        offer.cost += overhang(choice->placer->sheet, offer.quad);
    offer.strike = strike_of(choice, offer.quad, enough - offer.cost);
    offer.cost += offer.strike;
    if (offer.cost < enough && (choice->heed == HEED_NEARBY || choice->heed == HEED_COVERED))
        offer.cost += crowding(placer_ink(choice->placer), offer.quad, choice->heed);
    return offer;
}

void choice_offer(Choice *choice, Note note, double penalty, int tag) {
    double enough = choice->keeps ? greater(choice->best.cost, COST_LINE) : choice->best.cost;
    if (penalty >= enough)
        return;
    Offer offer = choice_price(choice, note, penalty, enough);
    offer.tag = tag;
    if (offer.cost < enough && choice->objection)
        offer.cost += choice->objection(choice->context, &offer);
    if (choice->keeps && offer.cost < COST_LINE)
        ARRAY_PUSH(choice->placer->sheet->pool, choice->kept, offer);
    if (offer.cost < choice->best.cost) {
        choice->best = offer;
        choice->found = true;
    }
}

void placer_claim(Placer *placer, Claim claim) {
    ARRAY_PUSH(placer->sheet->pool, placer->claims, claim);
    if (placer->ink.sheet)
        ink_add_text(&placer->ink, claim.quad);
}

void choice_put(Choice *choice) {
    Placer *placer = choice->placer;
    Sheet *sheet = placer->sheet;
    size_t number = sheet->scene->notes.count + 1;
    placer_claim(placer, (Claim){choice->best.quad, number, .doubtful = choice->size.doubtful});
    ARRAY_PUSH(sheet->pool, sheet->scene->notes, choice->best.note);
    if (choice->keeps && choice->kept.count > 1)
        ARRAY_PUSH(sheet->pool, placer->open, (OpenChoice){*choice, number});
}

void choice_put_legend(Choice *choice) {
    Placer *placer = choice->placer;
    ink_add_text(placer_ink(placer), choice->best.quad);
    ARRAY_PUSH(placer->sheet->pool, placer->open, (OpenChoice){*choice, 0});
}

/* The offer's room if it were so many times as wide and as tall; its anchor stays. */
static Quad stretched(const Offer *offer, Point times) {
    Quad quad = offer->quad;
    quad.box = (Box){{quad.box.low.x * times.x, quad.box.low.y * times.y},
                     {quad.box.high.x * times.x, quad.box.high.y * times.y}};
    return quad;
}

/* A frame stays within the plot area; text may go as far as the map. */
bool choice_has_room(const Choice *choice, const Offer *offer, Point times) {
    Quad quad = stretched(offer, times);
    Box area = choice->heed == HEED_COVERED ? view_box(&choice->placer->sheet->scene->view)
                                            : ink_bounds(placer_ink(choice->placer));
    return box_holds(area, quad_bounds(quad)) && strike_of(choice, quad, COST_LINE) < COST_LINE;
}

/* Stretches a box that is free along one axis, up to `most` times. */
static Point stretch(const Choice *choice, const Offer *offer, Point times, int axis, double most) {
    for (int i = 0; i < ROOM_HALVINGS; i++) {
        Point more = point_with(times, axis, sqrt(point_get(times, axis) * most));
        if (choice_has_room(choice, offer, more))
            times = more;
        else
            most = point_get(more, axis);
    }
    return times;
}

static int by_cost(const void *a, const void *b) {
    const Offer *first = a, *second = b;
    return first->cost != second->cost ? number_order(first->cost, second->cost)
                                       : first->tag - second->tag;
}

/* From the cheapest on, the places that hold a larger label than those before them. */
static Alternatives alternatives_of(Choice *choice) {
    Pool *pool = choice->placer->sheet->pool;
    Box map = ink_bounds(placer_ink(choice->placer));
    Alternatives places = {0};
    const Note *best = &choice->best.note;
    Point origin = best->angle == 0 ? (Point){0, 0} : best->at;
    ARRAY_SORT(choice->kept, by_cost);
    for (size_t k = 0; k < (choice->size.doubtful ? COUNT_OF(TALLER) : 1); k++) {
        Point wanted = {1, k ? TALLER[k - 1] : 1};
        for (const Offer *offer = choice->kept.items; offer < ARRAY_END(choice->kept); offer++) {
            double width = offer->quad.box.high.x - offer->quad.box.low.x;
            if (offer->note.angle != best->angle || width <= 0 ||
                !choice_has_room(choice, offer, wanted))
                continue;
            Point times = stretch(choice, offer, wanted, 1, TALLER[k]);
            times = stretch(choice, offer, times, 0, (map.high.x - map.low.x) / width);
            Point at = point_unturned(point_sub(offer->note.at, origin), offer->quad.heading);
            Box room =
                box_grown(box_moved(stretched(offer, times).box, at), choice->placer->ink.cell);
            ARRAY_PUSH(pool, places, (Alternative){at, offer->note.align, room});
            wanted.x = (best->angle == 0 ? ROOMIER : ROOMIER_TURNED) * times.x;
        }
    }
    ARRAY_RELEASE(pool, choice->kept);
    return places;
}

Placer placer_open(Sheet *sheet) {
    Placer placer = {.sheet = sheet};
    ARRAY_EXTEND(sheet->pool, placer.captions, sheet->sketch->captions);
    for (size_t i = 0; i < sheet->scene->notes.count; i++) {
        const Note *note = sheet->scene->notes.items + i;
        placer_claim(&placer,
                     (Claim){sheet_note_quad(sheet, note), i + 1,
                             .doubtful = measure_label(sheet->ruler, note->label).doubtful});
    }
    return placer;
}

void placer_close(Placer *placer) {
    Sheet *sheet = placer->sheet;
    for (OpenChoice *open = placer->open.items; open < ARRAY_END(placer->open); open++) {
        Scene *scene = sheet->scene;
        ink_remove_text(placer_ink(placer), open->choice.best.quad);
        *(open->note ? &scene->notes.items[open->note - 1].first : &scene->legend.first) =
            alternatives_of(&open->choice);
        ink_add_text(placer_ink(placer), open->choice.best.quad);
    }
    Quads sure = {0};
    for (size_t i = 0; i < placer->claims.count; i++)
        if (!placer->claims.items[i].doubtful)
            ARRAY_PUSH(sheet->pool, sure, placer->claims.items[i].quad);
    gaps_cut(sheet, sure);
    ARRAY_RELEASE(sheet->pool, sure);
    ARRAY_RELEASE(sheet->pool, placer->claims);
    ink_release(&placer->ink);
}
