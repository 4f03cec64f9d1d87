/* The values that colours and contour lines must span, and round levels among them. */
#ifndef ODFMP_PLOT_LEVELS_H
#define ODFMP_PLOT_LEVELS_H

#include "plane/problem.h"

/* What one curve or field asks of its colour axis. */
typedef struct Shading {
    bool log;       /* of the axis, so that only values above zero count for `shown` */
    Interval shown; /* its values, but for the far ends of poles; may be empty */
    Interval whole; /* all of them */
    bool exact;     /* they are data, each of which a logarithmic axis should account for */
    bool banded;    /* it paints bands between levels: */
    Numbers levels; /* these, or else */
    double wanted;  /* about so many round ones */
} Shading;

/* Takes in the values of a list. */
void shading_include(Shading *shading, const double *values, size_t count);

/* Takes in those of a surface in the view, as samples show them. */
void levels_shade(Pool *pool, Surface surface, const View *view, Shading *shading);

/* Round values strictly inside the range, as near to `wanted` as can be: multiples of one step, or
 * with `log` about even on such a scale. */
Numbers levels_round(Pool *pool, Interval range, double wanted, bool log);

/* At a point of the page, or the nearest one in the view. */
double surface_value(Surface surface, const View *view, Point page);

/* A point of the page, from the kth number of solve_scatter and the next. */
Point view_scattered(const View *view, unsigned long k);

#endif
