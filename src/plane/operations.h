/* What the two files behind plane/bounds.h share: bounds.c runs the nodes and applies the chain
 * rule, and operations.c knows how each operation varies, and where it forks. */
#ifndef ODFMP_PLANE_OPERATIONS_H
#define ODFMP_PLANE_OPERATIONS_H

#include "plane/bounder.h"

/* In operations on floats. */
enum { ARITHMETIC_WORK = 5, CALL_WORK = 20, HIGHER_WORK = 200, BENDS_WORK = 5 };

#define ZERO ((Interval){0, 0})
#define ONE ((Interval){1, 1})

/* An operation's value, and its slope in each operand. */
typedef struct {
    Interval value, partials[MOST_OPERANDS];
    double noise; /* beyond ROUNDING */
    bool rough;
} Sensitivity;

typedef enum {
    BENDS_NONE,     /* it is linear in x and y */
    BENDS_CHAINED,  /* they follow from those of its operands */
    BENDS_BORROWED, /* they are those of `branch`, as for a comparison or a shift */
    BENDS_KNOWN,
} BendsOrigin;

struct NodeState {
    size_t stamp; /* the serial number of the latest run for which the rest holds */
    Bound bound;
    bool distance; /* it was bounded as a call of hypot */
    bool whole;    /* when it was found, it was continuous and no fork had narrowed it */
    BendsOrigin origin;
    int branch;
    Interval partials[MOST_OPERANDS];
    Interval seconds[MOST_OPERANDS]; /* of a routine, in each operand alone */
    Interval whole_value;
    Bends bends;
};

static inline NodeState *state_of(const Bounder *bounder, int index) {
    return bounder->nodes.items + index;
}

static inline Bound *bound_at(const Bounder *bounder, int index) {
    return &state_of(bounder, index)->bound;
}

static inline bool is_zero(Interval a) {
    return a.low == 0 && a.high == 0;
}

/* Most factors are one number. */
static inline Interval times(Interval a, Interval b) {
    return b.low == b.high ? interval_scale(a, b.low) : interval_mul(a, b);
}

static inline const Bound *operand(const Bounder *bounder, const TapeNode *node, int i) {
    return bound_at(bounder, node->operands[i]);
}

static inline NodeState *own_state(const Bounder *bounder, const TapeNode *node) {
    return bounder->nodes.items + (node - bounder->tape->nodes.items);
}

/* A node as it was before a fork kept it to one side. */
struct Narrowing {
    int node;
    Interval value;
    bool rough;
};

/* Whether a node has each of its values on mere lines. */
bool bounder_is_sloped(const Bounder *bounder, int index);

/* Keeps a node to one side of a level, if it reaches both. Gives the side that it is then on. */
ForkSide bounder_split(Bounder *bounder, int node, double level, ForkSide closed);

/* Keeps a node to a domain likewise. False if it is then outside. */
bool bounder_confine(Bounder *bounder, int node, Interval domain);

/* Of a node from OP_MUL to OP_STAIRS, whose `count` operands have their bounds. It may fork. */
Sensitivity operation_sensitivity(Bounder *bounder, const TapeNode *node, int count);

/* The node's second derivative in its operands i and k, where i <= k. */
Interval operation_second(Bounder *bounder, const TapeNode *node, int i, int k);

#endif
