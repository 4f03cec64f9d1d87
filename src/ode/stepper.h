/* Single steps by GSL, which has no output between their ends: here each gets its quintics. */
#ifndef ODFMP_ODE_STEPPER_H
#define ODFMP_ODE_STEPPER_H

#include "ode/equations.h"
#include "ode/orbit.h"

typedef struct Stepper Stepper;

/* A step that may yet be refused. */
typedef struct {
    Phase end;
    double slips[MOST_UNKNOWNS];     /* the estimated error at the end */
    Quintic quintics[MOST_UNKNOWNS]; /* their error is that of interpolation */
} TrialStep;

/* The equations must outlive it. */
Stepper *stepper_open(Pool *pool, const Equations *equations);

/* Frees GSL's memory early; otherwise the pool does. */
void stepper_close(Stepper *stepper);

/* Two steps of Prince and Dormand's method of order 8, and the quintic through the values and
 * slopes at their ends. False if the equations are undefined on the way. */
bool stepper_explicit(Stepper *stepper, const Phase *from, double to, TrialStep *trial);

/* A straight step with the given slopes. It leaves the slopes of the end to the caller. */
void trial_straight(size_t count, const Phase *from, double to, const double *slopes,
                    TrialStep *trial);

#endif
