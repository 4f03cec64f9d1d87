/* The polynomial through a function's values at the Chebyshev nodes of [-1, 1]. */
#ifndef ODFMP_TRACE_INTERPOLANT_H
#define ODFMP_TRACE_INTERPOLANT_H

#include "math/jet.h"

enum { PANEL_DEGREE = 16, PANEL_NODES };

typedef struct {
    double c[PANEL_NODES];
    Interval range; /* holds all its values */
    double tail;    /* the size of the last coefficients */
    double jerk;    /* a bound on its third derivative */
} Interpolant;

/* Where node k lies, as a share of the way from -1 to 1. */
double interpolant_node(int k);

Interpolant interpolant_through(const double values[PANEL_NODES]);
double interpolant_at(const Interpolant *interpolant, double x);

/* With derivatives by x. */
Jet interpolant_enclose(const Interpolant *interpolant, Interval x);

#endif
