/* A Gaussian kernel estimate of a density, with Scott's bandwidth as SciPy has it. */
#ifndef ODFMP_CURVES_DENSITY_H
#define ODFMP_CURVES_DENSITY_H

#include "base/array.h"
#include "math/point.h"

typedef struct {
    Points heaps; /* of values that lie very near each other: their mean, and their count */
    double bandwidth;
} Density;

/* The values are in rising order, and there are at least two. The bandwidth is at least `least`. */
Density density_make(Pool *pool, Numbers values, double least);

/* Up to a constant factor. */
double density_at(const Density *density, double at);

#endif
