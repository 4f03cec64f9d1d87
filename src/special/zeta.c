/* Riemann's zeta function, the digamma function, and the derivatives of both. */
#include <float.h>
#include <gsl/gsl_sf_gamma.h>
#include <gsl/gsl_sf_psi.h>
#include <gsl/gsl_sf_zeta.h>

#include "math/special.h"
#include "special/families.h"

/* Hurwitz's sum of (x + k)^-s, also where GSL gives up for its size. */
static double hurwitz(double s, double x) {
    const double largest_exponent = 600;
    if (s * fabs(log(x)) < largest_exponent)
        return gsl_sf_hzeta(s, x);
    return x < 1 ? pow(x, -s) : pow(x, 1 - s) / (s - 1);
}

/* The n-th derivative of digamma. Left of 0 the sums run from the nearest poles. */
static double polygamma(int n, double x) {
    if (x <= 0 && is_whole(x))
        return n % 2 ? INFINITY : x == 0 ? -INFINITY : NAN;
    if (n == 0 && x < 0)
        return polygamma(0, 1 - x) - PI * cos_pi(x) / sin_pi(x);
    if (n == 0)
        return isinf(x) ? x : gsl_sf_psi(x);
    double s = n + 1, sum = hurwitz(s, x > 0 ? x : x - floor(x));
    if (x < 0)
        sum += alternating(s) * (hurwitz(s, ceil(x) - x) - hurwitz(s, 1 - x));
    return alternating(s) * gsl_sf_fact((unsigned)n) * sum;
}

/* Between two poles the odd derivatives are positive, so the even ones rise. */
static Interval polygamma_range(int n, Interval x) {
    double first = polygamma(n, x.low), last = polygamma(n, x.high);
    if (n % 2 == 0 || x.low > 0)
        return interval_between(first, last);
    Interval range = range_by_slope(first, last, polygamma_range(n + 1, x), x);
    return (Interval){greater(range.low, 0), greater(first, last)};
}

static double polygamma_at(const double *arguments) {
    return is_derivative(arguments[0]) ? polygamma((int)arguments[0], arguments[1]) : NAN;
}

static Jet polygamma_over(const double *order, Interval x) {
    if (!is_derivative(*order))
        return jet_constant(NAN);
    int n = (int)*order;
    if (x.low <= 0 && ceil(x.low) <= x.high)
        return jet_rough(INTERVAL_ALL, JET_BROKEN | (x.low < 0 ? JET_PARTIAL : 0));
    Jet f = accurate(polygamma_range(n, x), polygamma_range(n + 1, x), polygamma_range(n + 2, x));
    f.noise += ACCURACY * lesser(interval_most(x), 1) * interval_most(f.slope); /* at a zero */
    return f;
}

static double digamma_at(const double *x) {
    return polygamma(0, *x);
}

static Jet digamma_over(const double *none, Interval x) {
    (void)none;
    return polygamma_over(&(double){0}, x);
}

ENCLOSURE(polygamma, 2, -INFINITY, INFINITY)
ENCLOSURE(digamma, 1, -INFINITY, INFINITY)

/* A function's first Taylor coefficients, each enclosed for every centre in a stretch. */
typedef struct {
    int count;
    Interval of[MOST_DERIVATIVES + 3];
} Series;

static Series product(const Series *a, const Series *b) {
    Series result = {.count = a->count};
    for (int i = 0; i < a->count; i++)
        for (int k = 0; k <= i; k++)
            result.of[i] = interval_add(result.of[i], interval_mul(a->of[k], b->of[i - k]));
    return result;
}

static void add_multiple(Series *sum, double factor, const Series *term) {
    for (int i = 0; i < sum->count; i++)
        sum->of[i] = interval_add(sum->of[i], interval_scale(term->of[i], factor));
}

/* base^-s */
static Series power_series(double base, Interval s, int count) {
    Series result = {count, {interval_between(pow(base, -s.low), pow(base, -s.high))}};
    for (int i = 1; i < count; i++)
        result.of[i] = interval_scale(result.of[i - 1], -log(base) / i);
    return result;
}

/* By Euler and Maclaurin, for s >= -1/2 on one side of the pole. The remainder is below rounding.
 */
static Series summed_series(Interval s, int count) {
    enum { CUT = 10, CORRECTIONS = 10 };
    Series sum = {.count = count}, tail = {.count = count};
    Interval inverse = interval_reciprocal(interval_add(s, interval_of(-1)));
    tail.of[0] = interval_scale(inverse, CUT);
    for (int i = 1; i < count; i++)
        tail.of[i] = interval_negate(interval_mul(tail.of[i - 1], inverse));
    tail.of[0] = interval_add(tail.of[0], interval_of(0.5));
    Series rising = {count, {s, interval_of(1)}}; /* s (s + 1) ... (s + 2k - 2) */
    for (int k = 1; k <= CORRECTIONS; k++) {
        double bernoulli =
            -2 * alternating(k) * gsl_sf_zeta_int(2 * k); /* times (2 pi)^2k / (2k)! */
        add_multiple(&tail, bernoulli * CUT / pow(2 * PI * CUT, 2 * k), &rising);
        for (int i = 2 * k - 1; i <= 2 * k; i++)
            rising = product(&rising,
                             &(Series){count, {interval_add(s, interval_of(i)), interval_of(1)}});
    }
    Series last = power_series(CUT, s, count);
    sum = product(&tail, &last);
    for (int k = CUT - 1; k > 0; k--) {
        Series term = power_series(k, s, count);
        add_multiple(&sum, 1, &term);
    }
    return sum;
}

