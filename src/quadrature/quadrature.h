/* Definite integrals. Enclosures lead to the integrand's jumps, poles and peaks; GSL's rule of
 * Gauss and Kronrod does the rest. */
#ifndef ODFMP_QUADRATURE_QUADRATURE_H
#define ODFMP_QUADRATURE_QUADRATURE_H

#include "quadrature/integrand.h"

typedef struct {
    double value; /* NaN unless it is found */
    double error;
    double size; /* the integral of the absolute value, as far as it was sampled */
    IntegralStatus status;
} Integral;

/* To about nine digits of its size. The limits may be infinite, and in either order. */
Integral quadrature(Integrand f, double a, double b);

#endif
