/* Where two arcs meet. On an arc both coordinates are continuous and monotone. */
#ifndef ODFMP_SOLVE_GAP_H
#define ODFMP_SOLVE_GAP_H

#include "solve/subject.h"

typedef struct {
    Subject *subject;
    Spot ends[2]; /* t rises */
} MonotoneArc;

/* Holds the arc and its noise. */
Box arc_box(const MonotoneArc *arc);

/* Adds the meetings to the search. Both ends of a shared stretch are added too, with NaN for `at`,
 * so that they swallow the points that neighbouring arcs find there. */
void gap_close(MonotoneArc first, MonotoneArc second);

#endif
