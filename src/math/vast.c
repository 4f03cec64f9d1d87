#include "math/vast.h"

#include "math/special.h"

/* Beyond this, e^-x is lost beside 1. */
static const double FAR = 40;

static bool has_power(Vast a) {
    return !jet_is_constant(a.power) || a.power.value.low != 0;
}

/* A factor without bounds can have no power, since a small one would turn it into 0. */
static bool give(Vast *result, Jet factor, Jet power) {
    *result = (Vast){factor, power};
    return !jet_is_undefined(power) && !power.flags && isfinite(interval_most(power.value)) &&
           !(isinf(interval_most(factor.value)) && has_power(*result));
}

Vast vast_balanced(Vast a) {
    double size = interval_most(a.factor.value);
    if (!isnormal(size))
        return a;
    return (Vast){jet_div(a.factor, jet_constant(size)), jet_add(a.power, jet_constant(log(size)))};
}

Jet vast_to_jet(Vast a) {
    if (!has_power(a) || interval_most(a.factor.value) == 0)
        return a.factor;
    a = vast_balanced(a);
    return jet_mul(a.factor, jet_exp(a.power));
}

/* Both factors for the power of the larger, which it gives. */
static Jet align(const Vast *arguments, Jet factors[2]) {
    double sizes[2];
    for (int i = 0; i < 2; i++)
        sizes[i] = log(interval_most(arguments[i].factor.value)) + arguments[i].power.value.high;
    int larger = sizes[1] > sizes[0];
    Jet power = arguments[larger].power;
    factors[larger] = arguments[larger].factor;
    factors[!larger] =
        vast_to_jet((Vast){arguments[!larger].factor, jet_sub(arguments[!larger].power, power)});
    return power;
}

bool vast_add(const Vast *arguments, Vast *result) {
    Jet factors[2], power = align(arguments, factors);
    return give(result, jet_add(factors[0], factors[1]), power);
}

bool vast_sub(const Vast *arguments, Vast *result) {
    Jet factors[2], power = align(arguments, factors);
    return give(result, jet_sub(factors[0], factors[1]), power);
}

bool vast_hypot(const Vast *arguments, Vast *result) {
    Jet factors[2], power = align(arguments, factors);
    return give(result, jet_hypot(factors[0], factors[1]), power);
}

bool vast_atan2(const Vast *arguments, Vast *result) {
    Jet factors[2];
    align(arguments, factors);
    return give(result, jet_atan2(factors[0], factors[1]), jet_constant(0));
}

bool vast_mul(const Vast *arguments, Vast *result) {
    return give(result, jet_mul(arguments[0].factor, arguments[1].factor),
                jet_add(arguments[0].power, arguments[1].power));
}

bool vast_div(const Vast *arguments, Vast *result) {
    return give(result, jet_div(arguments[0].factor, arguments[1].factor),
                jet_sub(arguments[0].power, arguments[1].power));
}

bool vast_negate(const Vast *arguments, Vast *result) {
    return give(result, jet_negate(arguments->factor), arguments->power);
}

bool vast_abs(const Vast *arguments, Vast *result) {
    return give(result, jet_abs(arguments->factor), arguments->power);
}

static Jet logarithm(Vast a) {
    Jet small = jet_log(a.factor);
    return jet_is_undefined(small) ? small : jet_add(small, a.power);
}

bool vast_pow(const Vast *arguments, Vast *result) {
    Jet exponent = vast_to_jet(arguments[1]);
    bool low = fabs(exponent.value.low) <= 4;
    if (jet_is_constant(exponent) && (low || interval_has(arguments->factor.value, 0))) {
        Vast base = low ? *arguments : vast_balanced(*arguments);
        return give(result, jet_pow(base.factor, exponent), jet_mul(base.power, exponent));
    }
    Vast size = {jet_abs(arguments->factor), arguments->power};
    double sign = arguments->factor.value.low > 0 ? 1
                  : jet_is_constant(exponent)     ? pow(-1, exponent.value.low)
                                                  : NAN;
    return !isnan(sign) && size.factor.value.low > 0 &&
           give(result, jet_constant(sign), jet_mul(exponent, logarithm(size)));
}

bool vast_sqrt(const Vast *arguments, Vast *result) {
    return give(result, jet_sqrt(arguments->factor), jet_affine(arguments->power, 0.5, 0));
}

static bool give_logarithm(Vast a, double factor, Vast *result) {
    Jet natural = logarithm(a);
    return give(result, jet_is_undefined(natural) ? natural : jet_affine(natural, factor, 0),
                jet_constant(0));
}

bool vast_log(const Vast *arguments, Vast *result) {
    return give_logarithm(*arguments, 1, result);
}

bool vast_log2(const Vast *arguments, Vast *result) {
    return give_logarithm(*arguments, M_LOG2E, result);
}

bool vast_log10(const Vast *arguments, Vast *result) {
    return give_logarithm(*arguments, M_LOG10E, result);
}

bool vast_log1p(const Vast *arguments, Vast *result) {
    return log(arguments->factor.value.low) + arguments->power.value.low > FAR &&
           vast_log(arguments, result);
}

bool vast_exp(const Vast *arguments, Vast *result) {
    return !has_power(*arguments) && give(result, jet_constant(1), arguments->factor);
}

bool vast_expm1(const Vast *arguments, Vast *result) {
    return arguments->factor.value.low > FAR && vast_exp(arguments, result);
}

bool vast_cosh(const Vast *arguments, Vast *result) {
    return !has_power(*arguments) && interval_least(arguments->factor.value) > FAR &&
           give(result, jet_constant(0.5), jet_abs(arguments->factor));
}

bool vast_sinh(const Vast *arguments, Vast *result) {
    return vast_cosh(arguments, result) &&
           give(result, jet_constant(copysign(0.5, arguments->factor.value.low)), result->power);
}

bool vast_gamma(const Vast *arguments, Vast *result) {
    return !has_power(*arguments) && arguments->factor.value.low > 0 &&
           give(result, jet_constant(1), jet_lgamma(arguments->factor));
}

/* By its asymptotic series, whose next term is below 1e-15 from 20 on. */
bool vast_erfc(const Vast *arguments, Vast *result) {
    Jet x = arguments->factor, series = jet_constant(1);
    if (has_power(*arguments) || x.value.low < 20)
        return false;
    Jet step = jet_div(jet_constant(-0.5), jet_square(x));
    for (int odd = 11; odd > 0; odd -= 2)
        series = jet_affine(jet_mul(series, step), odd, 1);
    return give(result, jet_div(series, jet_affine(x, sqrt(PI), 0)), jet_negate(jet_square(x)));
}
