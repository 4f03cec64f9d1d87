/* An iteration such as v = r*v*(1 - v) uses each value twice, and jets forget that both uses are
 * one number, so their widths grow by a factor in every step. A step is therefore enclosed again,
 * as a function of the value before it, by the chain rule. */
#ifndef ODFMP_MATH_CHAIN_H
#define ODFMP_MATH_CHAIN_H

#include "math/program.h"

/* Narrows the slot of an instruction that ends a step, and has just run. */
void chain_narrow(Replay *replay, const Instruction *last);

#endif
