/* A few consecutive segments, as the knots between them. */
#ifndef ODFMP_FIT_KNOTS_H
#define ODFMP_FIT_KNOTS_H

#include "math/cubic.h"

enum { CHAIN_MAX_SEGMENTS = 8, CHAIN_MAX_DENSITY = 24 };

enum { IN, OUT };

typedef struct {
    Point at;
    Point heading[2]; /* unit tangents, in and out; equal at a smooth join */
    double handle[2]; /* their lengths */
    double position;  /* the point of the track that the knot answers for */
    double error;     /* of the segment that starts here, once chain_check has passed it */
} FitKnot;

/* Inner knots may move anywhere. The two end knots stay where they are. */
typedef struct {
    FitKnot knots[CHAIN_MAX_SEGMENTS + 1];
    int segments;
    bool smooth;                 /* inner knots have one tangent */
    bool loose_start, loose_end; /* whether the tangent at that end may turn */
} Chain;

/* The segment from this knot to the next. */
static inline Cubic knots_cubic(const FitKnot *from) {
    const FitKnot *to = from + 1;
    return (Cubic){{from->at, point_step(from->at, from->heading[OUT], from->handle[OUT]),
                    point_step(to->at, to->heading[IN], -to->handle[IN]), to->at}};
}

#endif
