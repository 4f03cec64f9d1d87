/* A few consecutive segments, improved together toward the smallest maximum distance. */
#ifndef ODFMP_FIT_CHAIN_H
#define ODFMP_FIT_CHAIN_H

#include "fit/track.h"

enum { CHAIN_MAX_SEGMENTS = 8, CHAIN_MAX_DENSITY = 24 };

enum { IN, OUT };

typedef struct {
    Point at;
    Point heading[2]; /* unit tangents, in and out; equal at a smooth join */
    double handle[2]; /* their lengths */
    double position;  /* the point of the track that the knot answers for */
    double error;     /* of the segment that starts here, once chain_check has passed it */
} Knot;

/* Inner knots may move anywhere. The two end knots stay where they are. */
typedef struct {
    Knot knots[CHAIN_MAX_SEGMENTS + 1];
    int segments;
    bool smooth;                 /* inner knots have one tangent */
    bool loose_start, loose_end; /* whether the tangent at that end may turn */
} Chain;

typedef struct {
    int density;   /* stations for each segment */
    int steps;     /* at most */
    double goal;   /* stop once the error is below this ... */
    double futile; /* ... or cannot be brought below this */
} Effort;

Cubic knots_cubic(const Knot *from);

/* Moves knots, tangents and handles. Returns the largest distance at the stations, as a share of
 * the track's limit: an estimate, which chain_check must confirm. */
double chain_improve(Chain *chain, const Track *track, Effort effort);

/* The bound on the distance of the rounded segments, as a share of the track's limit. */
double chain_check(Chain *chain, const Track *track);

#endif
