#include "math/adjoint.h"

#include <string.h>

#include "math/special.h"

struct Adjoint {
    const Replay *replay;
    size_t first, count;
    bool *moves;             /* for each node: whether it depends on those arguments */
    double *weights;         /* likewise: the result's slope by it */
    const Instruction **run; /* those that move, in the order in which they have run */
    size_t length;
    bool branches; /* so that order differs from run to run */
};

/* Which of the wanted arguments the node is; at least `count` if none. */
static size_t argument_of(const Adjoint *adjoint, const TapeNode *node) {
    return node->op > OP_VARIABLE ? adjoint->count : (size_t)node->number - adjoint->first;
}

static bool moves(const Adjoint *adjoint, int node) {
    return node != NO_NODE && adjoint->moves[node];
}

Adjoint *adjoint_open(const Replay *replay, size_t first, size_t count) {
    const Tape *tape = replay->tape;
    Adjoint *adjoint = POOL_NEW(tape->pool, Adjoint, 1);
    *adjoint =
        (Adjoint){replay, first, count, .moves = POOL_NEW(tape->pool, bool, tape->nodes.count)};
    adjoint->weights = POOL_NEW(tape->pool, double, tape->nodes.count);
    adjoint->run = POOL_NEW(tape->pool, const Instruction *, replay->program->instructions.count);
    for (size_t i = 0; i < tape->nodes.count; i++) {
        const TapeNode *node = tape->nodes.items + i;
        adjoint->moves[i] = argument_of(adjoint, node) < count;
        for (int k = 0; k < MOST_OPERANDS; k++)
            adjoint->moves[i] |= moves(adjoint, node->operands[k]);
    }
    return adjoint;
}

static bool holds(const Adjoint *adjoint, const TapeNode *comparison) {
    return op_holds(comparison->op, adjoint->replay->values[comparison->operands[0]],
                    comparison->number);
}

static void retrace(Adjoint *adjoint, const Instruction *at, size_t count) {
    for (const Instruction *end = at + count; at < end; at += 1 + at->lengths[0] + at->lengths[1]) {
        if (op_is_if(at->node.op)) {
            adjoint->branches = true;
            bool first = holds(adjoint, &at->node);
            retrace(adjoint, at + 1 + (first ? 0 : at->lengths[0]), (size_t)at->lengths[!first]);
        }
        if (adjoint->moves[at->index])
            adjoint->run[adjoint->length++] = at;
    }
}

/* By one operand. Jets know that of every function. */
static double slope_by_jets(const Adjoint *adjoint, const TapeNode *node, int operand) {
    Jet jets[MOST_OPERANDS], result;
    for (int i = 0; i < MOST_OPERANDS; i++) {
        double value = adjoint->replay->values[node->operands[i]];
        jets[i] = i == operand ? jet_point(value) : jet_constant(value);
    }
    if (node_apply_jets(node, jets, &result) != ENCLOSED || result.flags)
        return NAN;
    return result.slope.low / 2 + result.slope.high / 2;
}

static double slope_by(const Adjoint *adjoint, const Instruction *instruction, int operand) {
    const TapeNode *node = &instruction->node;
    const double *values = adjoint->replay->values;
    double a = values[node->operands[0]], b = values[node->operands[1]];
    switch (node->op) {
    case OP_ADD:
        return 1;
    case OP_SUB:
        return operand ? -1 : 1;
    case OP_MUL:
        return operand ? a : b;
    case OP_DIV:
        return (operand ? -values[instruction->index] : 1) / b;
    case OP_POWER:
        return node->number == 2 ? 2 * a : node->number * special_power(a, node->number - 1);
    default:
        if (node->routine && node->routine->unary == exp)
            return values[instruction->index];
        return slope_by_jets(adjoint, node, operand);
    }
}

bool adjoint_slopes(Adjoint *adjoint, double *slopes) {
    const Replay *replay = adjoint->replay;
    double *weights = adjoint->weights;
    memset(slopes, 0, adjoint->count * sizeof *slopes);
    if (adjoint->branches || !adjoint->length) {
        adjoint->length = 0;
        retrace(adjoint, replay->program->instructions.items, replay->program->instructions.count);
    }
    weights[replay->node] = moves(adjoint, replay->node);
    bool finite = true;
    for (size_t step = adjoint->length; step--;) { /* leaves all weights 0 again */
        const Instruction *instruction = adjoint->run[step];
        const TapeNode *node = &instruction->node;
        double weight = weights[instruction->index];
        weights[instruction->index] = 0;
        finite = finite && isfinite(weight);
        if (weight == 0)
            continue;
        if (node->op <= OP_VARIABLE) {
            slopes[argument_of(adjoint, node)] += weight;
        } else if (op_is_if(node->op)) {
            int taken = node->operands[holds(adjoint, node) ? 1 : 2];
            if (moves(adjoint, taken))
                weights[taken] += weight;
        } else if (node->op > OP_STAIRS) {
            finite = false;
        } else {
            for (int i = 0; i < MOST_OPERANDS; i++)
                if (moves(adjoint, node->operands[i]))
                    weights[node->operands[i]] += weight * slope_by(adjoint, instruction, i);
        }
    }
    return finite;
}
