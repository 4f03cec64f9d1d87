/* What goes with a fitted curve. */
#ifndef ODFMP_DRAW_DECORATE_H
#define ODFMP_DRAW_DECORATE_H

#include "draw/canvas.h"

/* Adds its strokes and bands to the sketch, with markers, arrows, dots and asymptotes.
 * Notes in the curve whether anything of it shows. */
void curve_decorate(Canvas *canvas, Curve *curve);

/* Its picture in the legend: a line with its marker. */
Shapes curve_sample(Canvas *canvas, const Curve *curve);

/* Adds the picture in the legend of an area; or with a stroke, of its edge. */
void sample_add_patch(Canvas *canvas, Shapes *sample, Role role, const char *about, Paint paint);

#endif
