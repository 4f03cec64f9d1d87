/* Unknowns that sink below the range of floats, and later come back. So far down, equations are
 * linear in them: a multiple of them obeys the same equations, and the others do not feel them. So
 * they are marched on as a multiple, with an exponent of their own. That is tested at every step,
 * and where it fails they get their true values again. */
#ifndef ODFMP_ODE_DEPTHS_H
#define ODFMP_ODE_DEPTHS_H

#include "ode/march.h"

/* After each step: lifts those of `march->returning` that near underflow, with any that they
 * depend on, and lowers those that have risen. */
void depths_adjust(March *march);

#endif
