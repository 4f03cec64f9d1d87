#include "math/special.h"

#include <float.h>

static const Interval NOT_NEGATIVE = {0, INFINITY}, UNIT = {-1, 1};

/* Narrows a to a function's domain. False if nothing is left. */
static bool restrict_to(Jet *a, Interval domain) {
    if (a->value.low < domain.low || a->value.high > domain.high)
        a->flags |= JET_PARTIAL;
    a->value = interval_meet(a->value, domain);
    return !jet_is_undefined(*a);
}

static Jet broken_if(bool condition, Jet a) {
    a.flags |= condition ? JET_BROKEN : 0;
    return a;
}

static Interval plus(Interval a, double offset) {
    return interval_add(a, interval_of(offset));
}

static Interval cube(Interval a) {
    return (Interval){a.low * a.low * a.low, a.high * a.high * a.high};
}

/* x^n, where x is not negative or n is whole. */
static Interval power(Interval x, double n) {
    if (n == 0 || n == 1)
        return n == 0 ? interval_of(1) : x;
    if (x.low >= 0 || fmod(n, 2) == 0)
        return interval_between(special_power(interval_least(x), n),
                                special_power(interval_most(x), n));
    if (n < 0 && x.high >= 0)
        return interval_reciprocal(power(x, -n));
    return interval_between(special_power(x.low, n), special_power(x.high, n));
}

static Jet fixed_power(Jet a, double n) {
    if (n == 2)
        return jet_square(a);
    if (n == 0)
        return jet_constant(1);
    if (n != floor(n) && !restrict_to(&a, NOT_NEGATIVE))
        return a;
    Interval x = a.value, value, once, twice; /* the powers n, n - 1 and n - 2 */
    double first = special_power(x.low, n),
           last = x.high == x.low ? first : special_power(x.high, n);
    if (!interval_has(x, 0) && isnormal(first) && isnormal(last)) { /* all three are monotone */
        value = interval_between(first, last);
        once = interval_between(first / x.low, last / x.high);
        twice = interval_between(first / x.low / x.low, last / x.high / x.high);
    } else {
        value = power(x, n);
        once = power(x, n - 1);
        twice = power(x, n - 2);
    }
    Jet result = jet_compose(a, value, interval_scale(once, n), interval_scale(twice, n * (n - 1)));
    if (n > 0 && n < 1 && result.noise > 1e-12 * result.value.high)
        result.noise = lesser(result.noise, pow(a.noise, n) + DBL_EPSILON * result.value.high);
    return broken_if(n < 0 && interval_has(a.value, 0), result);
}

Jet jet_pow(Jet base, Jet exponent) {
    if (jet_is_constant(exponent))
        return fixed_power(base, exponent.value.low);
    if (base.value.low < 0) { /* defined at whole exponents only, and such points are not drawn */
        if (exponent.flags ||
            (interval_has(exponent.slope, 0) && isinf(interval_most(exponent.bend))))
            return jet_rough(INTERVAL_ALL, JET_PARTIAL | JET_BROKEN);
        if (!restrict_to(&base, NOT_NEGATIVE))
            return base;
    }
    if (base.value.high == 0 && exponent.value.low > 0 && !base.flags)
        return jet_constant(0);
    return jet_exp(jet_mul(exponent, jet_log(base)));
}

Jet jet_sqrt(Jet a) {
    if (!restrict_to(&a, NOT_NEGATIVE))
        return a;
    Interval root = interval_map(sqrt, a.value), inverse = interval_reciprocal(root);
    Jet result =
        jet_compose(a, root, interval_scale(inverse, 0.5), interval_scale(cube(inverse), -0.25));
    result.noise = lesser(result.noise, sqrt(a.noise) + DBL_EPSILON * root.high);
    return result;
}

Jet jet_cbrt(Jet a) {
    Interval root = interval_map(cbrt, a.value);
    Jet result = jet_compose(a, root, interval_scale(power(root, -2), 1.0 / 3),
                             interval_scale(power(root, -5), -2.0 / 9));
    result.noise = lesser(result.noise, cbrt(a.noise) + DBL_EPSILON * interval_most(root));
    return result;
}

