/* The gamma and beta densities with their integrals, Student's distribution and the normal
 * quantile. Densities have Loader's form ("Fast and accurate computation of binomial
 * probabilities", 2000), in which nothing large cancels. */
#include <float.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_sf_gamma.h>
#include <gsl/gsl_sf_log.h>

#include "math/special.h"
#include "special/families.h"
#include "special/wider.h"

/* The work for a share grows with the cube root of the smaller shape. */
static const double MOST_SHAPE = 1e12;

/* The logarithm of a share that changes no sum, and does not yet underflow. */
static const double NEGLIGIBLE = -500;

/* log(n!) - n log(n) + n */
static double stirling_rest(double n) {
    return n < 10 ? special_lgamma(n + 1) - (n == 0 ? 0 : n * log(n)) + n
                  : log(sqrt(2 * PI * n) * gsl_sf_gammastar(n));
}

/* The logarithm of mean^n e^-mean / n!, for n > -1. */
static double log_poisson(double n, double mean) {
    if (n == 0 || isinf(mean))
        return -mean;
    if (n < 1 || mean < n / 2 || mean > 2 * n)
        return n * log(mean) - mean - special_lgamma(n + 1);
    return n * gsl_sf_log_1plusx_mx((mean - n) / n) - stirling_rest(n);
}

static bool is_shape(double a) {
    return a > 0 && isfinite(a);
}

static double log_gamma_density(double a, double x) {
    return a < 1 && isfinite(x) ? (a - 1) * log(x) - x - special_lgamma(a) : log_poisson(a - 1, x);
}

/* Two gamma variables, given their sum. */
static double log_beta_density(double a, double b, double x) {
    const double tiny = 1e-200; /* the product with a sum might lose digits */
    if (x > 0 && x < tiny)
        return log_beta_density(a, b, tiny) + (a - 1) * log(x / tiny);
    double sum = a + b;
    return log_gamma_density(a, sum * x) + log_gamma_density(b, sum * (1 - x)) -
           log_gamma_density(sum, sum) + log(sum);
}

/* A density is the exponential of its logarithm, unless that is infinite. */
static double from_logarithm(double logarithm, double *exponent) {
    *exponent = isfinite(logarithm) ? logarithm : 0;
    return isfinite(logarithm) ? 1 : exp(logarithm);
}

static double gamma_density_scaled(const double *arguments, double *exponent) {
    double a = arguments[0], x = arguments[1];
    return from_logarithm(is_shape(a) && x >= 0 ? log_gamma_density(a, x) : NAN, exponent);
}

static double beta_density_scaled(const double *arguments, double *exponent) {
    double a = arguments[0], b = arguments[1], x = arguments[2];
    bool defined = is_shape(a) && is_shape(b) && x >= 0 && x <= 1;
    return from_logarithm(defined ? log_beta_density(a, b, x) : NAN, exponent);
}

UNSCALED(gamma_density)
UNSCALED(beta_density)

/* The error of a value whose logarithm is a sum of terms as large as the shapes. */
static double shaped_noise(double shapes, Interval value) {
    double size = interval_most(value), level = size > 0 ? fabs(log(size)) : 0;
    return (ACCURACY + 16 * DBL_EPSILON * (level + sqrt(shapes * (1 + level)))) * size;
}

/* A density with this range, whose logarithm has the derivative `rate`. */
static Jet density_from(Interval value, Jet rate, double shapes) {
    return (Jet){value, interval_mul(value, rate.value),
                 interval_mul(value, interval_add(interval_square(rate.value), rate.slope)),
                 shaped_noise(shapes, value), isinf(value.high) ? JET_BROKEN : 0};
}

/* power / x for x >= 0: the rate of x^power. */
static Jet power_rate(double power, Interval x) {
    Interval inverse = interval_reciprocal(x);
    return (Jet){.value = interval_scale(inverse, power),
                 .slope = interval_scale(interval_square(inverse), -power)};
}

static Jet gamma_density_over(const double *a, Interval x) {
    if (!is_shape(*a))
        return jet_constant(NAN);
    Interval value = INTERVAL_NONE;
    const double places[] = {x.low, x.high, clamp(*a - 1, x.low, x.high)};
    for (int i = 0; i < 3; i++)
        value = interval_with(value, gamma_density_at((double[]){*a, places[i]}));
    return density_from(value, jet_affine(power_rate(*a - 1, x), 1, -1), *a);
}

