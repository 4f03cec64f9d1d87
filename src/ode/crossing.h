/* What a solution does where floats resolve no shorter step. It ends at a pole in time, or if its
 * slope has been growing without bound. Otherwise it crosses a jump, or slides along it. */
#ifndef ODFMP_ODE_CROSSING_H
#define ODFMP_ODE_CROSSING_H

#include "ode/march.h"

/* Steps over what floats cannot resolve. False if the solution ends here. */
bool crossing_take(March *march);

/* Follows a jump for as long as it holds the solution. False if none does. */
bool crossing_slide(March *march);

/* Whether it is the time, and not the unknowns, that has driven the runaway's slope up. */
bool crossing_is_driven(const March *march);

/* Whether an unknown has just turned back at 0/0, or nearer to it than its error can tell. The
 * latest step began at `before`. */
bool crossing_has_bounced(const March *march, const Phase *before);

/* Whether it has turned upright as near to 0/0. */
bool crossing_ends_at_fork(const March *march);

#endif