Jet jet_hypot(Jet a, Jet b) {
    double size = greater(interval_most(a.value), interval_most(b.value));
    size = isnormal(size) ? size : 1; /* keeps the squares from overflowing */
    Jet sum =
        jet_add(jet_square(jet_affine(a, 1 / size, 0)), jet_square(jet_affine(b, 1 / size, 0)));
    return jet_affine(jet_sqrt(sum), size, 0);
}

Jet jet_exp(Jet a) {
    Interval f = interval_map(exp, a.value);
    return jet_compose(a, f, f, f);
}

Jet jet_expm1(Jet a) {
    Interval slope = interval_map(exp, a.value);
    return jet_compose(a, interval_map(expm1, a.value), slope, slope);
}

/* f(x) = factor * log(x - pole), evaluated by `f` itself. */
static Jet logarithm(Jet a, double (*f)(double), double pole, double factor) {
    if (!restrict_to(&a, (Interval){pole, INFINITY}))
        return a;
    Interval inverse = interval_reciprocal(plus(a.value, -pole));
    return broken_if(a.value.low == pole,
                     jet_compose(a, interval_map(f, a.value), interval_scale(inverse, factor),
                                 interval_scale(interval_square(inverse), -factor)));
}

Jet jet_log(Jet a) {
    return logarithm(a, log, 0, 1);
}

Jet jet_log1p(Jet a) {
    return logarithm(a, log1p, -1, 1);
}

Jet jet_log2(Jet a) {
    return logarithm(a, log2, 0, M_LOG2E);
}

Jet jet_log10(Jet a) {
    return logarithm(a, log10, 0, M_LOG10E);
}

/* Within less than pi, a wave has an extremum exactly where its slope changes sign. */
static Interval wave(double first, double last, double first_slope, double last_slope) {
    Interval range = interval_between(first, last);
    if (first_slope > 0 && last_slope < 0)
        range.high = 1;
    if (first_slope < 0 && last_slope > 0)
        range.low = -1;
    return range;
}

static void sine_and_cosine(Interval x, Interval *sine, Interval *cosine) {
    double width = interval_width(x), middle = x.low + width / 2;
    if (!(width < 6) || (width >= 3 && (middle == x.low || middle == x.high))) {
        *sine = *cosine = UNIT;
    } else if (width >= 3) {
        Interval other_sine, other_cosine;
        sine_and_cosine((Interval){x.low, middle}, sine, cosine);
        sine_and_cosine((Interval){middle, x.high}, &other_sine, &other_cosine);
        *sine = interval_hull(*sine, other_sine);
        *cosine = interval_hull(*cosine, other_cosine);
    } else {
        double s0 = sin(x.low), c0 = cos(x.low), s1 = sin(x.high), c1 = cos(x.high);
        *sine = wave(s0, s1, c0, c1);
        *cosine = wave(c0, c1, -s0, -s1);
    }
}

Jet jet_sin(Jet a) {
    Interval sine, cosine;
    sine_and_cosine(a.value, &sine, &cosine);
    return jet_compose(a, sine, cosine, interval_negate(sine));
}

Jet jet_cos(Jet a) {
    Interval sine, cosine;
    sine_and_cosine(a.value, &sine, &cosine);
    return jet_compose(a, cosine, interval_negate(sine), interval_negate(cosine));
}

Jet jet_tan(Jet a) {
    Interval sine, cosine;
    sine_and_cosine(a.value, &sine, &cosine);
    if (interval_has(cosine, 0))
        return jet_rough(INTERVAL_ALL, a.flags | JET_BROKEN);
    Interval f = interval_map(tan, a.value), slope = plus(interval_square(f), 1);
    return jet_compose(a, f, slope, interval_scale(interval_mul(f, slope), 2));
}

/* A function with f' = sign / sqrt(offset + curve * x^2). */
static Jet arc_function(Jet a, double (*f)(double), double sign, double offset, double curve) {
    Interval under = plus(interval_scale(interval_square(a.value), curve), offset);
    Interval root = interval_reciprocal(interval_map(sqrt, interval_meet(under, NOT_NEGATIVE)));
    Jet result = jet_compose(a, interval_map(f, a.value), interval_scale(root, sign),
                             interval_scale(interval_mul(a.value, cube(root)), -sign * curve));
    result.noise =
        lesser(result.noise, 2 * sqrt(a.noise) + DBL_EPSILON * interval_most(result.value));
    return result;
}

