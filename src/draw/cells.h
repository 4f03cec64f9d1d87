/* Values on a grid, as coloured cells that are crisp and show no seams. */
#ifndef ODFMP_DRAW_CELLS_H
#define ODFMP_DRAW_CELLS_H

#include "draw/canvas.h"
#include "plane/lattice.h"
#include "scene/colors.h"

/* Those in the window, in the colours of the curve's axis. */
void cells_draw(Canvas *canvas, Curve *curve, const Lattice *cells);

Color cells_color(const ColorAxis *axis, double value);

/* With the axis's palette; its shades are yet to be filled in. */
Image *cells_image(Pool *pool, const ColorAxis *axis, Box box, size_t columns, size_t rows);
void cells_add_image(Canvas *canvas, const Curve *curve, const Image *image);

/* The picture in the legend of what covers an area with the colours of an axis. */
Shapes cells_sample(Canvas *canvas, const Curve *curve);

#endif
