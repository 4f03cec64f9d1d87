/* Chebyshev series on [-1, 1]. */
#ifndef ODFMP_MATH_CHEBYSHEV_H
#define ODFMP_MATH_CHEBYSHEV_H

enum { CHEBYSHEV_MAX_DEGREE = 128 };

typedef struct {
    int degree;
    double c[CHEBYSHEV_MAX_DEGREE + 1];
} Chebyshev;

/* Point k of the degree + 1 extreme points, rising from -1 to 1. */
double chebyshev_node(int k, int degree);

/* The Clenshaw-Curtis weight of that point; the degree is even. */
double chebyshev_weight(int k, int degree);

/* The series through the values at the nodes. */
Chebyshev chebyshev_interpolate(const double *values, int degree);

/* The degree at which the series has converged to the relative `tolerance`, or -1 if it has not.
 * Aurentz and Trefethen, "Chopping a Chebyshev series", ACM TOMS 43 (2017). */
int chebyshev_chop(const Chebyshev *series, double tolerance);

double chebyshev_at(const Chebyshev *series, double x);
Chebyshev chebyshev_derivative(const Chebyshev *series);

#endif
