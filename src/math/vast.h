/* Most overflow needs range, not digits. A vast number is a jet times e to the power of another,
 * so log(1 + exp(1000 x)) is enclosed as tightly as 1000 x is. */
#ifndef ODFMP_MATH_VAST_H
#define ODFMP_MATH_VAST_H

#include "math/routine.h"

typedef struct {
    Jet factor, power; /* neither is undefined throughout, and the power has no flags */
} Vast;

/* Products of a few numbers within this factor of 1 stay far inside the range of floats. */
#define VAST_SIZE 1e30

static inline bool vast_is_extreme(const Jet *jet) {
    return interval_most(jet->value) > VAST_SIZE || interval_most(jet->value) < 1 / VAST_SIZE;
}

static inline bool vast_has_power(const Vast *a) {
    return a->power.value.low != 0 || !jet_is_constant(a->power);
}

/* It may overflow or underflow. */
Jet vast_to_jet(Vast a);

/* Balances the arguments. False where the routine has nothing to add to its jets. */
bool vast_apply(const Routine *routine, Vast *arguments, Vast *result);

#endif
