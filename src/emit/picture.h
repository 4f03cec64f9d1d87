/* A finished picture as mpost drew it, read back from its SVG. The y axis points down. */
#ifndef ODFMP_EMIT_PICTURE_H
#define ODFMP_EMIT_PICTURE_H

#include "math/cubic.h"
#include "spec/color.h"

/* x' = a x + c y + e, y' = b x + d y + f */
typedef struct {
    double a, b, c, d, e, f;
} Matrix;

typedef struct {
    const char *name;
    Paths paths;  /* in the font's units */
    double scale; /* from those to bp */
} Glyph;

enum { MOST_DASHES = 8 };

typedef struct {
    bool stroked; /* otherwise filled */
    Color color;
    double opacity, width;
    int cap, join; /* numbered as in PDF: butt or mitre, round, square or bevel */
    double dashes[MOST_DASHES];
    int dash_count;
} Pen;

typedef struct {
    Pen pen;
    Paths paths;   /* empty for a glyph */
    size_t glyph;  /* its index */
    Matrix matrix; /* of a glyph; paths are already transformed */
} Stroke;

typedef struct {
    Point size;
    ARRAY(Glyph) glyphs;
    ARRAY(Stroke) strokes;
} Picture;

/* False if the SVG holds more than paths, glyphs and opacity, as a user's template may cause. */
bool picture_read(Pool *pool, const char *svg, Picture *picture);

bool pen_equal(const Pen *a, const Pen *b);

/* `-f svg`: the same picture in few bytes, with ids that no other picture shares.
 * Coordinates keep `decimals` places. */
void picture_write_svg(Pool *pool, const Picture *picture, const char *title, int decimals,
                       Buffer *out);

/* `-f pdf`: one page, with the text as outlines. */
void picture_write_pdf(Pool *pool, const Picture *picture, int decimals, Buffer *out);

#endif
