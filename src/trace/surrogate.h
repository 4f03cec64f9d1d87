/* A costly function that has no enclosures is sampled once, at the Chebyshev nodes of a row of
 * panels. Where the polynomial through them has converged, it stands in for the function in the
 * survey and in the drawing. Any other panel is left to the function itself, until that has cost as
 * much as a try with half of it; so a rough function loses only a constant factor. */
#ifndef ODFMP_TRACE_SURROGATE_H
#define ODFMP_TRACE_SURROGATE_H

#include "math/interval.h"

typedef struct SurrogatePanel SurrogatePanel;

/* With only its pool, it stands in for nothing. */
typedef struct {
    Pool *pool;
    bool integrates; /* the function does */
    Point (*at)(void *context, double t);
    void *context;
    Interval domain;
    bool geometric;
    Numbers breaks; /* a panel that holds one is not sampled */
    size_t count;
    SurrogatePanel **panels; /* each is NULL until it is asked */
} Surrogate;

/* Lays out the panels of a surrogate whose other members are set, so that no two nodes are more
 * than that share of the domain apart. */
void surrogate_divide(Surrogate *surrogate, double widest_gap);

/* Whether it has panels over all of `domain`, with gaps of at most that share of it. */
bool surrogate_serves(const Surrogate *surrogate, Interval domain, double widest_gap);

/* After the function has changed. */
void surrogate_forget(Surrogate *surrogate);

/* False where the function itself must be asked. */
bool surrogate_at(Surrogate *surrogate, double t, Point *value);

#endif
