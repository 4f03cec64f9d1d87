/* Unknowns that no longer move. Both functions are for after a step. */
#ifndef ODFMP_ODE_STALLS_H
#define ODFMP_ODE_STALLS_H

#include "ode/march.h"

/* Rounding puts an unknown exactly on an equilibrium that it only nears. Every grade then stays
 * there, although the true solution leaves once the equilibrium has repelled it long enough. This
 * finds that time, for the orbit's `sound`. */
void stalls_watch(March *march);

/* If a stiff solution has come to rest, takes it to the end in one step. */
void stalls_rest(March *march);

#endif
