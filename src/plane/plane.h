/* The solutions of an equation or a condition in x and y, as polygons on the page that keep within
 * a small share of the tolerance. docs/plane.md says how, and what is guaranteed. */
#ifndef ODFMP_PLANE_PLANE_H
#define ODFMP_PLANE_PLANE_H

#include "plane/problem.h"

/* In operations on floats, for one curve or fill: a few seconds. */
enum { PLANE_WORK = 400000000 };

Answer plane_solve(Pool *pool, const PlaneProblem *problem);

/* On the page, where an overflow leaves the surface without a value, as far as a grid shows. */
Box plane_overflow(Pool *pool, const PlaneProblem *problem);

#endif
