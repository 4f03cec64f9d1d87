/* What the kinds share that are lists of points. */
#ifndef ODFMP_CURVES_LISTED_H
#define ODFMP_CURVES_LISTED_H

#include "draw/canvas.h"
#include "plot/frame.h"

/* Evaluates the spec's `points` or `bezier` into the series's points. */
bool listed_evaluate(const Plot *plot, Series *series);

/* Once the series has its points: its error bars and band, and the limits on them. */
bool listed_complete(const Plot *plot, Series *series);

/* The methods of such a kind. The curve's parameter is the index of a point. A line is straight on
 * the page; a smooth graph is a monotone cubic between any two points, and any other smooth curve
 * is that of curves/spline.h; a step keeps its value up to the next point. */
void listed_reach(Framing *framing, Series *series);
bool listed_draw(Canvas *canvas, Curve *curve);
void listed_trace(Canvas *canvas, Curve *curve); /* the first part of that, which adds no ink */
const char *listed_absence(Canvas *canvas, const Curve *curve);
Shapes listed_sample(Canvas *canvas, const Curve *curve);

#endif
