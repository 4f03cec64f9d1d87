#include "plane/scaling.h"

#include "plane/nodes.h"

/* Products of a few numbers within this factor of 1 stay in range. */
static const double LARGE = 1e50;

/* A sum's factor has a kink where one power leads by this. At 0 that would lie along many curves.
 */
static const double MOST_LEAD = 7.3;

/* The gamma function is scaled from this argument on. */
static const double LARGE_GAMMA = 30;

typedef struct {
    int factor, power; /* the power is NO_NODE if the factor is the node's own value */
} Scaled;

static int multiple(Tape *tape, double times, int node) {
    return tape_binary(tape, OP_MUL, tape_number(tape, times), node);
}

static int power_of(Tape *tape, Scaled a) {
    return a.power == NO_NODE ? tape_number(tape, 0) : a.power;
}

static int unscaled(Tape *tape, Scaled a) {
    return a.power == NO_NODE
               ? a.factor
               : tape_binary(tape, OP_MUL, a.factor, nodes_call(tape, "exp", a.power));
}

/* The node's operation on other operands. */
static int applied(Tape *tape, TapeNode node, int a, int b) {
    node.operands[0] = a;
    node.operands[1] = b;
    return tape_add(tape, node);
}

/* Gives both one power: that of the longer formula, until the other's is MOST_LEAD above it. */
static void align(Tape *tape, Scaled pair[2]) {
    if (pair[0].power == pair[1].power)
        return;
    const TapeNode *nodes = tape->nodes.items;
    bool swap = nodes[pair[1].factor].depth > nodes[pair[0].factor].depth;
    Scaled *first = pair + swap, *second = pair + !swap;
    int own = power_of(tape, *first), other = power_of(tape, *second),
        most = tape_number(tape, MOST_LEAD), lead = tape_binary(tape, OP_SUB, other, own);
    first->power =
        tape_binary(tape, OP_MIN, tape_binary(tape, OP_SUB, most, lead), tape_number(tape, 0));
    second->power = tape_binary(tape, OP_MIN, lead, most);
    int common = tape_binary(tape, OP_MAX, own, tape_binary(tape, OP_SUB, other, most));
    for (int i = 0; i < 2; i++)
        pair[i] = (Scaled){unscaled(tape, pair[i]), common};
}

static Scaled sum_of(Tape *tape, Op op, Scaled a, Scaled b) {
    Scaled pair[] = {a, b};
    align(tape, pair);
    return (Scaled){tape_binary(tape, op, pair[0].factor, pair[1].factor), pair[0].power};
}

/* Of operands that have no power. Its factor is NO_NODE if the function has no such form. */
static Scaled of_growth(Tape *tape, TapeNode node, int a, int b) {
    int one = tape_number(tape, 1), half = tape_number(tape, 0.5);
    double n = node.number;
    if (node.op == OP_POWER && n != floor(n))
        return (Scaled){one, multiple(tape, n, nodes_call(tape, "ln", a))};
    if (node.op == OP_POWER && fabs(n) > 8) { /* lower powers overflow only with their bases */
        bool odd = fmod(n, 2) != 0;
        int size = nodes_call(tape, "ln", nodes_call(tape, "abs", a));
        return (Scaled){odd ? a : one, multiple(tape, n - odd, size)};
    }
    if (node_is_named(&node, "exp"))
        return (Scaled){one, a};
    if (node_is_named(&node, "expm1"))
        return sum_of(tape, OP_SUB, (Scaled){one, a}, (Scaled){one, NO_NODE});
    if (node_is_named(&node, "sinh") || node_is_named(&node, "cosh"))
        return sum_of(tape, node_is_named(&node, "sinh") ? OP_SUB : OP_ADD, (Scaled){half, a},
                      (Scaled){half, multiple(tape, -1, a)});
    if (node.routine == routine_of(OP_POWER))
        return (Scaled){one, tape_binary(tape, OP_MUL, b, nodes_call(tape, "ln", a))};
    if (!node_is_named(&node, "gamma"))
        return (Scaled){NO_NODE, NO_NODE};
    int limit = tape_number(tape, LARGE_GAMMA);
    return (Scaled){applied(tape, node, tape_binary(tape, OP_MIN, a, limit), NO_NODE),
                    tape_binary(tape, OP_SUB,
                                nodes_call(tape, "lgamma", tape_binary(tape, OP_MAX, a, limit)),
                                nodes_call(tape, "lgamma", limit))};
}

