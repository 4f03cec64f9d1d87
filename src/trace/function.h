/* What is traced. */
#ifndef ODFMP_TRACE_FUNCTION_H
#define ODFMP_TRACE_FUNCTION_H

#include "math/tape.h"
#include "trace/warp.h"

enum { NO_AXIS = -1 };

typedef struct Surrogate Surrogate;

/* A plane curve in the plot's own units. Where it is undefined, `at` is not finite. */
typedef struct {
    Point (*at)(void *context, double t);
    /* Adds the number of operations it took to `work`. */
    Enclosure (*enclose)(void *context, Jet t, Jet xy[2], size_t *work);
    void *context;
    Interval domain;
    int along;      /* for a graph, the axis that t runs along; otherwise NO_AXIS */
    bool geometric; /* that axis is logarithmic */
    Numbers breaks; /* rising */
    Warp warp;      /* from t to the user's parameter */
    /* May be NULL. Where probes keep what they have sampled. It needs all the methods below. */
    Surrogate *surrogate;
    /* May be NULL, or give that. The program of t whose result is that coordinate. */
    Replay *(*replay)(void *context, int axis);
    /* May be NULL. Called before the function is followed over a domain. */
    void (*prepare)(void *context, Interval domain);
    /* May be NULL. From now on `at` is right to nine digits of its value and of its range, however
     * much the formula cancels, at several times the cost. False if nothing has changed. */
    bool (*sharpen)(void *context);
    /* Goes with `sharpen`. 0 while `at` takes floats at their word. It also rises when the function
     * itself finds that they were wrong. */
    int (*precision)(void *context);
    /* May be NULL. Operations for one evaluation, on average so far. */
    double (*cost)(void *context);
    /* May be NULL. The rounding error of `at` in each coordinate; NaN if it is not known. */
    Point (*noise)(void *context, double t);
    /* May be NULL. Like `enclose`, for one place that lies within its noise of t. What rounding
     * would decide there counts as a tie, and a division by zero as undefined. */
    Enclosure (*at_tie)(void *context, Jet t, Jet xy[2], size_t *work);
    /* May be NULL. Whether the latest enclosure met overflow or underflow. */
    bool (*strained)(void *context);
} Function;

#endif
