/* Airy's functions Ai and Bi, which solve y'' = x y, and their slopes. */
#include <float.h>
#include <gsl/gsl_sf_airy.h>

#include "special/families.h"

typedef enum { AI, BI } Kind;

/* Below this, one rounding of x shifts the waves by half a period. */
static const double LEFTMOST = -1e11;

static double airy_scaled(Kind kind, bool slope, double x, double *exponent) {
    static double (*const scaled[2][2])(double, gsl_mode_t) = {
        {gsl_sf_airy_Ai_scaled, gsl_sf_airy_Ai_deriv_scaled},
        {gsl_sf_airy_Bi_scaled, gsl_sf_airy_Bi_deriv_scaled}};
    *exponent = 0;
    if (x < LEFTMOST)
        return NAN;
    if (isinf(x))
        return kind == AI ? 0 : HUGE_VAL;
    if (x > 0)
        *exponent = (kind == AI ? -2 : 2) * x * sqrt(x) / 3;
    return scaled[kind][slope](x, GSL_PREC_DOUBLE);
}

static double airy(Kind kind, bool slope, double x) {
    double exponent = 0, value = airy_scaled(kind, slope, x, &exponent);
    return unscaled(value, exponent);
}

/* Right of 0 the function and its slope are monotone. Left of it the modulus of Ai and Bi rises,
 * and y'^2 - x y^2 falls. */
static Jet coarsely_over(Kind kind, Interval x) {
    Jet f = {.value = INTERVAL_NONE, .slope = INTERVAL_NONE};
    if (x.high >= 0) {
        double from = greater(x.low, 0);
        f.value = interval_between(airy(kind, false, from), airy(kind, false, x.high));
        f.slope = interval_between(airy(kind, true, from), airy(kind, true, x.high));
    }
    if (x.low < 0) {
        double to = lesser(x.high, 0);
        f.value = interval_hull(f.value, within(hypot(airy(AI, false, to), airy(BI, false, to))));
        f.slope = interval_hull(f.slope, within(hypot(airy(kind, true, x.low),
                                                      sqrt(-x.low) * airy(kind, false, x.low))));
    }
    f.bend = interval_mul(x, f.value);
    return f;
}

static Jet airy_over(Kind kind, bool slope, Interval x) {
    Jet f;
    if (x.low >= 0 || !solution_over(x, airy(kind, false, middle_of(x)),
                                     airy(kind, true, middle_of(x)), interval_of(0), x, &f))
        f = coarsely_over(kind, x);
    double rate = sqrt(1 + interval_most(x)); /* of its growth, or its phase */
    double size = interval_most(f.value) + interval_most(f.slope) / rate;
    f.noise = (ACCURACY + 4 * DBL_EPSILON * rate * rate * rate) * size;
    if (!slope)
        return f;
    return (Jet){f.slope, f.bend, interval_add(f.value, interval_mul(x, f.slope)), f.noise * rate,
                 0};
}

#define AIRY(name, kind, slope)                                                                    \
    static double name##_scaled(const double *x, double *exponent) {                               \
        return airy_scaled(kind, slope, *x, exponent);                                             \
    }                                                                                              \
    static Jet name##_over(const double *none, Interval x) {                                       \
        (void)none;                                                                                \
        return airy_over(kind, slope, x);                                                          \
    }                                                                                              \
    UNSCALED(name)                                                                                 \
    ENCLOSURE(name, 1, LEFTMOST, INFINITY)

AIRY(ai, AI, false)
AIRY(bi, BI, false)
AIRY(ai_slope, AI, true)
AIRY(bi_slope, BI, true)

const Routine AIRY_ROWS[] = {
    {"airyai", 1, ai_at, ai_enclose, NULL, ai_scaled, HIGHER, .slope = "_airyai_slope(a)"},
    {"airybi", 1, bi_at, bi_enclose, NULL, bi_scaled, HIGHER, .slope = "_airybi_slope(a)"},
    {"_airyai_slope", 1, ai_slope_at, ai_slope_enclose, NULL, ai_slope_scaled, HIGHER,
     .slope = "a*airyai(a)"},
    {"_airybi_slope", 1, bi_slope_at, bi_slope_enclose, NULL, bi_slope_scaled, HIGHER,
     .slope = "a*airybi(a)"},
    {0},
};
