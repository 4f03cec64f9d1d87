/* What tracing hands to fitting: a stretch of curve without a corner, in page units. */
#ifndef ODFMP_MATH_PIECE_H
#define ODFMP_MATH_PIECE_H

#include "math/point.h"

/* How a sample continues the one before it. */
typedef enum {
    LINK_SOLID, /* the curve runs along the chord */
    LINK_HOLE,  /* likewise, but for a point at which it is undefined */
    LINK_JUMP,
    LINK_POLE,
    LINK_GAP, /* undefined in between; also the first sample's link */
} Link;

typedef struct {
    double t;
    Point at;
    double slack; /* how far the curve may lie from the chord that ends here */
    Link link;
    bool corner;
} Sample;

typedef ARRAY(Sample) Samples;

/* The curve itself. `at` is NULL where only samples are known. */
typedef struct {
    Point (*at)(void *context, double t);
    void *context;
    bool geometric; /* t is spread on a logarithmic axis */
} PageCurve;

typedef struct {
    const Sample *samples; /* at least two */
    size_t count;
    double slack; /* the curve and the polygon of samples lie within this of each other */
    PageCurve curve;
    Point leaving, arriving; /* unit tangents that the ends must have, or zero */
    int forward;             /* +1 or -1 if x may only rise or fall along the fit; otherwise 0 */
} Piece;

static inline bool sample_is_joined(const Sample *sample) {
    return sample->link <= LINK_HOLE;
}

/* The parameter that lies `share` of the way from a to b. */
static inline double parameter_mix(double a, double b, double share, bool geometric) {
    if (share == 0 || share == 1)
        return share == 0 ? a : b;
    if (!geometric)
        return a + (b - a) * share;
    if (b < 2 * a && a < 2 * b)
        return a + a * expm1(log1p((b - a) / a) * share);
    return exp(log(a) + (log(b) - log(a)) * share);
}

/* Where a piece ends. */
typedef struct {
    Point at;  /* in the plot's units */
    bool open; /* a limit that is not the value there */
} Dot;

typedef ARRAY(Dot) Dots;

#endif
