/* The paper's Algorithm B: the one cubic that is nearest to a stretch of curve in the mean. */
#ifndef ODFMP_FIT_OBJECTIVE_H
#define ODFMP_FIT_OBJECTIVE_H

#include "math/chebyshev.h"
#include "math/cubic.h"
#include "math/piece.h"
#include "math/trust.h"

/* A stretch of curve as Chebyshev series: x and y, then their first and second derivatives. */
typedef struct {
    Chebyshev series[3][2];
} Proxy;

/* Where the series does not converge, the longest interpolant stands in for it. */
void proxy_make(Proxy *proxy, PageCurve curve, double from, double to);
Point proxy_at(const Proxy *proxy, int order, double x);

enum { QUADRATURE_DEGREE = 64 };

/* The squared distance from the curve to a cubic, integrated over the curve's arc length. */
typedef struct {
    Point nodes[QUADRATURE_DEGREE + 1];
    double weights[QUADRATURE_DEGREE + 1];
    Point from, to;
    int size; /* unknown k moves control point control[k] along direction[k] */
    int control[TRUST_MAX_SIZE];
    Point direction[TRUST_MAX_SIZE];
} Objective;

/* A handle keeps to its heading, or is free if that is zero. */
void objective_make(Objective *objective, const Proxy *proxy, Point leaving, Point arriving);

Cubic objective_cubic(const Objective *objective, const double *unknowns);

/* The value, with its exact gradient and Hessian. */
Quadratic objective_model(const Objective *objective, const double *unknowns);

/* Minimises from a start that matches the curvature at both ends, if there is one. */
Cubic objective_minimise(Objective *objective, const Proxy *proxy);

#endif
