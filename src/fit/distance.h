/* The check that every segment must pass: the paper's Algorithm M, in both directions. */
#ifndef ODFMP_FIT_DISTANCE_H
#define ODFMP_FIT_DISTANCE_H

#include "fit/track.h"

/* An upper bound on the distance from any point of the cubic to the track between two positions,
 * and from any point of that stretch to the cubic. The two are matched in order, so a loop or a
 * backtrack counts even if it stays near the curve. For a close fit the bound is within 1% of the
 * tolerance of the true distance. Returns early with some value above `give_up`. */
double distance_bound(const Track *track, const Cubic *cubic, double from, double to,
                      double give_up);

#endif
