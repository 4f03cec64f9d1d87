/* A polynomial of low degree for a Bézier curve of any degree: sample, interpolate, measure, move
 * the samples and try again. */
#ifndef ODFMP_MATH_REDUCE_H
#define ODFMP_MATH_REDUCE_H

#include "math/bezier.h"

typedef struct {
    Poly xy[2];
    double samples[POLY_MAX_DEGREE + 1];
    double error; /* the larger of the distances from each curve to the other, for t in [0, 1] */
} Reduction;

/* Through the curve at `count` given parameters. False if two of them coincide. */
bool reduce_through(Bezier curve, const double *samples, int count, Reduction *reduction);

/* The best of several samplings, all of which include both ends. */
Reduction reduce_to_degree(Bezier curve, int degree);

/* How far rounding can move a value of the polynomial on [0, 1]. */
double reduce_noise(const Poly xy[2]);

#endif
