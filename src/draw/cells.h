/* Values on a grid, as coloured cells that are crisp and show no seams. */
#ifndef ODFMP_DRAW_CELLS_H
#define ODFMP_DRAW_CELLS_H

#include "draw/canvas.h"
#include "scene/colors.h"

/* In the plot's units. */
typedef struct {
    Numbers places[2]; /* of the columns and of the rows, rising */
    Numbers edges[2];  /* between and around them: one more */
    double *values;    /* row by row; NaN where one is missing */
} Cells;

static inline double cells_value(const Cells *cells, size_t column, size_t row) {
    return cells->values[row * cells->places[0].count + column];
}

/* The last of the rising numbers that is no greater than the value; or the first. */
size_t cells_index(Numbers rising, double value);

/* Those in the window, in the colours of the curve's axis. */
void cells_draw(Canvas *canvas, Curve *curve, const Cells *cells);

/* With the axis's palette; its shades are yet to be filled in. */
Image *cells_image(Pool *pool, const ColorAxis *axis, Box box, size_t columns, size_t rows);
void cells_add_image(Canvas *canvas, const Curve *curve, const Image *image);

/* The picture in the legend of what covers an area with the colours of an axis. */
Shapes cells_sample(Canvas *canvas, const Curve *curve);

#endif
