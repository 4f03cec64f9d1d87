/* Error bars and bands: distances below and above each point of a list. */
#ifndef ODFMP_CURVES_SPREAD_H
#define ODFMP_CURVES_SPREAD_H

#include "draw/canvas.h"
#include "plot/frame.h"

/* Reports a distance below zero. Returns false. */
bool spread_refuse(Diag *diag, Place place, Spread spread, Interval distances);

/* Evaluates the spec's formulas of x, y and row, unless a table has given the distances. */
bool spread_evaluate(const Plot *plot, Series *series);

/* Of points by angle and radius: the series with its points at the inner (0) or outer (1) ends. */
Series spread_radial_ends(Pool *pool, const Series *series, Spread spread, int side);

void spread_reach(Framing *framing, const Series *series);

void spread_draw_bars(Canvas *canvas, Curve *curve);

/* Adds the band between two edges, each of which is as a curve's trace, with the same gaps. */
void spread_draw_band(Canvas *canvas, Curve *curve, const Samples edges[2]);

/* Closes the outlines of a band, and adds them to the sketch and to the report. Returns whether
 * there are any. */
bool spread_add_band(Canvas *canvas, Curve *curve, Paths outlines);

/* Their part of the picture in the legend. */
void spread_sample(Canvas *canvas, const Curve *curve, Shapes *sample);

#endif
