/* Kin of the exponential whose slopes are elementary: Lambert's W, and the exponential, sine and
 * cosine integrals. */
#include <float.h>
#include <gsl/gsl_sf_expint.h>
#include <gsl/gsl_sf_lambert.h>

#include "math/special.h"
#include "special/families.h"
#include "special/wider.h"

/* -1/e, where the two real branches of W meet. */
#define BRANCH_POINT (-0.36787944117144233)

/* Beyond this size, or within its reciprocal, W comes from a fixed point that GSL would miss. */
static const double EXTREME = 1e8;

static double lambert(double branch, double x) {
    enum { STEPS = 14 }; /* each gains a factor of |W|, which is above 15 */
    if (x < BRANCH_POINT || (branch != 0 && (branch != -1 || x > 0)))
        return NAN;
    if (x == BRANCH_POINT)
        return -1;
    if (branch == 0 && fabs(x) < 1 / EXTREME)
        return x / (1 + x);
    if (fabs(x) >= 1 / EXTREME && x <= EXTREME)
        return branch == 0 ? gsl_sf_lambert_W0(x) : gsl_sf_lambert_Wm1(x);
    double level = log(fabs(x)), w = level;
    for (int i = 0; i < STEPS && isfinite(level); i++)
        w = level - log(fabs(w));
    return w;
}

static double lambert_at(const double *arguments) {
    return lambert(arguments[0], arguments[1]);
}

static Jet lambert_over(const double *branch, Interval x) {
    if (*branch != 0 && *branch != -1)
        return jet_constant(NAN);
    Interval w = interval_between(lambert(*branch, x.low), lambert(*branch, x.high));
    Interval fall = interval_map(exp, interval_negate(w));
    Interval inverse = interval_reciprocal(interval_add(w, interval_of(1)));
    Interval slope = interval_mul(fall, inverse);
    Jet f = accurate(w, slope,
                     interval_mul(interval_square(slope), interval_sub(interval_of(-1), inverse)));
    f.noise +=
        lesser(8 * DBL_EPSILON * interval_most(inverse), sqrt(DBL_EPSILON)) * interval_most(w);
    f.flags = *branch != 0 && x.high == 0 ? JET_BROKEN : 0;
    return f;
}

static const char *branch_refusal(const double *branch) {
    return *branch == 0 || *branch == -1 ? NULL : "the branch must be 0 or -1";
}

ENCLOSURE(lambert, 2, BRANCH_POINT, arguments[0].value.low == 0 ? INFINITY : 0)

/* The function `at`, whose derivative is `slope`. */
static Jet antiderivative(double (*at)(const double *), Jet slope, Interval x) {
    Jet f =
        accurate(range_by_slope(at(&x.low), at(&x.high), slope.value, x), slope.value, slope.slope);
    f.noise += ACCURACY * lesser(interval_most(x), 1) * interval_most(slope.value); /* at a zero */
    return f;
}

static double expint_scaled(const double *x, double *exponent) {
    *exponent = isfinite(*x) ? *x : 0;
    if (*x == 0 || isinf(*x))
        return *x == 0 ? -INFINITY : greater(*x, 0);
    return gsl_sf_expint_Ei_scaled(*x);
}

UNSCALED(expint)

static Jet expint_over(const double *none, Interval x) {
    (void)none;
    if (interval_has(x, 0))
        return jet_rough((Interval){-INFINITY, greater(expint_at(&x.low), expint_at(&x.high))},
                         JET_BROKEN);
    return antiderivative(expint_at, jet_div(jet_exp(identity_over(x)), identity_over(x)), x);
}

ENCLOSURE(expint, 1, -INFINITY, INFINITY)

/* Beyond this, the first asymptotic terms have all digits, and GSL's sine loses them. */
static const double FAR = 1e8;

static double sinint_at(const double *x) {
    if (fabs(*x) < FAR)
        return gsl_sf_Si(*x);
    return copysign(PI / 2, *x) - (isinf(*x) ? 0 : cos(*x) / *x);
}

/* Si and Ci stay within 1/|x| of their limits. */
static Interval about(double limit, Interval x) {
    return interval_add(interval_of(limit),
                        within((1 + ACCURACY) / interval_least(x) + 2 * DBL_EPSILON * fabs(limit)));
}

static Jet sinint_over(const double *none, Interval x) {
    (void)none;
    const double highest = 1.8519370519824665; /* Si(pi), rounded up */
    Jet f = antiderivative(sinint_at, jet_sinc(identity_over(x)), x);
    f.value =
        interval_meet(interval_meet(f.value, within(highest)), about(copysign(PI / 2, x.low), x));
    return f;
}

ENCLOSURE(sinint, 1, -INFINITY, INFINITY)

/* Left of 0 it is the real part. */
static double cosint_at(const double *x) {
    double size = fabs(*x);
    if (size < FAR)
        return size == 0 ? -INFINITY : gsl_sf_Ci(size);
    return isinf(size) ? 0 : (sin(size) - cos(size) / size) / size;
}

static Jet cosint_over(const double *none, Interval x) {
    (void)none;
    double peak = lesser(interval_most(x), PI / 2);
    if (interval_has(x, 0))
        return jet_rough((Interval){-INFINITY, cosint_at(&peak)}, JET_BROKEN);
    Jet f = antiderivative(cosint_at, jet_div(jet_cos(identity_over(x)), identity_over(x)), x);
    f.value = interval_meet(f.value, about(0, x));
    f.noise += 4 * DBL_EPSILON; /* GSL's sine is off by some roundings of x */
    return f;
}

ENCLOSURE(cosint, 1, -INFINITY, INFINITY)

const Routine EXPONENTIAL_ROWS[] = {
    {"_lambertw", 2, lambert_at, lambert_enclose, branch_refusal, HIGHER,
     .slope = "exp(-y)/(1 + y)", .wide = wider_lambert, .cost = 100},
    {"expint", 1, expint_at, expint_enclose, NULL, expint_scaled, HIGHER, .slope = "exp(a)/a",
     .wide_unary = mpfr_eint, .cost = 200},
    {"sinint", 1, sinint_at, sinint_enclose, HIGHER, .slope = "sinc(a)"},
    {"cosint", 1, cosint_at, cosint_enclose, HIGHER, .slope = "cos(a)/a"},
    {0},
};
