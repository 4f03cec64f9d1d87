/* Values on a grid, and their level lines and regions by marching squares. A line is straight
 * within each square of four values, and a square that lacks one is left out. */
#ifndef ODFMP_PLANE_LATTICE_H
#define ODFMP_PLANE_LATTICE_H

#include "plane/problem.h"

/* In the plot's units. */
typedef struct {
    Numbers places[2]; /* of the columns and of the rows, rising */
    Numbers edges[2];  /* of the cells between and around them: one more */
    double *values;    /* row by row; NaN where one is missing */
} Lattice;

static inline double lattice_value(const Lattice *lattice, size_t column, size_t row) {
    return lattice->values[row * lattice->places[0].count + column];
}

/* The last of the rising numbers that is no greater than the value; or the first. */
size_t lattice_index(Numbers rising, double value);

/* The bilinear surface through the values. */
Surface lattice_surface(Lattice *lattice);

/* For SEEK_LEVEL or SEEK_AT_LEAST. */
Answer lattice_solve(Pool *pool, const Lattice *lattice, const PlaneProblem *problem);

#endif
