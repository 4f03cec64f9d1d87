/* The classical orthogonal polynomials, and the functions that continue them to fractional degrees.
 * A polynomial's derivative is another of its family, and the signs along its recurrence count its
 * roots (Sturm). So it is known exactly where each derivative is monotone. */
#include <float.h>

#include "special/families.h"
#include "special/fractional.h"
#include "special/wider.h"

typedef enum { GEGENBAUER, HERMITE, LAGUERRE } Family;

/* Gegenbauer's with alpha = 1/2 are Legendre's, and with alpha = 0 stand for Chebyshev's. */
typedef struct {
    Family family;
    double degree, alpha;
} Polynomial;

/* A recurrence is scaled down beyond this, which leaves room for a step with any x up to FAR. */
static const double LARGE = 0x1p300, FAR = 0x1p600;

/* `value` times e^`exponent`, and how many roots lie on one side. */
typedef struct {
    double value, exponent;
    int roots;
} PolynomialValue;

/* The polynomial of degree k + 1, from those of degrees k and k - 1. */
static double step(Polynomial p, double k, double x, double value, double before) {
    if (p.family == HERMITE)
        return 2 * (x * value - k * before);
    if (p.family == LAGUERRE)
        return ((2 * k + 1 + p.alpha - x) * value - (k + p.alpha) * before) / (k + 1);
    if (p.alpha == 0)
        return k == 0 ? x : 2 * x * value - before;
    return (2 * (k + p.alpha) * x * value - (k + 2 * p.alpha - 1) * before) / (k + 1);
}

/* Up to p's degree, from the values at the degrees `from` and `from` - 1. */
static PolynomialValue climb(Polynomial p, double x, double from, double value, double before) {
    PolynomialValue sample = {0};
    bool negative = false;
    for (int k = 0, steps = (int)round(p.degree - from); k < steps; k++) {
        double next = step(p, from + k, x, value, before);
        before = value;
        value = next;
        sample.roots += (value < 0) != negative;
        negative = value < 0;
        for (int i = 0; i < 3 && fabs(value) > LARGE; i++) {
            value /= LARGE;
            before /= LARGE;
            sample.exponent += log(LARGE);
        }
    }
    sample.value = value;
    return sample;
}

static PolynomialValue sample_at(Polynomial p, double x) {
    if (p.degree < 0)
        return (PolynomialValue){0};
    PolynomialValue sample = climb(p, clamp(x, -FAR, FAR), 0, 1, 0);
    if (fabs(x) > FAR && p.degree > 0) /* only the leading term counts */
        sample.exponent += p.degree * log(fabs(x) / FAR);
    return sample;
}

/* p' is `factor` times the result. */
static Polynomial differentiated(Polynomial p, double *factor) {
    *factor = p.family == HERMITE    ? 2 * p.degree
              : p.family == LAGUERRE ? -1
              : p.alpha == 0         ? p.degree
                                     : 2 * p.alpha;
    return (Polynomial){p.family, p.degree - 1, p.alpha + 1};
}

/* The ranges of p and its next derivatives, `count` in all. The result is whether p keeps its
 * sign. A range needs the next one's only where that changes sign, and then looks further. */
static bool ranges_over(Polynomial p, Interval x, int count, Interval *ranges) {
    enum { DEEPEST = -1 }; /* two derivatives in a row have no root in common */
    PolynomialValue first = sample_at(p, x.low),
                    last = x.low == x.high ? first : sample_at(p, x.high);
    double a = unscaled(first.value, first.exponent), b = unscaled(last.value, last.exponent);
    bool keeps_sign = first.roots == last.roots;
    ranges[0] = INTERVAL_ALL;
    if (count == DEEPEST || (count <= 0 && keeps_sign))
        return keeps_sign;
    double factor = 0;
    bool is_monotone = ranges_over(differentiated(p, &factor), x, count - 1, ranges + 1);
    for (int i = 1; i <= count; i++)
        ranges[i] = interval_scale(ranges[i], factor);
    if (count == 0)
        ranges[1] = interval_scale(ranges[1], factor);
    ranges[0] = is_monotone ? interval_between(a, b) : range_by_slope(a, b, ranges[1], x);
    if (p.family == GEGENBAUER && p.alpha <= 0.5 && interval_most(x) <= 1)
        ranges[0] = interval_meet(ranges[0], interval_with(interval_with(within(1), a), b));
    return keeps_sign;
}

static Jet polynomial_over(Polynomial p, Interval x) {
    Interval ranges[5];
    ranges_over(p, x, 3, ranges);
    Jet f = {ranges[0], ranges[1], ranges[2], 0, 0};
    /* Each step rounds, in effect, the value and x; Laguerre's adds x to the degree. */
    double reach = interval_most(x) + (p.family == LAGUERRE ? p.degree : 0);
    f.noise = 4 * DBL_EPSILON * (p.degree + 1) *
              (interval_most(f.value) + bound_product(reach, interval_most(f.slope)));
    return f;
}

