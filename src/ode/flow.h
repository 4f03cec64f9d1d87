/* Solves an initial value problem, with no step size or method to choose. Errors are held small
 * relative to each unknown, so one solution serves any window. How they build up shows only when
 * two grades are compared. */
#ifndef ODFMP_ODE_FLOW_H
#define ODFMP_ODE_FLOW_H

#include "ode/march.h"

/* Each grade is finer than the one before, and takes other steps. */
enum { FLOW_GRADES = 4 };

/* From the start to both ends of `span`, as far as the solution exists. */
Orbit flow_solve(Pool *pool, const OdeProblem *problem, Interval span, int grade);

#endif
