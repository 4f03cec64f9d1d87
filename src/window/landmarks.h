/* The places where one coordinate of a curve turns or ends. Between two that follow each other in
 * one run, it only rises or only falls. */
#ifndef ODFMP_WINDOW_LANDMARKS_H
#define ODFMP_WINDOW_LANDMARKS_H

#include "window/coarse.h"

typedef enum {
    LANDMARK_TURN,
    LANDMARK_BREAK, /* a finite end beside a jump or a gap */
    LANDMARK_END,   /* the domain ends, or the part of it that counts */
    LANDMARK_STEEP, /* the domain ends on the way to a pole */
    LANDMARK_DODGE, /* likewise, and all but on it; or the curve breaks off there */
    LANDMARK_POLE,
} LandmarkKind;

typedef struct {
    const Sample *sample;
    double level;
    LandmarkKind kind;
    bool joined; /* in one run with the landmark before it */
    int end;     /* of the axis: 1 if the landmark lies above its neighbours, otherwise 0 */
} Landmark;

typedef ARRAY(Landmark) Landmarks;

/* In the order of the parameter. */
Landmarks landmarks_find(Pool *pool, const CoarseTrace *coarse);

/* The neighbour within the run on `side`, -1 or +1; NULL if there is none. */
const Landmark *landmarks_beside(const Landmarks *landmarks, const Landmark *landmark, int side);

bool landmarks_have(const Landmarks *landmarks, LandmarkKind kind, int end);

#endif
