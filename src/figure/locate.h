/* Points of interest on traced curves. The trace brackets each one; the curve itself, not its fit,
 * then gives the position. All points are on the page. */
#ifndef ODFMP_FIGURE_LOCATE_H
#define ODFMP_FIGURE_LOCATE_H

#include "figure/plot.h"

/* Where the curve meets or touches the line on which `axis` has the page coordinate `level`. */
Points locate_level(Pool *pool, const Series *series, int axis, double level);

/* The local extrema of the coordinate on `axis`, without the curve's ends. */
Points locate_extrema(Pool *pool, const Series *series, int axis);

Points locate_crossings(Pool *pool, const Series *first, const Series *second);

/* The parameter at which a graph has that page coordinate on its own axis; NaN if it has not. */
double locate_parameter(const Series *series, double page);

/* The direction at t; zero where the curve has none, as at a corner. */
Point locate_tangent(const Series *series, double t);

#endif
