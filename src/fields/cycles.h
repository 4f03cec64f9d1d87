/* Closed streamlines. */
#ifndef ODFMP_FIELDS_CYCLES_H
#define ODFMP_FIELDS_CYCLES_H

#include "fields/walk.h"

/* A point with its heading, and the line across it. */
typedef struct {
    Point at, heading;
} Gate;

/* How far beside the gate's point the edge from a to b passes through it, forward; or NaN. */
double gate_miss(Gate gate, Point a, Point b);

/* Follows the field, or goes against it, in search of a closed line that draws others to it. If
 * there is one, `at` moves onto it. */
bool cycle_find(StreamWalk *walk, double way, Point *at);

#endif
