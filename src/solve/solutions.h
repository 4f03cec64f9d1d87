/* What a search finds, in the plot's units. */
#ifndef ODFMP_SOLVE_SOLUTIONS_H
#define ODFMP_SOLVE_SOLUTIONS_H

#include "math/interval.h"

enum { MOST_SOLUTIONS = 10000 };

typedef struct {
    double t; /* of a crossing: on either curve */
    Point at;
    Box blur; /* what cannot be told from it */
} Solution;

typedef struct {
    ARRAY(Solution) points; /* by x, then y */
    Interval shared[2];     /* x and y of whole stretches that are solutions; or empty */
    Interval doubted[2];    /* x and y of the places where points may be missing; or empty */
} Solutions;

#define SOLUTIONS_NONE                                                                             \
    ((Solutions){{0}, {INTERVAL_NONE, INTERVAL_NONE}, {INTERVAL_NONE, INTERVAL_NONE}})

#endif
