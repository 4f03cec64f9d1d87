/* Which times of a solution are worth a place in the window, before there is one. */
#ifndef ODFMP_CURVES_OUTLOOK_H
#define ODFMP_CURVES_OUTLOOK_H

#include "curves/system.h"

/* For a logarithmic axis, which cannot reach zero: a power of ten, below `end`, at which a graph
 * has hardly left its value at zero. NaN if it has no value there. `log` is of its y axis. */
double outlook_onset(const Portrait *portrait, const Orbit *orbit, double end, bool log);

/* What dies away after the start is huge before it. */
bool outlook_is_dwarfed_by_past(const Portrait *portrait, const Orbit *orbit, Interval domain);

/* The domain, less any end in which the two solutions part and the finer runs far from all that
 * they agree on. `logs` are of the axes. */
Interval outlook_credible(const Portrait *portrait, const Orbit *finer, const Orbit *coarser,
                          Interval domain, const bool logs[2]);

/* The domain, less the whole rounds in which a trajectory only repeats itself. */
Interval outlook_first_rounds(const Portrait *portrait, const Orbit *orbit, Interval domain);

#endif
