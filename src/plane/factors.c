#include "plane/factors.h"

#include "plane/nodes.h"

enum { MOST_FACTORS = 64, MOST_STEPS = 1000 };

typedef struct {
    Chart *chart;
    Box window;
    IndexList found;
    int steps;
} Factoring;

/* Defined and continuous in the whole window. Only beside such a factor is another's zero one of
 * the product. */
static bool is_tame(const Factoring *factoring, int node) {
    Bound bound = chart_bound(factoring->chart, node, factoring->window);
    return !bound.rough && !interval_is_empty(bound.value);
}

/* cos(u) - 1 is -2 sin(u/2)^2, and likewise for the sine and for -1. NO_NODE for anything else. */
static int half_angle(Tape *tape, TapeNode node) {
    for (int i = 0; i < 2 && (node.op == OP_ADD || node.op == OP_SUB); i++) {
        TapeNode wave = tape->nodes.items[node.operands[i]],
                 other = tape->nodes.items[node.operands[!i]];
        bool sine = node_is_named(&wave, "sin");
        if ((!sine && !node_is_named(&wave, "cos")) || other.op != OP_NUMBER ||
            fabs(other.number) != 1)
            continue;
        double level = node.op == OP_SUB ? other.number : -other.number;
        double shift = sine ? level * PI / 2 : level * PI / 2 + PI / 2;
        wave.operands[0] =
            tape_binary(tape, OP_MUL, tape_number(tape, 0.5),
                        tape_binary(tape, OP_SUB, wave.operands[0], tape_number(tape, shift)));
        return tape_add(tape, wave);
    }
    return NO_NODE;
}

static bool is_stairs_of(const Tape *tape, int stairs, int quotient) {
    const TapeNode *node = tape->nodes.items + stairs;
    return node->op == OP_STAIRS && node->operands[0] == quotient;
}

/* The quotient q, if the node is q - floor(q), or a - m floor(a / m) with q = a / m, for any kind
 * of rounding. NO_NODE for anything else. */
static int quotient_of(const Tape *tape, int index) {
    const TapeNode *nodes = tape->nodes.items, *node = nodes + index;
    node = node->op == OP_REMAINDER ? nodes + node->operands[0] : node;
    if (node->op != OP_SUB)
        return NO_NODE;
    int a = node->operands[0], b = node->operands[1];
    if (is_stairs_of(tape, b, a) || is_stairs_of(tape, a, b))
        return is_stairs_of(tape, b, a) ? a : b;
    for (int i = 0; i < 2 && nodes[b].op == OP_MUL; i++) {
        const TapeNode *stairs = nodes + nodes[b].operands[i];
        const TapeNode *quotient = stairs->op == OP_STAIRS ? nodes + stairs->operands[0] : NULL;
        if (quotient && quotient->op == OP_DIV && quotient->operands[0] == a &&
            quotient->operands[1] == nodes[b].operands[!i])
            return stairs->operands[0];
    }
    return NO_NODE;
}

/* A remainder is zero just where it jumps, and no bound can follow that. sin(pi q) has the same
 * zeros, and is smooth. Any other node is given back. */
static int without_jumps(Tape *tape, int index) {
    int quotient = quotient_of(tape, index);
    return quotient == NO_NODE
               ? index
               : nodes_call(tape, "sin",
                            tape_binary(tape, OP_MUL, tape_number(tape, PI), quotient));
}

static bool is_scale(const Tape *tape, int node) {
    return tape->nodes.items[node].op == OP_NUMBER && isnormal(tape->nodes.items[node].number);
}

static bool is_never_negative(const Factoring *factoring, int node) {
    Chart *chart = factoring->chart;
    Interval value = chart_bound(chart, node, factoring->window).value;
    bool whole = chart->bounder.count == 0; /* or else the bound is of one side of a fork */
    return whole && value.low >= 0 && is_tame(factoring, without_jumps(chart->bounder.tape, node));
}

/* How many of its operands, from the first, have the node's zeros between them. */
static int factors_among(const Factoring *factoring, TapeNode node) {
    Tape *tape = factoring->chart->bounder.tape;
    int a = node.operands[0], b = node.operands[1];
    if (node.op == OP_MUL)
        return is_scale(tape, a) || is_scale(tape, b) ||
                       (is_tame(factoring, without_jumps(tape, a)) &&
                        is_tame(factoring, without_jumps(tape, b)))
                   ? 2
                   : 0;
    if (node.op == OP_MIN)
        return is_never_negative(factoring, a) && is_never_negative(factoring, b) ? 2 : 0;
    if (node.op == OP_DIV)
        return is_tame(factoring, b) &&
               !interval_has(chart_bound(factoring->chart, b, factoring->window).value, 0);
    return node.op == OP_ABS || (node.op == OP_POWER && node.number > 0) ||
           node_is_named(&node, "sqrt") || node_is_named(&node, "cbrt");
}

static void take_apart(Factoring *factoring, int index) {
    Tape *tape = factoring->chart->bounder.tape;
    index = without_jumps(tape, index);
    TapeNode node = tape->nodes.items[index];
    if ((node.op == OP_NUMBER && node.number != 0) || node_is_named(&node, "exp"))
        return;
    bool room = factoring->steps++ < MOST_STEPS && factoring->found.count < MOST_FACTORS;
    int half = room ? half_angle(tape, node) : NO_NODE;
    int count = half != NO_NODE ? 1 : room ? factors_among(factoring, node) : 0;
    for (int i = 0; i < count; i++)
        take_apart(factoring, half != NO_NODE ? half : node.operands[i]);
    bool known = count > 0;
    for (size_t i = 0; i < factoring->found.count; i++)
        known = known || factoring->found.items[i] == index;
    if (!known)
        ARRAY_PUSH(tape->pool, factoring->found, index);
}

IndexList factors_find(Chart *chart, Box window) {
    Factoring factoring = {chart, window, {0}, 0};
    take_apart(&factoring, chart->node);
    return factoring.found;
}
