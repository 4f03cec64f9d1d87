#include "math/poly.h"

#include <math.h>

#include "math/solve.h"

double poly_at(const Poly *poly, double t) {
    double sum = 0;
    for (int k = poly->degree; k >= 0; k--)
        sum = sum * t + poly->c[k];
    return sum;
}

Poly poly_derivative(const Poly *poly) {
    Poly slope = {.degree = poly->degree > 0 ? poly->degree - 1 : 0};
    for (int k = 1; k <= poly->degree; k++)
        slope.c[k - 1] = k * poly->c[k];
    return slope;
}

static double value_at(void *poly, double t) {
    return poly_at(poly, t);
}

/* The roots of the derivative cut the interval into brackets with one root at most. */
int poly_roots(const Poly *poly, double from, double to, double roots[POLY_MAX_DEGREE]) {
    if (poly->degree == 0)
        return 0;
    Poly own = *poly, slope = poly_derivative(poly);
    double turns[POLY_MAX_DEGREE];
    int turn_count = poly_roots(&slope, from, to, turns), count = 0;
    double low = from, at_low = poly_at(poly, from);
    for (int i = 0; i <= turn_count; i++) {
        double high = i < turn_count ? turns[i] : to, at_high = poly_at(poly, high);
        if (at_high == 0)
            continue;
        if (at_low != 0 && (at_low < 0) != (at_high < 0))
            roots[count++] = solve_bracket((Scalar){value_at, &own}, low, at_low, high, at_high,
                                           1e-16 * (to - from));
        low = high;
        at_low = at_high;
    }
    return count;
}

bool poly_interpolate(const double *t, const double *values, int count, Poly *poly) {
    double rows[POLY_MAX_DEGREE + 1][POLY_MAX_DEGREE + 2];
    for (int i = 0; i < count; i++) {
        rows[i][0] = 1;
        for (int k = 1; k < count; k++)
            rows[i][k] = rows[i][k - 1] * t[i];
        rows[i][count] = values[i];
    }
    for (int column = 0; column < count; column++) {
        int pivot = column;
        for (int i = column + 1; i < count; i++)
            pivot = fabs(rows[i][column]) > fabs(rows[pivot][column]) ? i : pivot;
        double divisor = rows[pivot][column];
        if (divisor == 0)
            return false;
        for (int k = 0; k <= count; k++) {
            double entry = rows[pivot][k] / divisor;
            rows[pivot][k] = rows[column][k];
            rows[column][k] = entry;
        }
        for (int i = 0; i < count; i++) {
            double factor = i == column ? 0 : rows[i][column];
            for (int k = column; k <= count; k++)
                rows[i][k] -= factor * rows[column][k];
        }
    }
    *poly = (Poly){.degree = count - 1};
    for (int k = 0; k < count; k++)
        poly->c[k] = rows[k][count];
    return true;
}
