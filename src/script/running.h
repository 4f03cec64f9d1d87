/* A running integral is continued from the nearest limit at which it is known. */
#ifndef ODFMP_SCRIPT_RUNNING_H
#define ODFMP_SCRIPT_RUNNING_H

#include <stdint.h>

#include "quadrature/quadrature.h"

typedef struct Running Running;

typedef struct {
    Integral (*over)(void *context, double a, double b);
    void *context;
    const bool *failed; /* by then the result means nothing */
} Accumulator;

Running *running_open(Pool *pool);

/* The print tells its integrand from all others. */
Integral running_integral(Running *running, uint64_t print, Accumulator integrator, double a,
                          double b);

#endif
