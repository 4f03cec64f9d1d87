/* Bessel's functions J, Y, I and K of real order. Negative orders and arguments are reflected to
 * positive ones. Formulas are from chapter 10 of NIST's Digital Library of Mathematical Functions.
 */
#include <complex.h>
#include <float.h>
#include <gsl/gsl_sf_bessel.h>

#include "math/special.h"
#include "special/families.h"

#undef I /* the imaginary unit */
typedef enum { J, Y, I, K } Kind;

/* The work for one value grows with the order. */
static const double MOST_ORDER = 10000;

/* Beyond this size or its reciprocal, a library's value may have lost digits on its way. */
static const double LARGE = 1e250;

/* Below this x, the first term of a series has all digits. */
static const double TINY = 1e-9;

static bool is_modified(Kind kind) {
    return kind == I || kind == K;
}

/* Whether it is finite at 0. */
static bool is_regular(Kind kind) {
    return kind == J || kind == I;
}

/* The series of (z/4)^k / (k! (b)_k), for |z| <= 4 and b >= 1. */
static Interval series_over(double b, Interval z) {
    enum { TERMS = 13 }; /* the next is below 1 / 13!^2 */
    Interval sum = interval_of(1);
    for (int k = TERMS; k > 0; k--)
        sum = interval_add(interval_of(1),
                           interval_scale(interval_mul(z, sum), 1 / (4 * k * (b + k - 1))));
    return sum;
}

/* J + iY at an order from 0 to 1 and at the next, for x >= 2, by Temme's backward recurrence
 * (J. Comput. Phys. 19, 1975). GSL's method gives NaN or the wrong sign at the zeros of J. */
static void hankel_pair(double order, double x, double complex pair[2]) {
    const double complex i = _Complex_I;
    double complex ratio = 0, sum = 1;
    for (int k = 12 + (int)(350 / x); k > 0; k--) { /* terms fall like exp(-2 sqrt(k x)) */
        ratio = 0.5 / (k - i * x - ((k + 0.5) * (k + 0.5) - order * order) / 2 * ratio);
        sum = 1 + ((k - 0.5) * (k - 0.5) - order * order) / k * ratio * sum;
    }
    pair[0] =
        M_2_SQRTPI * M_SQRT1_2 / sqrt(x) * cexp(i * x) * cexp(-i * PI * (order / 2 + 0.25)) / sum;
    pair[1] = pair[0] * ((order + 0.5 + (order * order - 0.25) * ratio) / x - i);
}

/* J, Y or K e^x at an order from 0 to 1 and at the next. */
static void lowest_pair(Kind kind, double order, double x, double pair[2]) {
    double complex both[2] = {0};
    if (kind != K && x >= 2)
        hankel_pair(order, x, both);
    for (int k = 0; k < 2; k++)
        pair[k] = kind == K   ? gsl_sf_bessel_Knu_scaled(order + k, x)
                  : kind == J ? creal(both[k])
                  : x >= 2    ? cimag(both[k])
                              : gsl_sf_bessel_Ynu(order + k, x);
}

/* Y and K, and J below x, are stable in their recurrence from the lowest orders. Other values of J
 * and I follow from the Wronskian, with the continued fraction for the ratio of two orders. */
static double by_recurrence(Kind kind, double order, double x, double *exponent) {
    enum { SPARE_DEPTH = 50 };
    Kind stable = is_modified(kind) ? K : kind == J && order < x ? J : Y;
    double sign = is_modified(kind) ? 1 : -1, lowest = order - floor(order), pair[2];
    lowest_pair(stable, lowest, x, pair);
    *exponent = is_modified(kind) ? -x : 0;
    for (int k = 1; k <= (int)order; k++) {
        double next = 2 * (lowest + k) / x * pair[1] + sign * pair[0];
        pair[0] = pair[1];
        pair[1] = next;
        if (fabs(next) > LARGE) {
            pair[0] /= LARGE;
            pair[1] /= LARGE;
            *exponent += log(LARGE);
        }
    }
    if (kind == stable)
        return pair[0];
    double ratio = 0;
    for (int k = SPARE_DEPTH + (int)lesser(x, MOST_ORDER); k > 0; k--)
        ratio = 1 / (2 * (order + k) / x + sign * ratio);
    *exponent = -*exponent;
    return (kind == I ? 1 : 2 / PI) / (x * (ratio * pair[0] + sign * pair[1]));
}

/* I times exp(-x) by Hankel's expansion, whose terms fall fast for x above 50 plus twice the
 * order's square. */
static double hankel_scaled(double order, double x) {
    enum { TERMS = 14 };
    double sum = 1, term = 1;
    for (int k = 1; k <= TERMS; k++) {
        term *= ((2 * k - 1) * (2 * k - 1) - 4 * order * order) / (8 * k * x);
        sum += term;
    }
    return sum / sqrt(2 * PI) / sqrt(x);
}

