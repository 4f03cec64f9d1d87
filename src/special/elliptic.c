/* The complete elliptic integrals K(m) and E(m), and their derivatives. Both are
 * pi/2 F(a, 1/2; 1; m), with a = 1/2 and -1/2. Their integrands show that every derivative is
 * monotone. */
#include <gsl/gsl_sf_ellint.h>
#include <gsl/gsl_sf_hyperg.h>

#include "special/families.h"
#include "special/wider.h"

static const double FIRST_KIND = 0.5, SECOND_KIND = -0.5;

/* Below minus this, the first asymptotic terms have all digits, and GSL would soon overflow. */
static const double FAR = 1e20;

static void value_and_slope(double a, double m, double *value, double *slope) {
    double rest = 1 - m, root = sqrt(rest);
    if (m < -FAR) {
        *value = a > 0 ? log(4 * root) / root : root;
        *slope = a > 0 ? (*value - 1 / root) / rest / 2 : -0.5 / root;
        return;
    }
    double near = gsl_sf_ellint_RD(0, rest, 1, GSL_PREC_DOUBLE);
    double far = gsl_sf_ellint_RD(0, 1, rest, GSL_PREC_DOUBLE);
    *value = a > 0 ? (near + rest * far) / 3 : rest * (near + far) / 3;
    *slope = (a > 0 ? far : -near) / 6;
}

static double derivative(double a, int n, double m) {
    if (m >= 1)
        return m > 1 ? NAN : a < 0 && n == 0 ? 1 : copysign(INFINITY, a);
    if (isinf(m))
        return a < 0 && n == 0 ? INFINITY : 0;
    if (n > 1 && fabs(m) < 0.5) { /* where the recurrence below would cancel */
        double factor = PI / 2;
        for (int k = 0; k < n; k++)
            factor *= (a + k) * (0.5 + k) / (1 + k);
        return factor * gsl_sf_hyperg_2F1(a + n, 0.5 + n, 1 + n, m);
    }
    double value = 0, slope = 0;
    value_and_slope(a, m, &value, &slope);
    for (int k = 0; k + 1 < n; k++) { /* the hypergeometric equation, differentiated k times */
        double bend =
            ((a + k) * (0.5 + k) * value / m - ((1 + k) / m - a - 1.5 - 2 * k) * slope) / (1 - m);
        value = slope;
        slope = bend;
    }
    return n == 0 ? value : slope;
}

static Jet derivative_over(double a, int n, Interval m) {
    Interval ranges[3];
    for (int k = 0; k < 3; k++)
        ranges[k] = interval_between(derivative(a, n + k, m.low), derivative(a, n + k, m.high));
    Jet f = accurate(ranges[0], ranges[1], ranges[2]);
    f.noise = ldexp(f.noise, n); /* each derivative may lose a bit */
    f.flags = m.high == 1 && (a > 0 || n > 0) ? JET_BROKEN : 0;
    return f;
}

/* NAME(m), and NAME_nth(n, m) for its derivatives. */
#define ELLIPTIC(name, a)                                                                          \
    static double name##_at(const double *m) {                                                     \
        return derivative(a, 0, *m);                                                               \
    }                                                                                              \
    static Jet name##_over(const double *none, Interval m) {                                       \
        (void)none;                                                                                \
        return derivative_over(a, 0, m);                                                           \
    }                                                                                              \
    static double name##_nth_at(const double *arguments) {                                         \
        return is_derivative(*arguments) ? derivative(a, (int)*arguments, arguments[1]) : NAN;     \
    }                                                                                              \
    static Jet name##_nth_over(const double *n, Interval m) {                                      \
        return is_derivative(*n) ? derivative_over(a, (int)*n, m) : jet_constant(NAN);             \
    }                                                                                              \
    ENCLOSURE(name, 1, -INFINITY, 1)                                                               \
    ENCLOSURE(name##_nth, 2, -INFINITY, 1)

ELLIPTIC(ellipk, FIRST_KIND)
ELLIPTIC(ellipe, SECOND_KIND)

const Routine ELLIPTIC_ROWS[] = {
    {"ellipk", 1, ellipk_at, ellipk_enclose, HIGHER, .slope = "_ellipk(1, a)",
     .wide = wider_elliptic, .cost = 60},
    {"ellipe", 1, ellipe_at, ellipe_enclose, HIGHER, .slope = "_ellipe(1, a)",
     .wide = wider_elliptic, .cost = 60},
    {"_ellipk", 2, ellipk_nth_at, ellipk_nth_enclose, derivative_refusal, HIGHER,
     .slope = "_ellipk(a + 1, b)"},
    {"_ellipe", 2, ellipe_nth_at, ellipe_nth_enclose, derivative_refusal, HIGHER,
     .slope = "_ellipe(a + 1, b)"},
    {0},
};
