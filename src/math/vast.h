/* Most overflow needs range, not digits. A vast number is a jet times e to the power of another,
 * so log(1 + exp(1000 x)) is enclosed as tightly as 1000 x is. */
#ifndef ODFMP_MATH_VAST_H
#define ODFMP_MATH_VAST_H

#include "math/jet.h"

typedef struct {
    Jet factor, power; /* neither is undefined throughout, and the power has no flags */
} Vast;

/* Products of a few numbers within this factor of 1 stay far inside the range of floats. */
#define VAST_SIZE 1e30

/* With a factor near 1 in size. */
Vast vast_balanced(Vast a);

/* It may overflow or underflow. */
Jet vast_to_jet(Vast a);

/* The `vast` forms of math/routine.h. Those from vast_exp on need an argument with no power. */
typedef bool VastForm(const Vast *arguments, Vast *result);

VastForm vast_add, vast_sub, vast_mul, vast_div, vast_negate, vast_abs, vast_pow, vast_sqrt,
    vast_hypot, vast_atan2, vast_log, vast_log1p, vast_log2, vast_log10, vast_exp, vast_expm1,
    vast_sinh, vast_cosh, vast_gamma, vast_erfc;

#endif
