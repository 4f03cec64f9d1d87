/* A solution of equations without the time that is back where it has been goes round again. A mark
 * is left on it, and moved on whenever the steps have doubled, as in Brent's search for cycles. */
#ifndef ODFMP_ODE_LAPS_H
#define ODFMP_ODE_LAPS_H

#include "ode/stepper.h"

/* Starts as {0}. */
typedef struct {
    Phase mark;
    size_t steps;                   /* up to the mark */
    size_t gate;                    /* the unknown whose passing of the mark is watched */
    size_t passes;                  /* since then */
    Interval ranges[MOST_UNKNOWNS]; /* likewise */
} Laps;

/* After each step of `orbit`, which has come to `now` on its way to the time `end`. Gives the time
 * since the mark if it is back there within the error of its quintics, which is `error` relative to
 * each unknown's range, and has many such rounds to go. Otherwise 0. */
double laps_period(Laps *laps, const Orbit *orbit, const Phase *now, double end, double error);

#endif
