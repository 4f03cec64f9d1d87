/* What the parts of the quadrature share. */
#ifndef ODFMP_QUADRATURE_INTEGRAND_H
#define ODFMP_QUADRATURE_INTEGRAND_H

#include "math/jet.h"

/* Both must return: GSL calls them. */
typedef struct {
    double (*at)(void *context, double t);
    /* Over [a, b], which the jet's parameter crosses in one unit. May be NULL. */
    Enclosure (*enclose)(void *context, double a, double b, Jet *result);
    void *context;
} Integrand;

typedef enum {
    INTEGRAL_FOUND,
    INTEGRAL_UNDEFINED, /* the integrand is, on part of the range */
    INTEGRAL_DIVERGENT, /* or converges too slowly to tell */
} IntegralStatus;

#endif
