/* An angle that is known only up to whole turns, made continuous. A jump loses the multiple of the
 * period that leaves it smallest, so one of half a period stays. */
#ifndef ODFMP_SOLVE_UNWRAP_H
#define ODFMP_SOLVE_UNWRAP_H

#include "trace/probe.h"

typedef struct {
    Interval between; /* the last place before the jump, and the first after it */
    Interval zone;    /* around it, where rounding may put a value on either side */
    double level;     /* of the unwrapped graph there; NaN if some of the jump remains */
    double offset;    /* what is added to the values after it */
} Wrap;

typedef struct {
    double period;
    ARRAY(Wrap) wraps; /* rising */
    Interval doubted;  /* where jumps may have been missed; or empty */
} Unwrapping;

/* Finds the jumps of a graph over its domain. Its first value stays. */
Unwrapping unwrap_graph(Pool *pool, const Function *graph, double period);

double unwrap_value(const Unwrapping *unwrapping, double t, double value);

/* Encloses the wrapped values, as a Function does its points. */
typedef struct {
    Enclosure (*enclose)(void *context, Jet t, Jet *value);
    void *context;
    bool geometric;
} WrappedGraph;

Enclosure unwrap_enclose(const Unwrapping *unwrapping, WrappedGraph graph, Jet t, Jet *value);

/* Likewise for the y of a list of points, in which gaps are passed over. */
void unwrap_points(Points points, double period);

#endif
