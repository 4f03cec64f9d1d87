#include "trace/abreast.h"

#include <float.h>
#include <string.h>

#include "math/program.h"

/* More would no longer fit in the processor's cache. */
enum { MOST_NODES = 4000 };

/* Whether floats have held in the lanes that are `active`, which has a bit for each. A sum need not
 * be asked: it cannot underflow, and an overflow shows later. */
static bool is_sound(Lanes *values, const Instruction *at, unsigned active) {
    const double *result = values[at->index];
    const int *operands = at->node.operands;
    for (int k = 0; k < PANEL_NODES; k++)
        if (!(fabs(result[k]) >= DBL_MIN && fabs(result[k]) <= DBL_MAX) && (active >> k & 1) &&
            (result[k] != 0 || !isfinite(values[operands[0]][k] + values[operands[1]][k]) ||
             node_strain(&at->node, (double[]){values[operands[0]][k], values[operands[1]][k]}, 0)))
            return false;
    return true;
}

#define EACH_LANE(value)                                                                           \
    for (int k = 0; k < PANEL_NODES; k++)                                                          \
    result[k] = (value)

static void apply(const TapeNode *node, const double *a, const double *b, double *restrict result) {
    if (node->op == OP_ADD)
        EACH_LANE(a[k] + b[k]);
    else if (node->op == OP_SUB)
        EACH_LANE(a[k] - b[k]);
    else if (node->op == OP_MUL)
        EACH_LANE(a[k] * b[k]);
    else if (node->op == OP_DIV)
        EACH_LANE(a[k] / b[k]);
    else if (node->routine && node->routine->unary)
        EACH_LANE(node->routine->unary(a[k]));
    else
        EACH_LANE(node_apply(node, (double[]){a[k], b[k]}));
}

static bool run(Lanes *values, const Instruction *at, int count, unsigned active) {
    for (const Instruction *end = at + count; at < end; at += 1 + at->lengths[0] + at->lengths[1]) {
        const TapeNode *node = &at->node;
        const double *a = values[node->operands[0]];
        double *result = values[at->index];
        if (op_is_if(node->op)) {
            unsigned holds = 0;
            for (int k = 0; k < PANEL_NODES; k++)
                holds |= (unsigned)op_holds(node->op, a[k], node->number) << k;
            unsigned first = active & holds, second = active & ~holds;
            if ((first && !run(values, at + 1, at->lengths[0], first)) ||
                (second && !run(values, at + 1 + at->lengths[0], at->lengths[1], second)))
                return false;
            EACH_LANE(values[node->operands[holds >> k & 1 ? 1 : 2]][k]);
        } else if (node->op > OP_STAIRS ||
                   (node->routine && (node->routine->general || node->routine->divides))) {
            return false;
        } else if (node->op != OP_X) {
            apply(node, a, values[node->operands[1]], result);
            if (node->op > OP_SUB && !is_sound(values, at, active))
                return false;
        }
    }
    return true;
}

bool abreast_run(Pool *pool, Abreast *abreast, const Replay *replay, const Lanes arguments,
                 Lanes results) {
    const Tape *tape = replay->tape;
    if (tape->nodes.count > MOST_NODES)
        return false;
    if (abreast->replay != replay) {
        *abreast = (Abreast){replay, POOL_NEW(pool, Lanes, tape->nodes.count + 1)};
        for (size_t i = 0; i < tape->nodes.count; i++)
            for (int k = 0; k < PANEL_NODES; k++)
                abreast->room[i + 1][k] = tape->nodes.items[i].value;
    }
    Lanes *values = abreast->room - NO_NODE;
    memcpy(values[NODE_X], arguments, sizeof(Lanes));
    bool ran = run(values, replay->program->instructions.items,
                   (int)replay->program->instructions.count, (1U << PANEL_NODES) - 1);
    for (int k = 0; k < PANEL_NODES; k++)
        ran &= isfinite(results[k] = values[replay->node][k]);
    return ran;
}
