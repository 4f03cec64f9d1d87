/* Runs the nodes of a tape on wide numbers, with as many bits as their result needs. A node that
 * does not vary is computed once for each precision. */
#ifndef ODFMP_MATH_WIDE_H
#define ODFMP_MATH_WIDE_H

#include "math/tape.h"

enum { PRECISION_COUNT = 4 };

typedef struct {
    Ball *ball;
    size_t run;  /* in which it was computed; 0 if never */
    bool unsure; /* more bits might decide a comparison or a step in it otherwise */
} WideCell;

/* Starts as {.tape = tape}. */
typedef struct {
    Tape *tape;
    ARRAY(WideCell) cells[PRECISION_COUNT];
    size_t touched; /* no later cell has been computed */
    ARRAY(int) pending;
    const double *arguments;
    size_t run;
    size_t work, most_work; /* in operations on jets; beyond the most it finds nothing */
    bool tied;              /* a comparison was still in doubt at the most bits */
    bool escaped;
} WideReplay;

typedef struct {
    bool found;
    double value; /* NaN if that is the truth, or nothing was found */
    double error;
    bool tied;
    const Ball *ball; /* until the next run; NULL if nothing was found */
} Wide;

/* Raises the precision until all the digits of a float are right, or no more can be had. The
 * arguments may be NULL for a node that does not vary. No integral may be among the nodes. */
Wide wide_value(WideReplay *replay, int node, const double *arguments);

/* Of two nodes that do not vary: -1, 1, NaN if they have no order, or 0 if no bits tell them apart.
 * A loop that runs until s + t == s meets a tie at any precision, so `equality` takes fewer. */
double wide_order(WideReplay *replay, int a, int b, bool equality);

/* Must follow tape_truncate. */
void wide_forget(WideReplay *replay);

#endif
