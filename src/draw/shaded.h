/* Lines, arrowheads and bars whose colour tells a value. Their paths are cut where the shade
 * changes, so they keep their fit. */
#ifndef ODFMP_DRAW_SHADED_H
#define ODFMP_DRAW_SHADED_H

#include "draw/canvas.h"

/* Gives the lines, arrowheads and bars of a curve or a field their colours. `first` is the index of
 * its first shape in the sketch. False after an error. */
bool shaded_color_curve(Canvas *canvas, const Curve *curve, size_t first);
void shaded_color_field(Canvas *canvas, const Item *field, size_t first);

#endif
