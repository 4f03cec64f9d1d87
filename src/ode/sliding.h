/* Where the slopes on both sides of a jump point toward it, as with dry friction, a solution slides
 * along the jump, with the blend of the two that keeps it there (Filippov, 1960). */
#ifndef ODFMP_ODE_SLIDING_H
#define ODFMP_ODE_SLIDING_H

#include "ode/stepper.h"

typedef struct {
    double slopes[2][MOST_UNKNOWNS];
} Banks;

/* The slopes here, and those that a straight step to `to` meets. False unless a jump parts them. */
bool sliding_begin(const Equations *equations, const Phase *from, double to, Banks *banks);

/* A straight step of the second order along the jump, which moves the banks on. False if no jump
 * holds the solution that far. */
bool sliding_step(const Equations *equations, const Phase *from, double to, Banks *banks,
                  TrialStep *trial);

/* For jumps that crowd without end, as where two of them meet: many short steps of Euler's method,
 * whose rattle comes to the same blend. False if they meet no jump, or leave the equations' domain.
 */
bool sliding_rattle(const Equations *equations, const Phase *from, double to, TrialStep *trial);

#endif
