/* Steps for stiff equations, by collocation at five Radau points: the method Radau IIA of order 9
 * (Hairer and Wanner, Solving Ordinary Differential Equations II, IV.8). Its polynomial is the
 * step's quintic, and each unknown keeps its own digits, however small it is beside the others. */
#ifndef ODFMP_ODE_RADAU_H
#define ODFMP_ODE_RADAU_H

#include "ode/stepper.h"

typedef struct Radau Radau;

/* The equations must outlive it. It is one block of the pool. */
Radau *radau_open(Pool *pool, const Equations *equations);

typedef struct {
    const double *jacobian; /* at the start of the step */
    double rate;            /* of its fastest motion */
    double error;           /* the relative one that is wanted */
    /* The step before and its signed length, if the solution goes smoothly on from it; or NULL. */
    const Quintic *before;
    double length_before;
} RadauHints;

/* False if the equations are undefined on the way. The trial's slips are what Newton's method has
 * left, and its end has the quintics' slopes, since those of the equations magnify errors. */
bool radau_step(Radau *radau, const Phase *from, double to, RadauHints hints, TrialStep *trial);

/* Turns the rounding of the slopes during the latest step into that of the unknowns. */
void radau_spread_noise(const Radau *radau, double *noise);

#endif
