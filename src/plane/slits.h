/* The lines and points that a condition leaves out, although it holds all around them. */
#ifndef ODFMP_PLANE_SLITS_H
#define ODFMP_PLANE_SLITS_H

#include "plane/problem.h"

/* Gives them as the strands and dots of an answer. They are sought where a comparison ties, and
 * where a divisor or the argument of a logarithm is zero, or a tangent has a pole. Without a tape
 * there are none. `plain` is that of the region's answer. */
Answer slits_find(Pool *pool, const PlaneProblem *region, bool plain);

#endif
