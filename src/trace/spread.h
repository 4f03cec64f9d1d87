/* Bounds a program over a disc in the complex plane. The bound is crude, but a finite one proves
 * that the function is analytic there, and so that polynomials converge to it fast. */
#ifndef ODFMP_TRACE_SPREAD_H
#define ODFMP_TRACE_SPREAD_H

#include "math/tape.h"

typedef struct {
    double centre, radius;
} Spread;

/* Holds all values over the argument's disc. The radius is not finite if the program may branch or
 * have a singular point there, or calls a function that is not known here. */
Spread spread_of(Pool *pool, const Replay *replay, Spread argument);

#endif
