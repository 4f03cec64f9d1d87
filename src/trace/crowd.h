/* Laps that lie far closer together than the tolerance, as those of a tight spiral, make one patch
 * of ink, and a few of them make the same. */
#ifndef ODFMP_TRACE_CROWD_H
#define ODFMP_TRACE_CROWD_H

#include "math/piece.h"

/* What is left out lies within this share of the tolerance of what stays. */
#define CROWD_SLACK 0.45

/* Leaves out the stretches that earlier ones cover. False, and nothing changes, unless they are
 * most of the curve. */
bool crowd_thin(Pool *pool, double tolerance, Samples *samples);

#endif
