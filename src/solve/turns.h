/* Where a signal turns from rising to falling, or back. */
#ifndef ODFMP_SOLVE_TURNS_H
#define ODFMP_SOLVE_TURNS_H

#include "solve/signal.h"

typedef struct {
    double t;
    Interval zone; /* where the signal cannot be told from its value at t */
    bool pole;     /* it turns at infinity */
} Turn;

typedef struct {
    ARRAY(Turn) turns; /* rising */
    Intervals pieces;  /* on which it is continuous; rising */
    int first, last;   /* +1 or -1 if it rises or falls at the start, and at the end */
} Turning;

Turning turns_find(const Signal *signal);

#endif