/* zeta(1 - t) = 2 (2 pi)^-t Gamma(t) cos(pi t / 2) zeta(t), for t > 1. */
static Series reflected_series(Interval s, int count) {
    Interval t = interval_sub(interval_of(1), s);
    Interval level =
        interval_sub(jet_lgamma(identity_over(t)).value, interval_scale(t, log(2 * PI)));
    Series size = {count, {interval_scale(interval_map(exp, level), 2)}}, rate = {.count = count};
    Jet wave = jet_cos(identity_over(interval_scale(t, PI / 2)));
    Series cosine = {count, {wave.value, interval_scale(wave.slope, PI / 2)}};
    for (int i = 1; i < count; i++) { /* size' = rate * size */
        rate.of[i - 1] =
            interval_scale(polygamma_range(i - 1, t), 1 / gsl_sf_fact((unsigned)i - 1));
        if (i == 1)
            rate.of[0] = interval_sub(rate.of[0], interval_of(log(2 * PI)));
        else
            cosine.of[i] = interval_scale(cosine.of[i - 2], -PI * PI / (4 * i * (i - 1)));
        size.of[i] = interval_scale(product(&rate, &size).of[i - 1], 1.0 / i);
    }
    Series right = summed_series(t, count), factor = product(&size, &cosine);
    Series result = product(&factor, &right);
    for (int i = 1; i < count; i += 2)
        result.of[i] = interval_negate(result.of[i]);
    return result;
}

/* Encloses the derivatives from the 0th on, for s that does not hold the pole. */
static Series zeta_derivatives(Interval s, int count) {
    const double seam = -0.5;
    Series left = {0}, right = {0}, result = {.count = count};
    if (s.low < seam)
        left = reflected_series((Interval){s.low, lesser(s.high, seam)}, count);
    if (s.high >= seam)
        right = summed_series((Interval){greater(s.low, seam), s.high}, count);
    for (int i = 0; i < count; i++)
        result.of[i] = interval_scale(interval_hull(left.count ? left.of[i] : INTERVAL_NONE,
                                                    right.count ? right.of[i] : INTERVAL_NONE),
                                      gsl_sf_fact((unsigned)i));
    return result;
}

static double zeta_scaled(const double *s, double *exponent) {
    const double leftmost = -160; /* GSL gives up a little further on */
    *exponent = 0;
    if (*s == 1 || isinf(*s))
        return *s == 1 ? INFINITY : *s > 0 ? 1 : NAN;
    if (fabs(*s) < DBL_EPSILON / 8)
        return -0.5;
    if (*s > leftmost)
        return gsl_sf_zeta(*s);
    *exponent = special_lgamma(1 - *s) + (*s - 1) * log(2 * PI);
    return 2 * sin_pi(*s / 2);
}

UNSCALED(zeta)

static double zeta_nth_at(const double *arguments) {
    if (!is_derivative(arguments[0]) || arguments[1] == -INFINITY)
        return NAN;
    int n = (int)arguments[0];
    if (n == 0 || arguments[1] == 1)
        return zeta_at(arguments + 1);
    return middle_of(zeta_derivatives(interval_of(arguments[1]), n + 1).of[n]);
}

static Jet zeta_nth_over(const double *order, Interval s) {
    if (!is_derivative(*order))
        return jet_constant(NAN);
    const double leftmost = -250; /* further on, the series overflow */
    if (interval_has(s, 1) || (s.low < leftmost && (*order > 0 || isinf(s.low))))
        return jet_rough(INTERVAL_ALL, JET_BROKEN | (s.low < leftmost ? JET_PARTIAL : 0));
    int n = (int)*order;
    Series all = zeta_derivatives(s, n + 3);
    double first = zeta_nth_at((double[]){n, s.low}), last = zeta_nth_at((double[]){n, s.high});
    Jet f = accurate(range_by_slope(first, last, all.of[n + 1], s), all.of[n + 1], all.of[n + 2]);
    if (s.low < 0) /* at a zero, and in the exponent */
        f.noise = (f.noise + ACCURACY * interval_most(f.slope)) * (1 - s.low / 16);
    f.noise = ldexp(f.noise, n); /* each derivative may lose a bit */
    return f;
}

static Jet zeta_over(const double *none, Interval s) {
    (void)none;
    return zeta_nth_over(&(double){0}, s);
}

ENCLOSURE(zeta, 1, -INFINITY, INFINITY)
ENCLOSURE(zeta_nth, 2, -INFINITY, INFINITY)

const Routine ZETA_ROWS[] = {
    {"digamma", 1, digamma_at, digamma_enclose, HIGHER, .slope = "_polygamma(1, a)",
     .wide_unary = mpfr_digamma, .cost = 200},
    {"zeta", 1, zeta_at, zeta_enclose, NULL, zeta_scaled, HIGHER, .slope = "_zeta(1, a)",
     .wide_unary = mpfr_zeta, .cost = 600},
    {"_polygamma", 2, polygamma_at, polygamma_enclose, derivative_refusal, HIGHER,
     .slope = "_polygamma(a + 1, b)"},
    {"_zeta", 2, zeta_nth_at, zeta_nth_enclose, derivative_refusal, HIGHER,
     .slope = "_zeta(a + 1, b)"},
    {0},
};