Jet jet_asin(Jet a) {
    return restrict_to(&a, UNIT) ? arc_function(a, asin, 1, 1, -1) : a;
}

Jet jet_acos(Jet a) {
    return restrict_to(&a, UNIT) ? arc_function(a, acos, -1, 1, -1) : a;
}

Jet jet_acosh(Jet a) {
    return restrict_to(&a, (Interval){1, INFINITY}) ? arc_function(a, acosh, 1, -1, 1) : a;
}

Jet jet_asinh(Jet a) {
    if (interval_least(a.value) < 1e8)
        return arc_function(a, asinh, 1, 1, 1);
    Jet far = jet_affine(jet_log(jet_abs(a)), 1, M_LN2); /* where x^2 might overflow */
    return a.value.low > 0 ? far : jet_negate(far);
}

/* A function with f' = 1 / (1 + curve * x^2). */
static Jet inverse_tangent(Jet a, double (*f)(double), double curve) {
    Interval slope = interval_reciprocal(plus(interval_scale(interval_square(a.value), curve), 1));
    return jet_compose(a, interval_map(f, a.value), slope,
                       interval_scale(interval_mul(a.value, interval_square(slope)), -2 * curve));
}

Jet jet_atan(Jet a) {
    return inverse_tangent(a, atan, 1);
}

Jet jet_atanh(Jet a) {
    if (!restrict_to(&a, UNIT))
        return a;
    return broken_if(interval_most(a.value) == 1, inverse_tangent(a, atanh, -1));
}

Jet jet_atan2(Jet y, Jet x) {
    if (x.value.low > 0)
        return jet_atan(jet_div(y, x));
    if (!interval_has(y.value, 0))
        return jet_affine(jet_atan(jet_div(x, y)), -1, copysign(PI / 2, y.value.low));
    if (jet_is_constant(y) && x.value.high < 0 && !x.flags)
        return jet_constant(atan2(y.value.low, -1));
    return jet_rough((Interval){-PI, PI}, x.flags | y.flags | JET_BROKEN);
}

static Interval hyperbolic_cosine(Interval x) {
    return (Interval){cosh(interval_least(x)), cosh(interval_most(x))};
}

Jet jet_sinh(Jet a) {
    Interval f = interval_map(sinh, a.value);
    return jet_compose(a, f, hyperbolic_cosine(a.value), f);
}

Jet jet_cosh(Jet a) {
    Interval f = hyperbolic_cosine(a.value);
    return jet_compose(a, f, interval_map(sinh, a.value), f);
}

Jet jet_tanh(Jet a) {
    Interval f = interval_map(tanh, a.value);
    Interval slope = interval_reciprocal(interval_square(hyperbolic_cosine(a.value)));
    return jet_compose(a, f, slope, interval_scale(interval_mul(f, slope), -2));
}

double special_sinc(double x) {
    return x == 0 ? 1 : sin(x) / x;
}

Jet jet_sinc(Jet a) {
    if (interval_least(a.value) > 1)
        return jet_div(jet_sin(a), a);
    /* The k-th derivative never exceeds 1 / (k + 1), and sinc falls on [0, pi]. */
    double most = interval_most(a.value);
    Interval f = {most < PI ? special_sinc(most) : -0.22, special_sinc(interval_least(a.value))};
    Interval bend = {-1.0 / 3, lesser(most / 4 - 1.0 / 3, 1.0 / 3)};
    return jet_compose(a, f, interval_mul(bend, a.value), bend);
}

/* It is the integral of t^n cos(x t + n pi / 2) over [0, 1]. Near zero that is summed as a series.
 * Further out, x f(n) + n f(n - 1) is the n-th derivative of the sine. */
