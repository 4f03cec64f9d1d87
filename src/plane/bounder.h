/* The values and the state with which plane/bounds.h works. */
#ifndef ODFMP_PLANE_BOUNDER_H
#define ODFMP_PLANE_BOUNDER_H

#include <stdint.h>

#include "plane/expansion.h"

enum { MOST_FORKS = 32 };

typedef struct {
    Interval value; /* empty if it is undefined throughout */
    Interval slopes[2];
    double middle, noise; /* at the centre of the box */
    bool rough; /* it may not be continuous on the whole box, so only `value` holds there */
    bool exact; /* it is one number, whatever x and y are */
} Bound;

/* The second derivatives: by x twice, by both, and by y twice. So the sum of two axes is an index.
 */
typedef struct {
    Interval by[3];
} Bends;

typedef struct NodeState NodeState;
typedef struct Narrowing Narrowing;

/* The line on which a node has a certain value. */
typedef struct {
    int node;
    double level;
} GuardLine;

typedef enum { FORK_BELOW, FORK_ABOVE, FORK_NEITHER } ForkSide;

typedef struct {
    GuardLine guard;
    ForkSide closed; /* the side to which the line itself belongs */
    bool rough;      /* these two are the guard's */
    Interval slopes[2];
} Fork;

/* Starts as {.tape = tape}. */
typedef struct {
    Tape *tape;
    bool grazed;             /* some run has passed over a line on which a comparison may fail */
    bool areas;              /* only areas matter, and not what happens on a line */
    Expansions expansions;   /* the caller may supply some */
    const GuardLine *pinned; /* or NULL: only their lines matter, where a pole has no value */
    int pinned_count;
    Box box;
    Point radius;
    bool logarithmic[2];
    Bound variables[2];

    /* Of the latest run: */
    uint32_t sides; /* a bit for each fork, set for FORK_ABOVE */
    Fork forks[MOST_FORKS];
    int count;
    bool lost;  /* there were more forks, so the result means nothing */
    bool murky; /* part of the box may be undefined, although no fork says so */
    bool faded; /* something that varies has come out as a constant, by underflow */
    size_t serial;
    const Routine *distance; /* hypot, which has two slopes to be found at once */
    ARRAY(NodeState) nodes;

    /* What it did from its first fork on, which a run on other sides undoes: */
    ARRAY(int) forked;
    ARRAY(Narrowing) narrowings;
    bool murky_before;
} Bounder;

#endif
