/* From the extent of what is drawn to the range of an axis. */
#ifndef ODFMP_PLOT_RANGE_H
#define ODFMP_PLOT_RANGE_H

#include "scene/frame.h"
#include "scene/steps.h"

typedef struct {
    Interval data; /* in the plot's units */
    EndKind ends[2];
    Interval kept;    /* the part of the data that a cut end must leave in view, with air */
    Interval bounded; /* the part that belongs to curves without a pole */
    double noise;     /* a smaller width is no width */
    bool log, pi;
    bool binary;   /* the base of the logarithm is 2 */
    double step;   /* given by the user, or 0 */
    double wanted; /* number of ticks */
} RangeWish;

/* `step` receives the step that the ends were chosen for, or 0. */
Interval range_choose(RangeWish wish, double *step);

#endif