static Jet beta_density_over(const double *shapes, Interval x) {
    double a = shapes[0], b = shapes[1];
    if (!is_shape(a) || !is_shape(b))
        return jet_constant(NAN);
    Interval value = INTERVAL_NONE;
    const double places[] = {x.low, x.high, clamp((a - 1) / ((a - 1) + (b - 1)), x.low, x.high)};
    for (int i = 0; i < 3; i++)
        value = interval_with(value, beta_density_at((double[]){a, b, places[i]}));
    Jet right = power_rate(b - 1, interval_sub(interval_of(1), x));
    right.value = interval_negate(right.value);
    return density_from(value, jet_add(power_rate(a - 1, x), right), a + b);
}

ENCLOSURE(gamma_density, 2, 0, INFINITY)
ENCLOSURE(beta_density, 3, 0, 1)

/* The integral of a density, from its values at the ends. */
static Jet cumulative(double first, double last, Jet density, double shapes) {
    Interval value = interval_between(first, last);
    return (Jet){value, density.value, density.slope, shaped_noise(shapes, value), 0};
}

/* x^a y^b / (B(a, b) betainc(a, b, x)) for y = 1 - x, and x up to about the mean: the continued
 * fraction of DiDonato and Morris (TOMS 18, 1992), by Lentz's method. GSL's incomplete functions
 * lose all digits when the shapes are large. */
static double beta_fraction(double a, double b, double x, double y) {
    enum { MOST_TERMS = 200000 }; /* some times the cube root of MOST_SHAPE */
    double gap = a * y - b * x + 1, value = a / (a + 1) * gap, upper = value, lower = 0;
    for (int m = 1; m < MOST_TERMS; m++) {
        double span = a + (2 * m - 1), part = m * ((b - m) * x / span);
        double above = (a + (m - 1)) * ((a + b + (m - 1)) * x / span) * part;
        double below = m + part + (a + m) / (span + 2) * (gap + m * (1 + y));
        lower = 1 / (below + above * lower);
        upper = below + above / upper;
        value *= upper * lower;
        if (fabs(upper * lower - 1) <= 2 * DBL_EPSILON)
            return value;
    }
    return NAN;
}

/* The share of the beta distribution below x or above it; `level` is log(x^a y^b / B(a, b)). */
static double share_scaled(double a, double b, double x, double level, bool above,
                           double *exponent) {
    bool is_high = x * (a + b + 1) > a + 0.5;
    double tail = 1 / (is_high ? beta_fraction(b, a, 1 - x, x) : beta_fraction(a, b, x, 1 - x));
    *exponent = is_high == above ? level : 0;
    return is_high == above ? tail : -expm1(greater(level + log(tail), NEGLIGIBLE));
}

/* The gamma distribution is the beta distribution whose second shape is endless. */
static double gamma_share_scaled(const double *arguments, bool above, double *exponent) {
    const double endless = 0x1p200, tiny = 1e-100;
    double a = arguments[0], x = arguments[1];
    *exponent = 0;
    if (a < 0 || a > MOST_SHAPE || x < 0 || (a == 0 && x == 0))
        return NAN;
    if (a == 0 || x == 0 || x > sqrt(endless))
        return (x > a) != above;
    double level = x < 1 ? a * log(x) - x - special_lgamma(a) : log_gamma_density(a, x) + log(x);
    return share_scaled(a, endless, greater(x, tiny) / endless, level, above, exponent);
}

/* A row's `at`. */
typedef double Share(const double *arguments);

static Jet gamma_share_over(const double *shape, Interval x, bool above, Share *share) {
    double a = *shape;
    if (a < 0 || a > MOST_SHAPE)
        return jet_constant(NAN);
    if (a == 0)
        return (Jet){.value = interval_of(!above), .flags = x.low == 0 ? JET_PARTIAL : 0};
    Jet density = gamma_density_over(shape, x);
    return cumulative(share((double[]){a, x.low}), share((double[]){a, x.high}),
                      above ? jet_negate(density) : density, a);
}

static double beta_share_scaled(const double *arguments, bool above, double *exponent) {
    double a = arguments[0], b = arguments[1], x = arguments[2];
    *exponent = 0;
    if (!is_shape(a) || !is_shape(b) || lesser(a, b) > MOST_SHAPE || x < 0 || x > 1)
        return NAN;
    if (x == 0 || x == 1)
        return above ? 1 - x : x;
    return share_scaled(a, b, x, log_beta_density(a, b, x) + log(x) + log1p(-x), above, exponent);
}

static Jet beta_share_over(const double *shapes, Interval x, bool above, Share *share) {
    double a = shapes[0], b = shapes[1], first = share((double[]){a, b, x.low});
    if (isnan(first))
        return jet_constant(NAN);
    Jet density = beta_density_over(shapes, x);
    return cumulative(first, share((double[]){a, b, x.high}), above ? jet_negate(density) : density,
                      a + b);
}

