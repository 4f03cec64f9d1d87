/* What this room needs of math/tape.h beyond what that has. */
#ifndef ODFMP_PLANE_FLOATS_H
#define ODFMP_PLANE_FLOATS_H

#include <fenv.h>
#include <string.h>

#include "math/special.h"
#include "math/tape.h"

enum { STRAIN_OVERFLOW = 1, STRAIN_UNDERFLOW = 2, POLES_PASS = 0 };

static inline unsigned tape_strain(Tape *tape) {
    unsigned strain = (fetestexcept(FE_OVERFLOW) ? 1U : 0) | (fetestexcept(FE_UNDERFLOW) ? 2U : 0);
    (void)tape;
    if (strain)
        feclearexcept(FE_OVERFLOW | FE_UNDERFLOW);
    return strain;
}

static inline unsigned node_strain(const TapeNode *node, const double *operands, double value) {
    (void)value;
    tape_strain(NULL);
    node_apply(node, operands);
    return tape_strain(NULL);
}

static inline const Routine *routine_named(const char *name) {
    static const Routine rows[] = {
        {"sin", 1, sin, jet_sin, .domain = {-INFINITY, INFINITY}},
        {"cos", 1, cos, jet_cos, .domain = {-INFINITY, INFINITY}},
        {"exp", 1, exp, jet_exp, .domain = {-INFINITY, INFINITY}},
        {"ln", 1, log, jet_log, .domain = {0, INFINITY}},
        {"lgamma", 1, special_lgamma, jet_lgamma, .domain = {-INFINITY, INFINITY}}};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (strcmp(rows[i].name, name) == 0)
            return rows + i;
    return NULL;
}

static inline int tape_call(Tape *tape, const Routine *routine, const int *operands, int poles) {
    (void)poles;
    return tape_add(tape, (TapeNode){.op = routine ? OP_CALL : OP_ABS,
                                     .operands = {operands[0], NO_NODE, NO_NODE},
                                     .routine = routine});
}

static inline Tape *tape_copy(Pool *pool, const Tape *tape) {
    Tape *copy = tape_open(pool);
    copy->cautious = tape->cautious;
    for (size_t i = 0; i < tape->nodes.count; i++)
        tape_add(copy, tape->nodes.items[i]);
    return copy;
}

#endif
