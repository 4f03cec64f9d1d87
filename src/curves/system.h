/* The formulas of an `ode`, as a problem for the solver and as a point of the plot. */
#ifndef ODFMP_CURVES_SYSTEM_H
#define ODFMP_CURVES_SYSTEM_H

#include "ode/flow.h"
#include "plot/plot.h"
#include "script/multivariate.h"

/* A coordinate of the curve: the time, an unknown, or a formula of them all. */
typedef struct {
    Multivariate *formula;
    size_t variable; /* without a formula: 0 for the time, and the unknowns from 1 */
} Coordinate;

typedef struct {
    Problem problem;
    const char *time; /* its name */
    bool aliased;     /* the formulas take the time again, as t */
    Multivariate *slopes[MOST_UNKNOWNS];
    Coordinate coordinates[2];
} System;

/* With its start at `time`. The system must stay where it is. False after an error. */
bool system_read(Plot *plot, const Series *series, double time, System *system);

/* NaN where the solution does not exist. */
Point system_at(const System *system, const Orbit *orbit, double t);

Enclosure system_enclose(const System *system, const Orbit *orbit, Jet t, Jet xy[2], size_t *work);

#endif
