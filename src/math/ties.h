/* Arithmetic for the one place where a formula breaks, which no float need hit. A number within its
 * rounding noise of a tie is taken to be on it, so sin(pi) is 0 and sqrt(2)^2 is 2. The formula is
 * undefined if the user's code divides by zero or meets another pole; the library's may go on with
 * infinity, as acot does. Numbers travel as intervals of no width. */
#ifndef ODFMP_MATH_TIES_H
#define ODFMP_MATH_TIES_H

#include "math/jet.h"

/* Whether they differ by no more than rounding. */
bool ties_hold(Jet a, Jet b);

/* Moves a number onto zero, a whole number or a half, if it ties with one. */
Jet ties_snap(Jet a);

/* The result of a function, of which `enclosed` gives the noise. */
Jet ties_result(double value, Jet enclosed);

/* Whether the tangent has its pole there. */
bool ties_is_right_angle(Jet a);

#endif
