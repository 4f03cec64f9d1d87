/* A finished picture: paths and glyphs in the order in which they are painted. The y axis points
 * down. */
#ifndef ODFMP_PICTURE_PICTURE_H
#define ODFMP_PICTURE_PICTURE_H

#include "math/cubic.h"
#include "picture/image.h"

/* x' = a x + c y + e, y' = b x + d y + f */
typedef struct {
    double a, b, c, d, e, f;
} Matrix;

/* First n, then m. */
Matrix matrix_compose(Matrix m, Matrix n);
Point matrix_apply(Matrix m, Point p);
Paths matrix_paths(Pool *pool, Matrix m, Paths paths);

static inline Matrix matrix_shift(Point by) {
    return (Matrix){1, 0, 0, 1, by.x, by.y};
}

typedef struct {
    const char *name;
    Paths paths; /* in the font's units */
} Glyph;

enum { MOST_DASHES = 8 };

typedef struct {
    bool stroked; /* otherwise filled */
    Color color;
    double opacity, width;
    int cap, join; /* numbered as in PDF: butt or mitre, round, square or bevel */
    double mitre;  /* the limit of a mitred join; 0 if it has none of its own */
    double dashes[MOST_DASHES];
    int dash_count;
} Pen;

typedef struct {
    Pen pen;
    Paths paths;        /* empty for a glyph */
    size_t glyph;       /* its index */
    Matrix matrix;      /* from the font's units to the page; paths are already there */
    const Image *image; /* if not NULL, it is drawn in place of the path, which is its box */
} Stroke;

typedef struct {
    Point size;
    ARRAY(Glyph) glyphs;
    ARRAY(Stroke) strokes;
} Picture;

/* Many faint marks add up, so an opacity keeps three digits however small it is. */
static inline int opacity_decimals(double opacity) {
    return (int)clamp(2 - floor(log10(opacity)), 3, 9);
}

/* Where a stroke's image lies. */
static inline Box stroke_image_box(const Stroke *stroke) {
    const Point *points = stroke->paths.items->points.items;
    return box_including((Box){points[0], points[0]}, points[6]);
}

bool pen_equal(const Pen *a, const Pen *b);

/* Gives it a dark ground, and the colours for that. */
void picture_darken(Pool *pool, Picture *picture);

/* Adds a stroke of another picture, moved by `m`, which may turn, mirror and scale evenly. */
void picture_take(Pool *pool, Picture *picture, const Picture *from, Stroke stroke, Matrix m);

#endif