static PolynomialValue fractional_at(Polynomial p, double x) {
    double from = p.degree - floor(p.degree);
    if (p.family == LAGUERRE) {
        PolynomialValue sample = {0};
        sample.value = fractional_laguerre(p.degree, x, &sample.exponent);
        return sample;
    }
    if (x < -1)
        return (PolynomialValue){.value = NAN};
    if (p.alpha == 0 && x <= 1)
        return (PolynomialValue){.value = cos(p.degree * acos(x))};
    if (p.alpha == 0) {
        double exponent = p.degree * acosh(x);
        return (PolynomialValue){(1 + exp(-2 * exponent)) / 2, exponent, 0};
    }
    if (x == -1)
        return (PolynomialValue){.value = -sin_pi(p.degree) * INFINITY};
    if (p.degree < 1)
        return (PolynomialValue){.value = fractional_legendre(p.degree, x)};
    return climb(p, x, from, fractional_legendre(from, x), fractional_legendre(from - 1, x));
}

/* Reflects the negative degrees that can be. False if the function has no value. */
static bool normalise(Polynomial *p) {
    if (!(fabs(p->degree) <= MOST_DEGREE && p->alpha >= 0 && p->alpha <= MOST_DEGREE))
        return false;
    if (p->family == GEGENBAUER && p->alpha <= 0.5)
        p->degree = greater(p->degree, -2 * p->alpha - p->degree);
    if (p->family == HERMITE)
        return p->degree >= 0 && is_whole(p->degree);
    return is_whole(p->degree) || p->alpha == 0 || (p->family == GEGENBAUER && p->alpha == 0.5);
}

static double polynomial_scaled(Polynomial p, double x, double *exponent) {
    PolynomialValue sample = !normalise(&p)       ? (PolynomialValue){.value = NAN}
                             : is_whole(p.degree) ? sample_at(p, x)
                                                  : fractional_at(p, x);
    *exponent = sample.exponent;
    return sample.value;
}

static Jet normalised_over(Polynomial p, Interval x) {
    return normalise(&p) ? polynomial_over(p, x) : jet_constant(NAN);
}

static const char *degree_refusal(const double *degree) {
    return fabs(*degree) > MOST_DEGREE ? "the degree must be between -2000 and 2000" : NULL;
}

static const char *laguerre_refusal(const double *arguments) {
    if (!is_whole(arguments[0]) && fabs(arguments[1]) > LAGUERRE_REACH)
        return "with a fractional degree, x must be between -10000 and 10000";
    return degree_refusal(arguments);
}

static const char *hermite_refusal(const double *degree) {
    return *degree >= 0 && *degree <= MOST_DEGREE && is_whole(*degree)
               ? NULL
               : "the degree must be a whole number from 0 to 2000";
}

/* The degree is the first of the arguments `a`, and x the last. */
#define POLYNOMIAL(name, arity, family, alpha)                                                     \
    static double name##_scaled(const double *a, double *exponent) {                               \
        return polynomial_scaled((Polynomial){family, a[0], alpha}, a[(arity)-1], exponent);       \
    }                                                                                              \
    static Jet name##_over(const double *a, Interval x) {                                          \
        return normalised_over((Polynomial){family, a[0], alpha}, x);                              \
    }                                                                                              \
    UNSCALED(name)                                                                                 \
    static bool name##_enclose(const Jet *a, Jet *result) {                                        \
        return is_whole(a[0].value.low) &&                                                         \
               enclose_by_last(a, arity, INTERVAL_ALL, name##_at, name##_over, result);            \
    }

POLYNOMIAL(legendre, 2, GEGENBAUER, 0.5)
POLYNOMIAL(chebyshev, 2, GEGENBAUER, 0)
POLYNOMIAL(hermite, 2, HERMITE, 0)
POLYNOMIAL(laguerre, 2, LAGUERRE, 0)
POLYNOMIAL(gegenbauer, 3, GEGENBAUER, a[1])
POLYNOMIAL(associated, 3, LAGUERRE, a[1])

const Routine ORTHOGONAL_ROWS[] = {
    {"legendre", 2, legendre_at, legendre_enclose, degree_refusal, legendre_scaled, HIGHER,
     .slope = "a == floor(a) and _gegenbauer((a < 0 and -1 - a or a) - 1, 1.5, b) or a*(b*y - "
              "legendre(a - 1, b))/(b^2 - 1)",
     .wide = wider_polynomial, .cost = 100},
    {"chebyshev", 2, chebyshev_at, chebyshev_enclose, degree_refusal, chebyshev_scaled, HIGHER,
     .slope = "a == floor(a) and abs(a)*_gegenbauer(abs(a) - 1, 1, b) or a*(b*y - chebyshev(a - 1, "
              "b))/(b^2 - 1)",
     .wide = wider_polynomial, .cost = 100},
    {"hermite", 2, hermite_at, hermite_enclose, hermite_refusal, hermite_scaled, HIGHER,
     .slope = "a == 0 and 0.0 or 2*a*hermite(a - 1, b)", .wide = wider_polynomial, .cost = 100},
    {"laguerre", 2, laguerre_at, laguerre_enclose, laguerre_refusal, laguerre_scaled, HIGHER,
     .slope = "a == floor(a) and -_laguerre(a - 1, 1, b) or a*(y - laguerre(a - 1, b))/b",
     .wide = wider_polynomial, .cost = 100},
    {"_gegenbauer", 3, gegenbauer_at, gegenbauer_enclose, degree_refusal, gegenbauer_scaled, HIGHER,
     .slope = "(b == 0 and a or 2*b)*_gegenbauer(a - 1, b + 1, c)"},
    {"_laguerre", 3, associated_at, associated_enclose, degree_refusal, associated_scaled, HIGHER,
     .slope = "-_laguerre(a - 1, b + 1, c)"},
    {0},
};
