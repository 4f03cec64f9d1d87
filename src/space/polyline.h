/* A fine polygon of the page, whose corners are not known, to a fitted path. */
#ifndef ODFMP_SPACE_POLYLINE_H
#define ODFMP_SPACE_POLYLINE_H

#include "fit/fit.h"

/* There are many such paths, so they get a digit less than a curve. */
FitOptions polyline_options(double tolerance);

/* Appends to the path, which must be empty or end at the first point. Returns the distance. */
double polyline_fit(Pool *pool, const Point *points, size_t count, FitOptions options, Path *path);

#endif
