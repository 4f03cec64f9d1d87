/* The formulas of an `ode` as a problem for the solver. All curves of a figure that state the same
 * problem have one system, and so share its solutions. */
#ifndef ODFMP_CURVES_SYSTEM_H
#define ODFMP_CURVES_SYSTEM_H

#include "ode/flow.h"
#include "plot/plot.h"

typedef struct {
    Interval span; /* that was asked for */
    int grade;
    Orbit orbit;
} SolvedSpan;

typedef struct {
    const Plot *plot;     /* whose script runs it */
    const Series *series; /* the first that states it */
    Bindings seen;        /* those of its family that the slopes may see */
    size_t users;
    OdeProblem problem;
    Strings names; /* of the formulas' variables: the time, and then the unknowns */
    bool aliased;  /* the formulas take the time again, as t */
    Formula *slopes[MOST_UNKNOWNS];
    UnknownSet uses[MOST_UNKNOWNS];
    ARRAY(SolvedSpan *) solutions;
} OdeSystem;

/* A coordinate of a curve: the time, an unknown, or a formula of them all. */
typedef struct {
    Formula *formula;
    size_t variable; /* without a formula: 0 for the time, and the unknowns from 1 */
} Coordinate;

/* What one curve shows of a system. The `own` of its series begins with this. */
typedef struct {
    OdeSystem *system;
    Coordinate coordinates[2];
    UnknownSet wanted; /* by those */
    bool timeless;     /* neither depends on the time itself */
} Portrait;

/* With the system's start at `time`. False after an error. */
bool portrait_read(Plot *plot, const Series *series, double time, Portrait *portrait);

/* NaN where the solution does not exist. */
Point portrait_at(const Portrait *portrait, const Orbit *orbit, double t);

Enclosure portrait_enclose(const Portrait *portrait, const Orbit *orbit, Jet t, Jet xy[2],
                           size_t *work);

/* Over at least that span. It is solved only if it is not yet known. */
const Orbit *system_orbit(OdeSystem *system, Interval span, int grade);

/* Frees all other solutions, unless another curve may want them. */
void system_keep_only(OdeSystem *system, const Orbit *kept);

#endif
