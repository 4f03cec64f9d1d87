/* Runs a program on jets. */
#ifndef ODFMP_MATH_ENCLOSE_H
#define ODFMP_MATH_ENCLOSE_H

#include "math/program.h"

/* In operations on jets: the work of a higher function, and what vast numbers add to any. */
enum { HIGHER_WORK = 24, VAST_WORK = 2 };

void slot_set(Replay *replay, int node, Jet jet);

/* Completes a slot whose jet has been computed. `fades` if it can underflow there. */
void slot_review(Replay *replay, Slot *slot, bool fades);

/* Its jet, within the range of floats. */
Jet slot_jet(Replay *replay, int node);

/* One node from OP_ADD to OP_STAIRS, whose operands have their slots. */
Enclosure replay_operation(Replay *replay, const TapeNode *node, int index);

/* Sets whether the comparison holds, if the guard's slot decides that. */
Enclosure replay_compare(Replay *replay, Op comparison, int guard, double level, bool *holds);

/* Adds to what the replay has met. */
Enclosure replay_instructions(Replay *replay, const Instruction *instructions, size_t count);

/* One run of its whole program, on its `jets` and as its flags say. */
Enclosure replay_jets(Replay *replay, Jet *result);

/* Likewise, and again on vast numbers where those may do better. */
Enclosure replay_enclose(Replay *replay, Jet *result);

#endif
