/* One Gauss-Newton step for a chain: its unknowns, their normal equations and the solution. */
#ifndef ODFMP_FIT_SYSTEM_H
#define ODFMP_FIT_SYSTEM_H

#include "fit/residuals.h"

/* A segment depends on eight numbers: for each of its knots x, y, the tangent's angle and the
 * handle's length. */
enum { X, Y, ANGLE, LENGTH, PER_KNOT, PER_SEGMENT = 2 * PER_KNOT };
enum { MAX_UNKNOWNS = 6 * CHAIN_MAX_SEGMENTS, FIXED = -1, BAND = 10 };

typedef struct {
    int index[CHAIN_MAX_SEGMENTS + 1][2][PER_KNOT]; /* of the unknown, by knot and side */
    double shortest[CHAIN_MAX_SEGMENTS + 1][2];
    int count;
} Unknowns;

/* The normal equations; only the lower band of the matrix is used. */
typedef struct {
    double matrix[MAX_UNKNOWNS][BAND], gradient[MAX_UNKNOWNS]; /* matrix[i][i - j] */
    double lever[CHAIN_MAX_SEGMENTS + 1][2]; /* an angle is an offset at this distance */
} NormalEquations;

/* Also lengthens handles that are too short. */
void unknowns_number(Unknowns *unknowns, Chain *chain, const Track *track);

void system_build(NormalEquations *system, const Unknowns *unknowns, const Chain *chain,
                  const Residuals *residuals, const Lanes *weights);

/* Solves (matrix + damping) step = -gradient by a banded LDL' factorisation. Returns the decrease
 * in the weighted mean square that the linear model expects. */
double system_solve(const NormalEquations *system, int count, double damping, double *step);

void system_apply(Chain *chain, const Unknowns *unknowns, const NormalEquations *system,
                  const double *step);

#endif