/* From libm or GSL, where they have all digits; else NaN. I is divided by e^x, and K multiplied. */
static double library_value(Kind kind, double order, double x) {
    if (kind == I && x > 50 + 2 * order * order) /* far out GSL's is slow, and loses its digits */
        return hankel_scaled(order, x);
    if (kind == I) /* its series loses digits to the gamma function */
        return x * x < 10 * (order + 1) ? NAN : gsl_sf_bessel_Inu_scaled(order, x);
    x = kind == J ? x : greater(x, 2 * DBL_TRUE_MIN); /* GSL halves it */
    if (kind == K)
        return gsl_sf_bessel_Knu_scaled(order, x);
    if (is_whole(order))
        return kind == J ? jn((int)order, x) : yn((int)order, x);
    return kind == Y && x < 2 ? gsl_sf_bessel_Ynu(order, x) : NAN;
}

/* For x >= 0 and order >= 0. */
static double positive_scaled(Kind kind, double order, double x, double *exponent) {
    *exponent = 0;
    if (x == 0)
        return is_regular(kind) ? order == 0 : kind == Y ? -HUGE_VAL : HUGE_VAL;
    if (isinf(x))
        return kind == I ? HUGE_VAL : 0;
    double value = library_value(kind, order, x);
    if (fabs(value) < LARGE && fabs(value) > 1 / LARGE) {
        *exponent = kind == I ? x : kind == K ? -x : 0;
        return value;
    }
    double power = order * (log(x) - M_LN2);
    if (is_regular(kind) && x <= 2) {
        *exponent = power - special_lgamma(order + 1);
        return x < TINY ? 1 : series_over(order + 1, interval_of(kind == I ? x * x : -x * x)).low;
    }
    if (x >= TINY)
        return by_recurrence(kind, order, x, exponent);
    *exponent = special_lgamma(order) - power;
    return kind == Y ? -1 / PI : 0.5;
}

static double positive_value(Kind kind, double order, double x) {
    double exponent = 0, value = positive_scaled(kind, order, x, &exponent);
    return unscaled(value, exponent);
}

/* A function of any order, as a sum of multiples of itself and another kind at |order|. */
typedef struct {
    double own, other;
    Kind other_kind;
} Reflection;

static Reflection reflection(Kind kind, double order) {
    if (order >= 0 || kind == K)
        return (Reflection){1, 0, kind};
    if (kind == I)
        return (Reflection){1, -2 / PI * sin_pi(order), K};
    return (Reflection){cos_pi(order), (kind == J ? 1 : -1) * sin_pi(order), kind == J ? Y : J};
}

static bool extends_below_zero(Kind kind, double order) {
    return is_regular(kind) && is_whole(order);
}

static double bessel_scaled(Kind kind, double order, double x, double *exponent) {
    *exponent = 0;
    if (fabs(order) > MOST_ORDER || (x < 0 && !extends_below_zero(kind, order)))
        return NAN;
    Reflection parts = reflection(kind, order);
    double own = 0, other = 0, other_exponent = 0;
    if (parts.own != 0)
        own = parts.own * positive_scaled(kind, fabs(order), fabs(x), exponent);
    if (parts.other == 0)
        return x < 0 ? alternating(order) * own : own;
    other = parts.other * positive_scaled(parts.other_kind, fabs(order), x, &other_exponent);
    double gap = other_exponent - *exponent;
    if (own != 0 && gap <= 0)
        return own + other * exp(greater(gap, -log(LARGE) * 2));
    *exponent = other_exponent;
    return own == 0 ? other : other + own * exp(-gap);
}

/* J or I for |x| <= 2, where the differential equation is singular: a power times a series. */
static Jet near_zero(Kind kind, double order, Interval x) {
    double b = order + 1;
    Jet z = jet_affine(jet_square(identity_over(x)), kind == I ? 1 : -1, 0);
    Jet series = jet_compose(z, series_over(b, z.value),
                             interval_scale(series_over(b + 1, z.value), 1 / (4 * b)),
                             interval_scale(series_over(b + 2, z.value), 1 / (16 * b * (b + 1))));
    double shrink = order < 1 ? 1 : 0.5; /* keeps the power from overflowing */
    Jet power = jet_pow(jet_affine(identity_over(x), shrink, 0), jet_constant(order));
    double factor = pow(2 * shrink, -order) * exp(-special_lgamma(b));
    Jet f = jet_mul(jet_affine(power, factor, 0), series);
    f.noise = ACCURACY * (1 + order / 8) * interval_most(f.value);
    return f;
}

