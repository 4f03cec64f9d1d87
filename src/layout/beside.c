#include "layout/beside.h"

enum { STOPS = 48 };

/* In bp: between the points from which the stops are picked. */
static const double STEP = 3;

/* For each square em of other ink near the stop, where a label could be taken for another's. */
static const double COST_AMBIGUOUS = 60, AMBIGUOUS_REACH = 0.5;

/* For each stop back from the end of the curve, where the eye ends. */
static const double COST_EARLIER = 0.02;

/* In em: markers reach about so far beyond their places. */
static const double MARKER_REACH = 0.15;

/* Points spread over all that the curve draws, from its end to its start. */
static Points stops_along(Pool *pool, const CurveReport *curve, Shapes own) {
    Points all = {0}, stops = {0};
    for (size_t i = 0; i < own.count && !curve->paths.count; i++)
        ARRAY_EXTEND(pool, all, own.items[i].at);
    for (size_t i = 0; i < curve->paths.count; i++)
        path_add_stops(pool, curve->paths.items + i, STEP, &all);
    for (size_t i = 0; i < STOPS && all.count; i++)
        ARRAY_PUSH(pool, stops, all.items[(all.count - 1) * (STOPS - 1 - i) / (STOPS - 1)]);
    ARRAY_RELEASE(pool, all);
    return stops;
}

/* Away from the other curves. */
static bool label_curve(Placer *placer, const CurveReport *curve, Shapes own) {
    Sheet *sheet = placer->sheet;
    Ink *ink = placer_ink(placer);
    Points stops = stops_along(sheet->pool, curve, own);
    double em = sheet->scene->font_size;
    Caption caption = {.label = curve->label,
                       .gap = CLOSE_GAP * em + curve->paint.width +
                              (curve->paths.count ? 0 : MARKER_REACH * em),
                       .colored = true,
                       .color = curve->paint.color};
    Choice choice = choice_for(placer, curve->label, HEED_NEARBY, COST_LINE);
    ink_set_own(ink, own.items, own.count);
    for (size_t i = 0; i < stops.count; i++) {
        Point at = stops.items[i];
        double others =
            ink_dark(ink, quad_of(box_grown((Box){at, at}, AMBIGUOUS_REACH * em))) / (em * em);
        for (Side side = SIDE_RIGHT; side <= SIDE_BOTTOM_RIGHT; side++) {
            Note note = note_of_caption(&caption, at, side);
            if (!ink_has_rival(ink, choice_quad(&choice, &note), caption.gap, at))
                choice_offer(&choice, note, COST_AMBIGUOUS * others + COST_EARLIER * (double)i, 0);
        }
    }
    ARRAY_RELEASE(sheet->pool, stops);
    if (choice.found)
        choice_put(&choice);
    return choice.found;
}

LegendEntries beside_place(Placer *placer, LegendEntries entries) {
    Pool *pool = placer->sheet->pool;
    const Scene *scene = placer->sheet->scene;
    Shapes *owned = POOL_NEW(pool, Shapes, scene->curves.count + 1);
    for (size_t i = 0; i < scene->shapes.count; i++)
        ARRAY_PUSH(pool, owned[scene->shapes.items[i].owner], scene->shapes.items[i]);
    LegendEntries left = {0};
    for (size_t i = 0; i < entries.count; i++) {
        size_t owner = entries.items[i].owner;
        if (!owner || !label_curve(placer, scene->curves.items + owner - 1, owned[owner]))
            ARRAY_PUSH(pool, left, entries.items[i]);
    }
    ink_set_own(placer_ink(placer), NULL, 0);
    return left;
}
