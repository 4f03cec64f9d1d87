/* A map of what is drawn, true to its strokes' widths, for finding room for labels. It has one bit
 * for each small cell and kind of ink, so a question costs the same however much is drawn. */
#ifndef ODFMP_LAYOUT_INK_H
#define ODFMP_LAYOUT_INK_H

#include "layout/sheet.h"

typedef enum {
    INK_FILL,   /* a label may lie on it */
    INK_FAINT,  /* the grid and hatching, which give way to a label */
    INK_DASHED, /* guides, which do so too, but are missed */
    INK_LINE,   /* curves: at worst, a label may hide a little of one */
    INK_SOLID,  /* axes, markers, arrowheads and short guides, which nothing may hide */
    INK_TEXT,
    INK_OWN,    /* see ink_set_own */
    INK_SHARED, /* by two lines; see ink_has_rival */
    INK_SCRATCH,
    INK_KINDS
} InkKind;

typedef struct {
    const Sheet *sheet;
    Point low; /* the map reaches some way beyond the plot area */
    double cell;
    int columns, rows, words; /* the last, in one row */
    uint64_t *bits[INK_KINDS];
    bool used[INK_KINDS];
} Ink;

/* Of the scene's shapes, without any text. */
Ink ink_map(const Sheet *sheet);
void ink_release(Ink *ink);
Box ink_bounds(const Ink *ink);

InkKind ink_kind(const Sheet *sheet, const Shape *shape);

void ink_add_shape(Ink *ink, const Shape *shape);
void ink_add_text(Ink *ink, Quad quad);
void ink_remove_text(Ink *ink, Quad quad);

bool ink_meets(const Ink *ink, InkKind kind, Quad quad);

/* Until the next call, being near these shapes costs a label nothing: it names them. */
void ink_set_own(Ink *ink, const Shape *shapes, size_t count);

bool ink_meets_other_line(const Ink *ink, Quad quad);

/* Whether a label there could be taken to name a line other than its own: one that comes nearer to
 * it than `gap`, or that runs with its own at the point `at`. */
bool ink_has_rival(const Ink *ink, Quad quad, double gap, Point at);

/* In square bp. Never 0 if the ink reaches into the quad. */
double ink_area(const Ink *ink, InkKind kind, Quad quad);

/* The same for lines, markers and text together, less what is the label's own. */
double ink_dark(const Ink *ink, Quad quad);

#endif
