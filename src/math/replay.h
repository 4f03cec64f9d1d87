/* Runs a program on floats. */
#ifndef ODFMP_MATH_REPLAY_H
#define ODFMP_MATH_REPLAY_H

#include "math/program.h"

/* An error below this is none. */
#define FAINTEST 1e-290

/* Leaves the values of its nodes in the replay, and adds to what that has met. */
void replay_floats(Replay *replay, const Instruction *instructions, size_t count);

/* Whether the latest run may have lost that node's value to overflow or underflow. */
static inline bool replay_has_lost(const Replay *replay, int node) {
    return (replay->met & MET_LOSS) ||
           ((replay->met & STRAINS) && !(replay->losses[node] <= FAINTEST));
}

/* One run of the whole program. What it has met includes any loss of the value. */
double replay_value(Replay *replay, const double *arguments);

/* The rounding error of such a run, from others in which each result is moved in its last digits;
 * not finite if it is not known. Jets count an error once for each way to the result, even where
 * those ways cancel, as they do in Newton's method or an iteration of r*v*(1 - v). */
double replay_noise(Replay *replay, const double *arguments);

/* After that: the value and its noise from vast numbers, for `count` arguments. False if it needs
 * more digits; beyond the range of floats it is infinite or next to 0. */
bool replay_mend(Replay *replay, size_t count, Jet *value);

#endif