#define SHARE(name, family, above, arity, high)                                                    \
    static double name##_scaled(const double *arguments, double *exponent) {                       \
        return family##_share_scaled(arguments, above, exponent);                                  \
    }                                                                                              \
    UNSCALED(name)                                                                                 \
    static Jet name##_over(const double *shapes, Interval x) {                                     \
        return family##_share_over(shapes, x, above, name##_at);                                   \
    }                                                                                              \
    ENCLOSURE(name, arity, 0, high)

SHARE(gamma_below, gamma, false, 2, INFINITY)
SHARE(gamma_above, gamma, true, 2, INFINITY)
SHARE(beta_below, beta, false, 3, 1)
SHARE(beta_above, beta, true, 3, 1)

static const char *gamma_refusal(const double *a) {
    return *a > MOST_SHAPE ? "the shape must be at most 1e12" : NULL;
}

static const char *beta_refusal(const double *shapes) {
    return lesser(shapes[0], shapes[1]) > MOST_SHAPE ? "one shape must be at most 1e12" : NULL;
}

static double student_share(double freedom, double x) {
    if (!is_shape(freedom))
        return NAN;
    return isinf(x) ? x > 0 : gsl_cdf_tdist_P(x, freedom);
}

static double student_at(const double *arguments) {
    return student_share(arguments[0], arguments[1]);
}

static Jet student_over(const double *freedom, Interval x) {
    double n = *freedom;
    if (!is_shape(n))
        return jet_constant(NAN);
    double peak =
        exp(log_gamma_density(n / 2, n / 2) - log_gamma_density(n / 2 + 0.5, n / 2)) / sqrt(2 * PI);
    Jet level = jet_log1p(jet_affine(jet_square(identity_over(x)), 1 / n, 0));
    Jet density = jet_exp(jet_affine(level, -(n + 1) / 2, log(peak)));
    return cumulative(student_share(n, x.low), student_share(n, x.high), density, n);
}

ENCLOSURE(student, 2, -INFINITY, INFINITY)

static double quantile_at(const double *p) {
    return *p < 0 || *p > 1 ? NAN : gsl_cdf_ugaussian_Pinv(*p);
}

static Jet quantile_over(const double *none, Interval p) {
    (void)none;
    Interval z = interval_between(quantile_at(&p.low), quantile_at(&p.high));
    Interval slope =
        interval_scale(interval_map(exp, interval_scale(interval_square(z), 0.5)), sqrt(2 * PI));
    Jet f = accurate(z, slope, interval_mul(z, interval_square(slope)));
    f.flags = p.low == 0 || p.high == 1 ? JET_BROKEN : 0;
    return f;
}

ENCLOSURE(quantile, 1, 0, 1)

const Routine DISTRIBUTION_ROWS[] = {
    {"gammainc", 2, gamma_below_at, gamma_below_enclose, gamma_refusal, gamma_below_scaled, HIGHER,
     .slope = "_gammapdf(a, b)", .wide = wider_share, .cost = 32},
    {"betainc", 3, beta_below_at, beta_below_enclose, beta_refusal, beta_below_scaled, HIGHER,
     .slope = "_betapdf(a, b, c)", .wide = wider_share, .cost = 32},
    {"_gammaincc", 2, gamma_above_at, gamma_above_enclose, gamma_refusal, gamma_above_scaled,
     HIGHER, .slope = "-_gammapdf(a, b)", .wide = wider_share, .cost = 32},
    {"_betaincc", 3, beta_above_at, beta_above_enclose, beta_refusal, beta_above_scaled, HIGHER,
     .slope = "-_betapdf(a, b, c)"},
    /* A density's slope is written with that of the shape before, which also holds at the edge. For
     * a large shape the two terms would cancel. */
    {"_gammapdf", 2, gamma_density_at, gamma_density_enclose, NULL, gamma_density_scaled, HIGHER,
     .slope = "a == 1 and -y or a > 1 and (a < 50 or b <= 0) and _gammapdf(a - 1, b) - y or y*((a "
              "- 1)/b - 1)"},
    {"_betapdf", 3, beta_density_at, beta_density_enclose, NULL, beta_density_scaled, HIGHER,
     .slope = "(a > 1 and (a + b - 1)*_betapdf(a - 1, b, c) or a < 1 and (a - 1)*y/c or 0) - (b > "
              "1 and (a + b - 1)*_betapdf(a, b - 1, c) or b < 1 and (b - 1)*y/(1 - c) or 0)"},
    {"_tcdf", 2, student_at, student_enclose, HIGHER, .slope = "tpdf(b, a)", .wide = wider_share,
     .cost = 32},
    {"_norminv", 1, quantile_at, quantile_enclose, HIGHER, .slope = "1/normpdf(y)",
     .wide = wider_share, .cost = 32},
    {0},
};
