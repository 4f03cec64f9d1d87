#include "layout/placer.h"

#include "layout/gaps.h"

/* In em: the least air around a label, and what still counts as near, and as far. */
static const double AIR = 0.14, NEAR = 0.35, FAR = 1;

/* For each square em of such ink. */
static const double COST_UNDER = 300, COST_NEAR = 100, COST_FAR = 10, COST_FAINT = 15,
                    COST_ON_FILL = 1, COST_ASTRIDE = 10;

/* For each em beyond the plot area: below and to the left, where the ticks are, and elsewhere. */
static const double COST_BEFORE = 100, COST_BEYOND = 3;

Ink *placer_ink(Placer *placer) {
    if (!placer->ink.sheet) {
        placer->ink = ink_map(placer->sheet);
        for (size_t i = 0; i < placer->taken.count; i++)
            ink_add_text(&placer->ink, placer->taken.items[i]);
    }
    return &placer->ink;
}

/* It may stop counting once the sum is `enough`. */
static double strike_of(Placer *placer, Quad quad, double enough) {
    const Ink *ink = placer_ink(placer);
    double em = placer->sheet->scene->font_size, sum = 0;
    static const double costs[] = {[INK_DASHED] = COST_DASHED, COST_LINE, COST_SOLID, COST_TEXT};
    for (InkKind kind = INK_TEXT; kind >= INK_DASHED && sum < enough; kind--) {
        Quad aired = kind == INK_TEXT ? quad_grown(quad, WORD_SPACE * em, LINE_SPACE * em)
                                      : quad_grown(quad, AIR * em, AIR * em);
        sum += ink_area(ink, kind, aired) > 0 ? costs[kind] : 0;
    }
    return sum;
}

double placer_strike(Placer *placer, Quad quad) {
    return strike_of(placer, quad, INFINITY);
}

static double crowding(const Ink *ink, Quad quad) {
    double em = ink->sheet->scene->font_size, filled = ink_area(ink, INK_FILL, quad);
    Point size = point_sub(quad.box.high, quad.box.low);
    Quad near = quad_grown(quad, NEAR * em, NEAR * em);
    return (COST_UNDER * ink_dark(ink, quad) +
            COST_NEAR * (ink_dark(ink, near) + ink_area(ink, INK_DASHED, near) / 2) +
            COST_FAR * ink_dark(ink, quad_grown(quad, FAR * em, FAR * em)) +
            COST_FAINT * ink_area(ink, INK_FAINT, quad) + COST_ON_FILL * filled +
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

void placer_offer(Placer *placer, Choice *choice, Note note, double penalty) {
    if (penalty >= choice->cost)
        return;
    Quad quad = sheet_note_quad(placer->sheet, &note);
    double cost = penalty + overhang(placer->sheet, quad);
    double strike = strike_of(placer, quad, choice->cost - cost);
    cost += strike;
    cost += cost < choice->cost ? crowding(&placer->ink, quad) : 0;
    if (cost < choice->cost)
        *choice = (Choice){cost, note, strike};
}

void placer_take(Placer *placer, Quad quad) {
    ARRAY_PUSH(placer->sheet->pool, placer->taken, quad);
    if (placer->ink.sheet)
        ink_add_text(&placer->ink, quad);
}

void placer_put(Placer *placer, Note note, double strike) {
    Sheet *sheet = placer->sheet;
    placer_take(placer, sheet_note_quad(sheet, &note));
    if (strike >= COST_LINE && strike < COST_SOLID && !note.backing) { /* the text stays put */
        double margin = backing_margin(BACKING_GROUND) * sheet->scene->font_size;
        Point heading = point_at_degrees(note.angle);
        note.backing = BACKING_GROUND;
        note.at = point_step(point_step(note.at, heading, (2 * note.align.x - 1) * margin),
                             point_perp(heading), (2 * note.align.y - 1) * margin);
    }
    ARRAY_PUSH(sheet->pool, sheet->scene->notes, note);
}

Placer placer_open(Sheet *sheet) {
    Placer placer = {.sheet = sheet};
    Scene *scene = sheet->scene;
    for (size_t i = 0; i < sheet->sketch->captions.count; i++)
        ARRAY_PUSH(sheet->pool, placer.captions, sheet->sketch->captions.items[i]);
    size_t count = scene->notes.count;
    scene->notes.count = 0;
    for (size_t i = 0; i < count; i++) { /* a curve may run through a circle's label */
        Note note = scene->notes.items[i];
        bool struck = !sheet->sketch->frame.kind->rectangular &&
                      ink_area(placer_ink(&placer), INK_LINE, sheet_note_quad(sheet, &note)) > 0;
        placer_put(&placer, note, struck ? COST_LINE : 0);
    }
    return placer;
}

void placer_close(Placer *placer) {
    gaps_cut(placer->sheet, placer->taken);
    ARRAY_RELEASE(placer->sheet->pool, placer->taken);
    ARRAY_RELEASE(placer->sheet->pool, placer->pinned);
    ARRAY_RELEASE(placer->sheet->pool, placer->captions);
    ink_release(&placer->ink);
}
