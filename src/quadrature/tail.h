/* Improper integrals: toward infinity, or toward a point at which the integrand is singular. */
#ifndef ODFMP_QUADRATURE_TAIL_H
#define ODFMP_QUADRATURE_TAIL_H

#include "quadrature/cells.h"

typedef struct {
    double origin;
    double start;   /* the tail begins at origin + start, on either side */
    bool outward;   /* and runs away from the origin, or else to it */
    Summation over; /* integrates a finite stretch of it */
} Tail;

Sum tail_sum(Quadrature *q, Tail tail);

#endif
