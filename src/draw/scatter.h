/* Markers whose colour or area tells a value. */
#ifndef ODFMP_DRAW_SCATTER_H
#define ODFMP_DRAW_SCATTER_H

#include "draw/canvas.h"

/* For a list of points that has such values. Returns how many markers show. */
size_t scatter_add_markers(Canvas *canvas, const Curve *curve);

/* Adds entries to the legend that explain the areas of the plot's markers. */
void scatter_add_keys(Canvas *canvas);

#endif
