/* Numbers that are printed on bars and in cells. */
#ifndef ODFMP_CURVES_VALUES_H
#define ODFMP_CURVES_VALUES_H

#include "draw/canvas.h"
#include "plot/frame.h"

/* Of one curve. More cannot be read on a page. */
enum { MOST_VALUES = 1000 };

/* A label for each number, in the curve's format; one that is not finite gets none. By default all
 * have the decimals that give the greatest three digits, or as few as show them exactly. NULL after
 * an error. */
Label *values_label(const Plot *plot, const Series *series, Numbers numbers, bool percent);

/* Those of bars stand beyond their tips and error bars; those of a stack lie within. */
void values_reach(Framing *framing, const Series *series);
bool values_draw(Canvas *canvas, const Curve *curve);

#endif
