/* A running integral is continued from the nearest limit at which it is known. A function of Lua's
 * is recognised by its code and its upvalues, since each evaluation makes a new closure. */
#ifndef ODFMP_SCRIPT_RUNNING_H
#define ODFMP_SCRIPT_RUNNING_H

#include "quadrature/quadrature.h"
#include "script/state.h"

typedef struct {
    Integral (*over)(void *context, double a, double b);
    void *context;
    const bool *failed; /* by then the result means nothing */
} Integrator;

/* Of the function at index 1 of the stack. */
Integral running_integral(Script *script, Integrator integrator, double a, double b);

#endif
