#include "math/tape.h"

#include <stdint.h>
#include <string.h>

#include "math/special.h"

enum { FIRST_INDEX = 64 };

static uint64_t bits_of(double number) {
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

static bool same_nodes(const TapeNode *a, const TapeNode *b) {
    return a->op == b->op && memcmp(a->operands, b->operands, sizeof a->operands) == 0 &&
           bits_of(a->number) == bits_of(b->number) && a->routine == b->routine &&
           a->digits == b->digits && a->poles == b->poles;
}

/* The place in the index that holds the node, or else an empty one. Half of them are empty. */
static int *place_of(const Tape *tape, const TapeNode *node) {
    uint64_t hash = bits_of(node->number) + node->op + (uintptr_t)node->routine;
    for (int i = 0; i < MOST_OPERANDS; i++)
        hash = (hash ^ hash >> 29 ^ (uint64_t)node->operands[i]) * UINT64_C(0x9E3779B97F4A7C15);
    size_t mask = tape->index.count - 1,
           at = (size_t)(hash >> 32) & mask; /* it is a power of two */
    while (tape->index.items[at] != NO_NODE &&
           !same_nodes(tape->nodes.items + tape->index.items[at], node))
        at = (at + 1) & mask;
    return tape->index.items + at;
}

static void grow_index(Tape *tape) {
    size_t count = tape->index.count ? 2 * tape->index.count : FIRST_INDEX;
    for (tape->index.count = 0; tape->index.count < count;)
        ARRAY_PUSH(tape->pool, tape->index, NO_NODE);
    for (size_t i = 0; i < tape->nodes.count; i++)
        *place_of(tape, tape->nodes.items + i) = (int)i;
}

int tape_add(Tape *tape, TapeNode node) {
    if (2 * tape->nodes.count >= tape->index.count)
        grow_index(tape);
    int *place = place_of(tape, &node);
    if (*place != NO_NODE)
        return *place;
    double values[MOST_OPERANDS] = {0};
    node.depth = 1;
    node.varies = node.op == OP_BOUND                           ? 1U << (int)node.number
                  : node.op < OP_NUMBER || node.op == OP_ESCAPE ? BY_ARGUMENTS
                                                                : 0;
    for (int i = 0; i < MOST_OPERANDS && node.operands[i] != NO_NODE; i++) {
        const TapeNode *operand = tape->nodes.items + node.operands[i];
        unsigned bound = node.op == OP_INTEGRAL && i == 2 ? 1U << (int)node.number : 0;
        node.depth = operand->depth >= node.depth ? operand->depth + 1 : node.depth;
        node.varies |= operand->varies & ~bound;
        values[i] = operand->value;
    }
    node.value = node.varies || node.op > OP_STAIRS ? NAN : node_apply(&node, values);
    *place = (int)tape->nodes.count;
    ARRAY_PUSH(tape->pool, tape->nodes, node);
    return *place;
}

/* The latest node is the last of its run in the index, so no other is lost with it. */
void tape_truncate(Tape *tape, size_t count) {
    for (; tape->nodes.count > count; tape->nodes.count--)
        *place_of(tape, &ARRAY_LAST(tape->nodes)) = NO_NODE;
}

int tape_leaf(Tape *tape, Op op, double number) {
    return tape_add(tape, (TapeNode){op, {NO_NODE, NO_NODE, NO_NODE}, .number = number});
}

Tape *tape_open(Pool *pool) {
    Tape *tape = POOL_NEW(pool, Tape, 1);
    tape->pool = pool;
    tape_leaf(tape, OP_X, 0);
    tape_leaf(tape, OP_Y, 1);
    return tape;
}

Tape *tape_copy(Pool *pool, const Tape *tape) {
    Tape *copy = tape_open(pool);
    copy->cautious = tape->cautious;
    for (size_t i = 0; i < tape->nodes.count; i++)
        tape_add(copy, tape->nodes.items[i]);
    return copy;
}

int tape_number(Tape *tape, double number) {
    return tape_leaf(tape, OP_NUMBER, number);
}

int tape_variable(Tape *tape, size_t index) {
    return index <= NODE_Y ? (int)index : tape_leaf(tape, OP_VARIABLE, (double)index);
}

static bool is_float(const TapeNode *node) {
    return node->op == OP_NUMBER && !node->digits;
}

int tape_call(Tape *tape, const Routine *routine, const int *operands, Poles poles) {
    TapeNode node = {routine->op, {NO_NODE, NO_NODE, NO_NODE}, .poles = poles};
    memcpy(node.operands, operands, (size_t)routine->arity * sizeof *operands);
    node.routine = routine->op < OP_CALL ? NULL : routine;
    if (routine != routine_of(OP_POWER) || !is_float(tape->nodes.items + node.operands[1]))
        return tape_add(tape, node);
    double exponent = tape->nodes.items[node.operands[1]].number;
    if (exponent == 0 || exponent == 1)
        return exponent == 0 ? tape_number(tape, 1) : operands[0];
    return tape_add(
        tape, (TapeNode){OP_POWER, {operands[0], NO_NODE, NO_NODE}, exponent, .poles = poles});
}

static bool is_number(const Tape *tape, int node, double number) {
    return tape->nodes.items[node].op == OP_NUMBER && tape->nodes.items[node].number == number;
}

int tape_binary(Tape *tape, Op op, int a, int b) {
    if ((op == OP_ADD || op == OP_SUB) && is_number(tape, b, 0))
        return a;
    if (op == OP_ADD && is_number(tape, a, 0))
        return b;
    if (op == OP_SUB && is_number(tape, a, 0))
        return tape_binary(tape, OP_MUL, tape_number(tape, -1), b);
    if (op == OP_MUL && a == b)
        return tape_add(tape,
                        (TapeNode){.op = OP_POWER, .operands = {a, NO_NODE, NO_NODE}, .number = 2});
    bool swap = (op == OP_ADD || op == OP_MUL) && b < a;
    return tape_add(tape, (TapeNode){.op = op, .operands = {swap ? b : a, swap ? a : b, NO_NODE}});
}

Op op_mirrored(Op comparison) {
    static const Op mirrors[] = {OP_IF_ABOVE, OP_IF_AT_LEAST, OP_IF_BELOW, OP_IF_AT_MOST,
                                 OP_IF_EQUAL};
    return mirrors[comparison - OP_IF_BELOW];
}

int tape_if(Tape *tape, Op op, int guard, double level, int then, int otherwise) {
    TapeNode difference = tape->nodes.items[guard];
    for (int i = 0; i < 2 && difference.op == OP_SUB && level == 0; i++) {
        const TapeNode *side = tape->nodes.items + difference.operands[i];
        if (is_float(side) && side->number != 0)
            return tape_if(tape, i ? op : op_mirrored(op), difference.operands[!i], side->number,
                           then, otherwise);
    }
    return then == otherwise
               ? then
               : tape_add(tape, (TapeNode){op, {guard, then, otherwise}, .number = level});
}

static int whole_quotient(Tape *tape, const int operands[2], const char *stairs) {
    int quotient = tape_binary(tape, OP_DIV, operands[0], operands[1]);
    return tape_call(tape, routine_named(stairs), &quotient, POLES_PASS);
}

static int spelt_out(Tape *tape, TapeNode node) {
    const int *operands = node.operands;
    const char *name = node.routine ? node.routine->name : "";
    bool modulo = strcmp(name, "__mod") == 0;
    node.poles = POLES_PASS;
    if (node.op >= OP_ADD && node.op <= OP_DIV)
        return tape_binary(tape, node.op, operands[0], operands[1]);
    if (strcmp(name, "__unm") == 0)
        return tape_binary(tape, OP_MUL, tape_number(tape, -1), operands[0]);
    if (strcmp(name, "__idiv") == 0)
        return whole_quotient(tape, operands, "floor");
    if (!modulo && strcmp(name, "fmod") != 0)
        return tape_add(tape, node);
    int turns = whole_quotient(tape, operands, modulo ? "floor" : "trunc");
    int rest =
        tape_binary(tape, OP_SUB, operands[0], tape_binary(tape, OP_MUL, turns, operands[1]));
    return modulo ? tape_binary(tape, OP_REMAINDER, rest, operands[1]) : rest;
}

/* log(1 + u) loses all its digits where u is small, and log1p(u) does not. */
static int steadied(Tape *tape, TapeNode node) {
    if (!node.routine)
        return tape_add(tape, node);
    TapeNode inner = tape->nodes.items[node.operands[0]];
    for (int i = 0; i < 2 && node.routine->unary == log && inner.op == OP_ADD; i++)
        if (is_number(tape, inner.operands[i], 1))
            return tape_call(tape, routine_named("log1p"), inner.operands + !i, node.poles);
    return tape_call(tape, node.routine, node.operands, node.poles);
}

static bool is_foldable(const TapeNode *node) {
    return !node->varies && node->op != OP_INTEGRAL;
}

int tape_transfer(Tape *to, const Tape *from, int node, TapeFold *fold, void *context) {
    int *copies = POOL_NEW(to->pool, int, (size_t)node + 1); /* at first, whether it is needed */
    copies[node] = true;
    for (int i = node; i >= 0; i--) {
        const TapeNode *part = from->nodes.items + i;
        for (int k = 0; copies[i] && !(fold && is_foldable(part)) && k < MOST_OPERANDS; k++)
            if (part->operands[k] != NO_NODE)
                copies[part->operands[k]] = true;
    }
    for (int i = 0; i <= node; i++) {
        TapeNode part = from->nodes.items[i];
        int *operands = part.operands;
        if (!copies[i])
            continue;
        for (int k = 0; k < MOST_OPERANDS && operands[k] != NO_NODE; k++)
            operands[k] = copies[operands[k]];
        copies[i] = fold && is_foldable(&part) ? fold(context, to, i)
                    : op_is_if(part.op)
                        ? tape_if(to, part.op, operands[0], part.number, operands[1], operands[2])
                    : fold ? steadied(to, part)
                           : spelt_out(to, part);
    }
    node = copies[node];
    pool_release(to->pool, copies);
    return node;
}

bool tape_has(const Tape *tape, Op op) {
    for (size_t i = 0; i < tape->nodes.count; i++)
        if (tape->nodes.items[i].op == op)
            return true;
    return false;
}

double node_apply(const TapeNode *node, const double *operands) {
    return node->op == OP_NUMBER      ? node->number
           : node->op == OP_REMAINDER ? operands[0]
           : node->op == OP_POWER     ? special_power(operands[0], node->number)
                                      : routine_at(node_routine(node), operands);
}

unsigned node_strain(const TapeNode *node, const double *operands, double value) {
    if (node->op == OP_POWER)
        return routine_strain(node_routine(node), (double[]){operands[0], node->number}, value);
    bool computes = node->op >= OP_ADD && node->op <= OP_STAIRS && node->op != OP_REMAINDER;
    return computes ? routine_strain(node_routine(node), operands, value) : 0;
}

Enclosure node_apply_jets(const TapeNode *node, const Jet *operands, Jet *result) {
    *result = jet_constant(node->op == OP_NUMBER ? node->number : NAN);
    for (int i = 0; i < MOST_OPERANDS && node->operands[i] != NO_NODE; i++)
        if (jet_is_undefined(operands[i]))
            return ENCLOSED;
    if (node->op == OP_REMAINDER)
        *result = operands[0];
    else if (node->op == OP_SUB && node->operands[0] == node->operands[1])
        *result = jet_affine(operands[0], 0, 0);
    else if (node->op == OP_POWER)
        *result = jet_pow(operands[0], jet_constant(node->number));
    else if (node->op != OP_NUMBER && !routine_enclose(node_routine(node), operands, result))
        return UNSUPPORTED;
    return ENCLOSED;
}
