/* How far two solutions of one problem drift apart on the page. That estimates the error which has
 * built up in the coarser, and so bounds that of the finer. */
#ifndef ODFMP_CURVES_DRIFT_H
#define ODFMP_CURVES_DRIFT_H

#include "curves/system.h"

/* The times around the start within which the two keep within `allowed` of each other, wherever
 * either shows for a time in `domain`. An end is infinite if they never part on that side. */
Interval drift_agreement(const Portrait *portrait, const Orbit *first, const Orbit *second,
                         const View *view, Interval domain, double allowed);

#endif
