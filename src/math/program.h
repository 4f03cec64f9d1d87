/* The nodes of a tape in the order in which they run, and the room to run them in. */
#ifndef ODFMP_MATH_PROGRAM_H
#define ODFMP_MATH_PROGRAM_H

#include "math/tape.h"

enum { LONGEST_STEP = 24, OUTSIDE = -1 /* a source that is not in the step */ };

/* The two branches of a comparison follow it, as does the part of an integrand that depends on the
 * variable of integration. */
typedef struct {
    TapeNode node;
    int index;
    int lengths[2];
    int step; /* the length of the step of an iteration that ends here (math/chain.h), or 0 */
    short sources[2]; /* within a step: which of its instructions give the operands */
} Instruction;

struct Program {
    ARRAY(Instruction) instructions;
};

/* What a run has met, besides the STRAINS. */
enum {
    MET_LOSS = 1 << 2,     /* a strain, or too large an integer, that may have harmed the result */
    MET_ESCAPE = 1 << 3,   /* something that only Lua can run, or can report */
    MET_INTEGRAL = 1 << 4, /* whose digits no wide number increases */
    MET_DIVERGENCE = 1 << 5,
    /* On jets: */
    MET_NEGATIVE_BASE = 1 << 6, /* with an exponent that varies */
    MET_STEP = 1 << 7,          /* a step function has made a constant, whose rounding is unseen */
    MET_BLUR = 1 << 8,          /* a number that has lost half its digits */
    MET_DROWNING = 1 << 9,      /* or all, or a branch that rounding decides */
    MET_BREAK = 1 << 10,        /* a jump or a pole */
    MET_VASTNESS = 1 << 11,     /* a growth at which vast numbers enclose more tightly */
    MET_LEVEL = 1 << 12,        /* a result that needs `exacting`, which is now set */
    MET_SEARCH = 1 << 13,       /* no decision in a long chain of choices, such as bisection's */
    MET_TIE = 1 << 14,          /* that drowning was of a branch or a step */
    /* On floats, if the replay is `careful`: */
    MET_CANCEL = 1 << 15, /* a sum far smaller than an earlier term */
    MET_SHAKE = 1 << 16,  /* is set to have each result moved in its last digits */
    MET_LAST = MET_SHAKE
};

/* A node on jets. */
typedef struct {
    Jet jet;
    Jet power;       /* only if `vast`: the jet is then the factor of a Vast */
    double start;    /* its value where the stretch begins, if the replay is `exacting` */
    double rounding; /* the error of a `fixed` one, which is too small to count as noise */
    int same;        /* the first node that is known to be this very function, as x is for abs(x) */
    bool fixed;      /* it is one number, or undefined throughout */
    bool vast;
} Slot;

/* The numerics of integrals lie outside this room. Each sets the value or the slot. */
typedef struct {
    void (*on_floats)(Replay *replay, const Instruction *integral);
    Enclosure (*on_jets)(Replay *replay, const Instruction *integral);
    void *context;
} Integrator;

/* The arrays have a place for each node, and one before them for NO_NODE. */
struct Replay {
    Tape *tape;
    const Program *program; /* that gives `node` */
    int node;
    size_t count, room;
    double *values;
    double *losses;  /* see math/replay.c */
    double *carries; /* what rounding has left out of a careful sum */
    Slot *slots;
    const double *arguments;
    const Jet *jets; /* the arguments as jets */
    Integrator integrator;
    unsigned met;
    size_t floats, work; /* operations so far: on floats, and those that cost as much as on jets */

    bool careful; /* sums of floats keep twice the digits, so that their order does not matter */
    unsigned long shakes; /* so far */
    double largest;       /* of their terms in this run */

    /* How jets are run: */
    bool saturating; /* overflow and underflow widen an enclosure */
    bool vast;       /* or are avoided, by vast numbers */
    bool tying;      /* they are single numbers, in the arithmetic of ties */
    bool exacting;   /* a function without slope, as x - x % 1, is known as one number */
};

Replay *replay_open(Tape *tape);

/* Makes room for all that its tape now has. */
void replay_reserve(Replay *replay);

/* The tape's own replay, set to run what the node needs. NULL if its branches make that too long.
 */
Replay *replay_of(Tape *tape, int node);

#endif