static bool by_equation(Kind kind, double order, Interval x, Jet *result) {
    double middle = middle_of(x), value = positive_value(kind, order, middle);
    double slope =
        order / middle * value + (kind == I ? 1 : -1) * positive_value(kind, order + 1, middle);
    Interval inverse = interval_reciprocal(x);
    Interval q = interval_add(interval_square(interval_scale(inverse, order)),
                              interval_of(is_modified(kind) ? 1 : -1));
    if (!solution_over(x, value, slope, interval_negate(inverse), q, result))
        return false;
    double swing = is_modified(kind) || middle < order ? 0 : fabs(slope) * lesser(middle, 1);
    result->noise = (ACCURACY * (1 + order / 8) + 4 * DBL_EPSILON * middle) * (fabs(value) + swing);
    return true;
}

/* For x >= 0 and order >= 0. */
static Jet positive_over(Kind kind, double order, Interval x) {
    if (is_regular(kind) && x.high <= 2)
        return near_zero(kind, order, x);
    Jet f = jet_rough(INTERVAL_ALL, 0);
    bool solved = x.low > 0 && isfinite(x.high) && by_equation(kind, order, x, &f);
    /* J and Y first turn beyond their order, and Y also beyond 2. */
    if (is_modified(kind) || x.high <= greater(order, 2)) {
        Jet ends = monotone(positive_value(kind, order, x.low), positive_value(kind, order, x.high),
                            kind != K);
        f = solved ? f : ends;
        f.value = ends.value;
    } else if (!solved) { /* the modulus falls */
        double modulus = hypot(positive_value(J, order, x.low), positive_value(Y, order, x.low));
        f.value = interval_meet(within(modulus), (Interval){kind == J ? -1 : -HUGE_VAL, 1});
    }
    f.flags = !is_regular(kind) && x.low == 0 ? JET_BROKEN : 0;
    return f;
}

/* J or I of a whole order >= 0, which is even or odd, for x that reaches below 0. */
static Jet mirrored_over(Kind kind, double order, Interval x) {
    if (interval_most(x) <= 2)
        return near_zero(kind, order, x);
    Jet left = positive_over(kind, order, (Interval){interval_least(x), -x.low});
    left.slope = interval_negate(left.slope);
    left = alternating(order) < 0 ? jet_negate(left) : left;
    if (x.high <= 0)
        return left;
    return jet_rough(
        interval_hull(left.value, positive_over(kind, order, (Interval){0, x.high}).value), 0);
}

static Jet bessel_over(Kind kind, double order, Interval x) {
    if (fabs(order) > MOST_ORDER)
        return jet_constant(NAN);
    Reflection parts = reflection(kind, order);
    Jet f = jet_constant(0);
    if (parts.own != 0)
        f = jet_affine((x.low < 0 ? mirrored_over : positive_over)(kind, fabs(order), x), parts.own,
                       0);
    if (parts.other != 0)
        f = jet_add(f, jet_affine(positive_over(parts.other_kind, -order, x), parts.other, 0));
    return f;
}

static const char *order_refusal(const double *arguments) {
    return fabs(arguments[0]) > MOST_ORDER ? "the order must be between -10000 and 10000" : NULL;
}

#define BESSEL(name, kind)                                                                         \
    static double name##_scaled(const double *arguments, double *exponent) {                       \
        return bessel_scaled(kind, arguments[0], arguments[1], exponent);                          \
    }                                                                                              \
    static Jet name##_over(const double *order, Interval x) {                                      \
        return bessel_over(kind, *order, x);                                                       \
    }                                                                                              \
    UNSCALED(name)                                                                                 \
    ENCLOSURE(name, 2, extends_below_zero(kind, arguments[0].value.low) ? -INFINITY : 0, INFINITY)

BESSEL(besselj, J)
BESSEL(bessely, Y)
BESSEL(besseli, I)
BESSEL(besselk, K)

const Routine BESSEL_ROWS[] = {
    {"besselj", 2, besselj_at, besselj_enclose, order_refusal, besselj_scaled, HIGHER,
     .slope = "(besselj(a - 1, b) - besselj(a + 1, b))/2"},
    {"bessely", 2, bessely_at, bessely_enclose, order_refusal, bessely_scaled, HIGHER,
     .slope = "(bessely(a - 1, b) - bessely(a + 1, b))/2"},
    {"besseli", 2, besseli_at, besseli_enclose, order_refusal, besseli_scaled, HIGHER,
     .slope = "(besseli(a - 1, b) + besseli(a + 1, b))/2"},
    {"besselk", 2, besselk_at, besselk_enclose, order_refusal, besselk_scaled, HIGHER,
     .slope = "-(besselk(a - 1, b) + besselk(a + 1, b))/2"},
    {0},
};
