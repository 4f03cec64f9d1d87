/* A polynomial by its coefficients. Bounds that follow a formula's operations suffer from every
 * term that cancels; those from the coefficients about the centre of a box do not. */
#ifndef ODFMP_PLANE_EXPANSION_H
#define ODFMP_PLANE_EXPANSION_H

#include "math/tape.h"

typedef struct Expansion Expansion;

/* Of the value and of its derivatives by x and y. */
typedef struct {
    Interval value, slopes[2];
    Interval bends[3]; /* by x twice, by both, by y twice */
    double middle, noise;
} Expanded;

/* By node; NULL for most. */
typedef ARRAY(const Expansion *) Expansions;

/* Of the largest polynomials within a node for which that pays, for boxes within the window. */
Expansions expansions_find(Tape *tape, int node, Box window);

/* False on a box so small that the coefficients' rounding matters. */
bool expansion_bound(const Expansion *expansion, Box box, Expanded *result);

#endif
