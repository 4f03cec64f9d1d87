/* Where to cut off a coordinate that runs away to a pole. docs/ranges.md has the rule. */
#ifndef ODFMP_WINDOW_CUTOFF_H
#define ODFMP_WINDOW_CUTOFF_H

#include "window/landmarks.h"

typedef struct {
    Interval worth; /* the levels worth showing */
    Interval kept;  /* the part of them that holds the turns and a piece of each branch */
    bool turning;   /* wells or peaks give the curve a height of its own */
} Cutoff;

/* `fixed` has the true extreme at an end that is shown whole, and is infinite at an end to be cut.
 * Steep landmarks toward such an end count as poles if `steep`. */
Cutoff cutoff_choose(const CoarseTrace *coarse, const Landmarks *landmarks, Interval fixed,
                     bool steep);

#endif
