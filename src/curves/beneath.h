/* Data at or below zero has no place on a logarithmic axis. It is shown by a sign at the frame. */
#ifndef ODFMP_CURVES_BENEATH_H
#define ODFMP_CURVES_BENEATH_H

#include "draw/canvas.h"

/* Adds the signs for a list of points, its error bars and its band, and warns of them. */
void beneath_draw(Canvas *canvas, Curve *curve);

#endif
