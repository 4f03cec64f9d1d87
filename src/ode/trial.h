/* A step stands if its errors are small and the enclosure of the slopes along it is calm: it shows
 * no branch, jump or pole, and no bend out of proportion to their range, which is how a pulse
 * between the samples shows. */
#ifndef ODFMP_ODE_TRIAL_H
#define ODFMP_ODE_TRIAL_H

#include "ode/march.h"

/* The error between the ends of a step does not build up, so it may be this much larger. */
#define INTERPOLATION 100.0

/* The error that the march's trial may leave in an unknown. */
double trial_allowance(const March *march, size_t i);

/* Also measures the rounding of the slopes. */
bool trial_is_calm(March *march);

/* After that: the worst share of its allowance and its rounding that an error takes. */
double trial_excess(March *march);

#endif
