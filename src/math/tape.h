/* A formula as a graph of operations, which runs without Lua and shows its structure. Equal
 * operations on equal operands are one node, and operands come before their users. */
#ifndef ODFMP_MATH_TAPE_H
#define ODFMP_MATH_TAPE_H

#include "math/routine.h"

enum { NO_NODE = -1, NODE_X, NODE_Y };

/* The bits of a node's `varies`. An integral of depth d has the bit 1 << d for its variable. */
enum { BY_ARGUMENTS = 1, DEEPEST_INTEGRAL = 7 };

/* Whether infinity is undefined at a tie (math/enclose.c). The user's 1/0 is, but the library may
 * go on with it, as acot does. */
typedef enum { POLES_PASS, POLES_STOP_OPERANDS, POLES_STOP } Poles;

typedef struct {
    Op op;
    int operands[MOST_OPERANDS]; /* NO_NODE where there is none */
    double number;               /* of an argument, its index */
    const Routine *routine;
    const char *digits; /* of a number that no float holds, or "pi"; otherwise NULL */
    Poles poles;

    /* Filled in by tape_add: */
    int depth;
    unsigned varies;
    double value; /* on floats, if it does not vary */
} TapeNode;

typedef struct Replay Replay;
typedef struct Program Program;

typedef struct {
    Pool *pool;
    ARRAY(TapeNode) nodes;
    ARRAY(int) index; /* a hash table of the nodes */
    /* A comparison of something undefined gives the lesser of its branches, and not the second. So
     * a condition holds only if it would whichever way that went. */
    bool cautious;

    /* For tape_at and tape_along: */
    size_t work; /* operations so far */
    unsigned strain;
    Replay *replay;
    ARRAY(Program *) programs; /* by their nodes */
} Tape;

Tape *tape_open(Pool *pool);

/* The same nodes, with which another thread can work. */
Tape *tape_copy(Pool *pool, const Tape *tape);

/* These give a node, which is new only if there is no equal one. */
int tape_add(Tape *tape, TapeNode node);
int tape_leaf(Tape *tape, Op op, double number);
int tape_number(Tape *tape, double number);
int tape_variable(Tape *tape, size_t index);
int tape_call(Tape *tape, const Routine *routine, const int *operands, Poles poles);
int tape_if(Tape *tape, Op op, int guard, double level, int then, int otherwise);

/* This one leaves out what adds nothing, such as + 0. */
int tape_binary(Tape *tape, Op op, int a, int b);

/* Forgets all nodes but the first `count`. */
void tape_truncate(Tape *tape, size_t count);

/* Gives the node on the new tape for one that does not vary on the old. */
typedef int TapeFold(void *context, Tape *to, int node);

/* Copies what the node needs to another tape, and gives its copy. If `fold` is NULL, remainders and
 * signs are spelt in simpler operations, for those who read the structure. */
int tape_transfer(Tape *to, const Tape *from, int node, TapeFold *fold, void *context);

/* Whether one of its nodes is such an operation. */
bool tape_has(const Tape *tape, Op op);

static inline bool op_is_if(Op op) {
    return op >= OP_IF_BELOW;
}

static inline bool op_holds(Op comparison, double value, double level) {
    return comparison == OP_IF_BELOW      ? value < level
           : comparison == OP_IF_AT_MOST  ? value <= level
           : comparison == OP_IF_ABOVE    ? value > level
           : comparison == OP_IF_AT_LEAST ? value >= level
                                          : value == level;
}

/* The comparison that holds when its sides change places. */
Op op_mirrored(Op comparison);

/* Of a node from OP_ADD to OP_STAIRS, but for OP_REMAINDER. */
static inline const Routine *node_routine(const TapeNode *node) {
    return node->routine ? node->routine : routine_of(node->op);
}

/* A node from OP_NUMBER to OP_STAIRS, on the values of its operands. */
double node_apply(const TapeNode *node, const double *operands);
Enclosure node_apply_jets(const TapeNode *node, const Jet *operands, Jet *result);
unsigned node_strain(const TapeNode *node, const double *operands, double value);

/* The rest is in math/replay.c. After an overflow or an underflow the value is mended if it can be,
 * and one beyond the range of floats is DBL_MAX or DBL_MIN with its true sign. */
double tape_at(Tape *tape, int node, Point at);

/* Along a path, whose two jets share their parameter. */
Enclosure tape_along(Tape *tape, int node, const Jet xy[2], Jet *result);

/* Gives and clears the STRAINS that those two have met. */
unsigned tape_strain(Tape *tape);

#endif