double special_sinc_slope(int n, double x) {
    if (fabs(x) < 1 + n / 2.0) {
        double sum = 0, term = (n % 2 ? x : 1) * ((n + 1) / 2 % 2 ? -1 : 1);
        for (int k = n % 2; k < 60 && fabs(term) > 1e-18 * fabs(sum); k += 2) {
            sum += term / (n + k + 1);
            term *= -x * x / ((k + 1) * (k + 2));
        }
        return sum;
    }
    double sine = sin(x), cosine = cos(x), value = sine / x;
    for (int k = 1; k <= n; k++)
        value = ((k % 2 ? cosine : sine) * (k & 2 ? -1 : 1) - k * value) / x;
    return value;
}

/* From the middle of the stretch, with a bound on the third derivative. */
static Jet taylor(Jet a, double value, double slope, double bend, double bound) {
    double radius = interval_width(a.value) / 2;
    Interval around = {-radius, radius}, bends = plus(interval_scale(around, bound), bend);
    Interval slopes = plus(interval_mul(around, bends), slope);
    return jet_compose(a, plus(interval_mul(around, slopes), value), slopes, bends);
}

Jet jet_sinc_slope(int n, Jet a) {
    double x = a.value.low + interval_width(a.value) / 2;
    if (!isfinite(x))
        return jet_rough(UNIT, a.flags);
    return taylor(a, special_sinc_slope(n, x), special_sinc_slope(n + 1, x),
                  special_sinc_slope(n + 2, x), lesser(1.0 / (n + 4), 2 / interval_least(a.value)));
}

double special_lgamma(double x) {
    int sign = 0;
    return lgamma_r(x, &sign);
}

/* The first two derivatives of lgamma for x > 0, from recurrence and Stirling's series. */
static double digamma(double x) {
    double sum = 0;
    for (int i = 0; i < 12; i++)
        sum -= 1 / (x + i);
    double r = 1 / (x + 12);
    return sum - log(r) - r / 2 - r * r * (1.0 / 12 - r * r * (1.0 / 120 - r * r / 252));
}

static double trigamma(double x) {
    double sum = 0;
    for (int i = 0; i < 12; i++)
        sum += 1 / ((x + i) * (x + i));
    double r = 1 / (x + 12);
    return sum + r + r * r / 2 + r * r * r * (1.0 / 6 - r * r * (1.0 / 30 - r * r / 42));
}

static Jet positive_lgamma(Jet a) {
    const double lowest_at = 1.4616321449683623;
    Interval f = interval_map(special_lgamma, a.value);
    if (interval_has(a.value, lowest_at))
        f.low = special_lgamma(lowest_at);
    return jet_compose(a, f, interval_map(digamma, a.value), interval_map(trigamma, a.value));
}

static bool holds_gamma_pole(Interval x) {
    return x.low <= 0 && ceil(x.low) <= x.high;
}

/* sin(pi x) / pi between two poles, measured from the nearer so that no digit is lost. */
static Jet reflection_factor(Jet a) {
    double pole = round(a.value.low / 2 + a.value.high / 2);
    Jet sine = jet_sin(jet_affine(jet_affine(a, 1, -pole), PI, 0));
    return jet_affine(sine, (fmod(pole, 2) == 0 ? 1 : -1) / PI, 0);
}

Jet jet_lgamma(Jet a) {
    if (holds_gamma_pole(a.value))
        return jet_rough(INTERVAL_ALL, a.flags | JET_BROKEN);
    if (a.value.low > 0)
        return positive_lgamma(a);
    return jet_negate(
        jet_add(jet_log(jet_abs(reflection_factor(a))), positive_lgamma(jet_affine(a, -1, 1))));
}

Jet jet_gamma(Jet a) {
    if (holds_gamma_pole(a.value))
        return jet_lgamma(a);
    Jet size = jet_exp(jet_lgamma(a));
    return a.value.low < 0 && fmod(floor(a.value.low), 2) != 0 ? jet_negate(size) : size;
}

static Jet error_function(Jet a, double (*f)(double), double sign) {
    Interval bell = interval_map(exp, interval_negate(interval_square(a.value)));
    Interval slope = interval_scale(bell, sign * M_2_SQRTPI);
    return jet_compose(a, interval_map(f, a.value), slope,
                       interval_scale(interval_mul(a.value, slope), -2));
}

Jet jet_erf(Jet a) {
    return error_function(a, erf, 1);
}

Jet jet_erfc(Jet a) {
    return error_function(a, erfc, -1);
}
