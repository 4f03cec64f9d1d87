/* Only the sign of an equation matters, so it may be divided by anything positive. Each node that
 * leaves the range of floats is written as a factor times e to a power, and the terms of a sum
 * get a common power. Near its solutions, exp(x) - exp(y) becomes 1 - exp(y - x). */
#ifndef ODFMP_PLANE_SCALING_H
#define ODFMP_PLANE_SCALING_H

#include "math/tape.h"

/* The node's factor. A function is scaled if it is far from 1 in size at one of the places. */
int scaling_apply(Tape *tape, int node, Points places);

#endif
