/* Finding the stretches of a piece that are straight by definition, not just nearly so. */
#ifndef ODFMP_FIT_STRAIGHT_H
#define ODFMP_FIT_STRAIGHT_H

#include "math/piece.h"

typedef struct {
    size_t from, to; /* samples */
    bool abrupt;     /* the curve leaves the line at once, not as a tail fades */
} Straight;

/* The first one that begins at sample `start` or later. False if there is none. */
bool straight_find(const Piece *piece, size_t start, double tolerance, Straight *found);

#endif
