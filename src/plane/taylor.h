/* Bounds by Taylor's theorem, whose excess shrinks with the square of the box. */
#ifndef ODFMP_PLANE_TAYLOR_H
#define ODFMP_PLANE_TAYLOR_H

#include "plane/chart.h"

/* Finds a node's bends and noise on a box, narrows the slopes, and gives a bound on its value. That
 * costs least right after the box was bounded. */
Interval taylor_bound(Chart *chart, int node, Box box, Interval slopes[2], Bends *found,
                      double *noise);

#endif