/* Of operands of which one has a power. Its factor is NO_NODE if the operation takes none. */
static Scaled of_scaled(Tape *tape, TapeNode node, Scaled a, Scaled b) {
    Scaled pair[] = {a, b};
    if (node.op == OP_MUL || node.op == OP_DIV)
        return (Scaled){applied(tape, node, a.factor, b.factor),
                        tape_binary(tape, node.op == OP_MUL ? OP_ADD : OP_SUB, power_of(tape, a),
                                    power_of(tape, b))};
    if (node.op == OP_ADD || node.op == OP_SUB || node.op == OP_MAX || node.op == OP_MIN ||
        node.op == OP_ATAN2 || node_is_named(&node, "hypot")) {
        align(tape, pair);
        return (Scaled){applied(tape, node, pair[0].factor, pair[1].factor),
                        node.op == OP_ATAN2 ? NO_NODE : pair[0].power};
    }
    double degree = node.op == OP_POWER            ? node.number
                    : node.op == OP_ABS            ? 1
                    : node_is_named(&node, "sqrt") ? 0.5
                    : node_is_named(&node, "cbrt") ? 1.0 / 3
                                                   : NAN;
    if (!isnan(degree))
        return (Scaled){applied(tape, node, a.factor, NO_NODE), multiple(tape, degree, a.power)};
    if (node_is_named(&node, "log1p")) {
        a = sum_of(tape, OP_ADD, a, (Scaled){tape_number(tape, 1), NO_NODE});
        return (Scaled){tape_binary(tape, OP_ADD, nodes_call(tape, "ln", a.factor), a.power),
                        NO_NODE};
    }
    if (!node_is_named(&node, "ln") && !node_is_named(&node, "log2") &&
        !node_is_named(&node, "log10"))
        return (Scaled){NO_NODE, NO_NODE};
    return (Scaled){tape_binary(tape, OP_ADD, applied(tape, node, a.factor, NO_NODE),
                                multiple(tape, node.routine->unary(exp(1)), a.power)),
                    NO_NODE};
}

static bool is_far_from_one(Tape *tape, int node, Points places) {
    for (size_t i = 0; i < places.count; i++) {
        double size = fabs(tape_at(tape, node, places.items[i]));
        if (size > LARGE || size < 1 / LARGE)
            return true;
    }
    return false;
}

/* `known` holds the nodes that are done, with 1 added to their factors. */
static Scaled scaled_of(Tape *tape, int index, Points places, Scaled *known) {
    if (known[index].factor)
        return (Scaled){known[index].factor - 1, known[index].power};
    TapeNode node = tape->nodes.items[index], plain = node;
    Scaled operands[MOST_OPERANDS] = {{0}}, result = {NO_NODE, NO_NODE};
    bool any = false;
    for (int k = 0; k < MOST_OPERANDS && node.operands[k] != NO_NODE; k++) {
        operands[k] = scaled_of(tape, node.operands[k], places, known);
        any = any || operands[k].power != NO_NODE;
    }
    if (any)
        result = of_scaled(tape, node, operands[0], operands[1]);
    if (result.factor == NO_NODE) {
        for (int k = 0; k < MOST_OPERANDS && node.operands[k] != NO_NODE; k++)
            plain.operands[k] = unscaled(tape, operands[k]);
        if ((node.op == OP_POWER || node.op == OP_CALL) && is_far_from_one(tape, index, places))
            result = of_growth(tape, node, plain.operands[0], plain.operands[1]);
    }
    if (result.factor == NO_NODE)
        result.factor = tape_add(tape, plain);
    known[index] = (Scaled){result.factor + 1, result.power};
    return result;
}

int scaling_apply(Tape *tape, int node, Points places) {
    Scaled *known = POOL_NEW(tape->pool, Scaled, (size_t)node + 1);
    int factor = scaled_of(tape, node, places, known).factor;
    pool_release(tape->pool, known);
    return factor;
}
