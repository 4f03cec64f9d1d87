/* The ends of a curve's pieces: the limits that it tends to, and the values that it takes. */
#ifndef ODFMP_SOLVE_ENDS_H
#define ODFMP_SOLVE_ENDS_H

#include "solve/subject.h"

/* Adds the dots of an interruption: a jump, a hole, a gap or a lone value, from the last parameter
 * before it to the first after it. There are none where the curve just goes on, or where it ends
 * with its domain. */
void ends_add(Pool *pool, const Function *function, Interval interruption, Dots *dots);

/* Adds those of the holes and lone values that no float shows, as of tan(x)*cos(x) at pi/2. `known`
 * are the interruptions that have been added. */
void ends_add_ties(Pool *pool, const Function *function, Intervals known, Dots *dots);

/* The value at the place that an interruption stands for. Returns whether ties have decided it:
 * whether exact arithmetic gives another value than floats do, or none. */
bool ends_read_place(Subject *subject, Interval place, Spot *value);

/* The number in [low, high] that a formula most likely names. */
double ends_place(double low, double high);

/* Whether a piece stops short of its end only by rounding, as sqrt(0.01 - x^2) does of 0.1.
 * `inward` is +1 if the piece lies above t, and -1 if below. */
bool ends_is_rounded(Subject *subject, double t, double inward);

#endif
