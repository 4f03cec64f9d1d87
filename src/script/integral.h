/* The integrals within formulas, whether the integrand is recorded or is a function of Lua's. */
#ifndef ODFMP_SCRIPT_INTEGRAL_H
#define ODFMP_SCRIPT_INTEGRAL_H

#include "math/program.h"
#include "script/running.h"

typedef struct Callee Callee;

/* An integrand. Its methods must return, as GSL calls them, and they set `met`. */
struct Callee {
    double (*at)(Callee *callee, double t);                   /* divided by 2^scale */
    Enclosure (*enclose)(Callee *callee, Jet t, Jet *result); /* NULL on wide numbers */
    void *context;
    Running *running; /* NULL unless it is the same function whenever it has this print */
    uint64_t print;
    unsigned met; /* in the end, what the integral has met */
    bool failed;
    long scale, highest; /* binary exponents, of which `at` raises the second on wide numbers */

    double lost;          /* the latest place where an overflow left no value, or NaN */
    double top, top_size; /* the place of the largest value */
};

/* Sets the integral over the shortest range that the limits allow, and encloses it over all. The
 * integrand runs on that replay. */
Enclosure integral_enclose(Replay *replay, Callee *callee, Jet a, Jet b, Integral *integral,
                           Jet *result);

/* For the integrals of one replay. */
Integrator integrator_open(Pool *pool);

#endif
