/* Polynomials in the power basis; coefficient k belongs to t^k. */
#ifndef ODFMP_MATH_POLY_H
#define ODFMP_MATH_POLY_H

#include <stdbool.h>

enum { POLY_MAX_DEGREE = 24 };

typedef struct {
    int degree;
    double c[POLY_MAX_DEGREE + 1];
} Poly;

double poly_at(const Poly *poly, double t);
Poly poly_derivative(const Poly *poly);

/* The points of [from, to] where the sign changes, in rising order. Returns their number. */
int poly_roots(const Poly *poly, double from, double to, double roots[POLY_MAX_DEGREE]);

/* The polynomial through `count` points, from the Vandermonde system by Gauss-Jordan elimination
 * with partial pivoting. False if two of the t coincide. */
bool poly_interpolate(const double *t, const double *values, int count, Poly *poly);

#endif
