#include "math/vast.h"

#include "math/special.h"

/* Beyond the first, e^-x is lost beside 1. Below the second, e^x may meet any moderate factor. */
static const double FAR = 40, SAFE_POWER = 600;

/* The relative error of a higher function's `scaled` form. */
static const double SCALED_ERROR = 2e-13;

/* A factor without bounds can have no power, since a small one would turn it into 0. */
static bool give(Vast *result, Jet factor, Jet power) {
    *result = (Vast){factor, power};
    return !jet_is_undefined(power) && !power.flags && isfinite(interval_most(power.value)) &&
           !(isinf(interval_most(factor.value)) && vast_has_power(result));
}

/* With a factor near 1 in size. */
static Vast balanced(Vast a) {
    double size = interval_most(a.factor.value);
    if (!isnormal(size))
        return a;
    return (Vast){jet_div(a.factor, jet_constant(size)), jet_add(a.power, jet_constant(log(size)))};
}

Jet vast_to_jet(Vast a) {
    if (!vast_has_power(&a) || interval_most(a.factor.value) == 0)
        return a.factor;
    if (interval_most(a.power.value) > SAFE_POWER)
        a = balanced(a);
    return jet_mul(a.factor, jet_exp(a.power));
}

/* Sets both factors for the power of the larger, which it gives. */
static Jet align(const Vast *arguments, Jet factors[2]) {
    double ratio = interval_most(factors[1].value) / interval_most(factors[0].value);
    int larger = log(ratio) > arguments[0].power.value.high - arguments[1].power.value.high;
    Jet power = arguments[larger].power;
    factors[!larger] =
        vast_to_jet((Vast){factors[!larger], jet_sub(arguments[!larger].power, power)});
    return power;
}

/* Times `factor`. */
static Jet logarithm(Vast a, double factor) {
    Jet small = jet_log(a.factor);
    return jet_is_undefined(small) ? small : jet_mul(jet_constant(factor), jet_add(small, a.power));
}

static bool raised(Vast base, Jet exponent, Vast *result) {
    bool low = fabs(exponent.value.low) <= 4;
    if (jet_is_constant(exponent) && (low || interval_has(base.factor.value, 0))) {
        base = low ? base : balanced(base);
        return give(result, jet_pow(base.factor, exponent), jet_mul(base.power, exponent));
    }
    Vast size = {jet_abs(base.factor), base.power};
    double sign = base.factor.value.low > 0   ? 1
                  : jet_is_constant(exponent) ? pow(-1, exponent.value.low)
                                              : NAN;
    return !isnan(sign) && size.factor.value.low > 0 &&
           give(result, jet_constant(sign), jet_mul(exponent, logarithm(size, 1)));
}

/* By its asymptotic series, whose next term is below 1e-15 from 20 on. */
static bool far_erfc(Jet x, Vast *result) {
    Jet series = jet_constant(1), step = jet_div(jet_constant(-0.5), jet_square(x));
    for (int odd = 11; odd > 0; odd -= 2)
        series = jet_affine(jet_mul(series, step), odd, 1);
    return give(result, jet_div(series, jet_affine(x, sqrt(PI), 0)), jet_negate(jet_square(x)));
}

/* Only at single numbers. */
static bool by_scaled_form(const Routine *routine, const Vast *arguments, Vast *result) {
    double numbers[MOST_OPERANDS], exponent = 0;
    for (int i = 0; i < routine->arity; i++) {
        if (vast_has_power(arguments + i) || interval_width(arguments[i].factor.value) != 0)
            return false;
        numbers[i] = arguments[i].factor.value.low;
    }
    double value = routine->scaled(numbers, &exponent);
    Jet factor = jet_rough(interval_of(value), 0);
    factor.noise = SCALED_ERROR * fabs(value) * (1 + fabs(exponent) / 100);
    return isnormal(value) && give(result, factor, jet_constant(exponent));
}

bool vast_apply(const Routine *routine, Vast *arguments, Vast *result) {
    if (!routine->growth)
        return routine->scaled && by_scaled_form(routine, arguments, result);
    for (int i = 0; i < routine->arity && routine->growth < GROWTH_EXP; i++)
        arguments[i] =
            vast_is_extreme(&arguments[i].factor) ? balanced(arguments[i]) : arguments[i];
    const Vast *a = arguments, *b = arguments + routine->arity - 1;
    Jet x = a->factor, factors[] = {x, b->factor}, power = a->power, one = jet_constant(1);
    if (routine->growth >= GROWTH_EXP && vast_has_power(a))
        return false;
    switch (routine->growth) {
    case GROWTH_LINEAR:
        power = a == b ? power : align(arguments, factors);
        break;
    case GROWTH_RATIO:
        align(arguments, factors);
        power = jet_constant(0);
        break;
    case GROWTH_PRODUCT:
        power = (routine->op == OP_MUL ? jet_add : jet_sub)(power, b->power);
        break;
    case GROWTH_ROOT:
        power = jet_affine(power, 0.5, 0);
        break;
    case GROWTH_POWER:
        return raised(*a, vast_to_jet(*b), result);
    case GROWTH_LOG:
        return give(result, logarithm(*a, routine->unary(2) / M_LN2), jet_constant(0));
    case GROWTH_LOG1P:
        return log(x.value.low) + power.value.low > FAR &&
               give(result, logarithm(*a, 1), jet_constant(0));
    case GROWTH_EXP:
        return (routine->unary == exp || x.value.low > FAR) && give(result, one, x);
    case GROWTH_HYPERBOLIC:
        return interval_least(x.value) > FAR &&
               give(result, jet_constant(copysign(0.5, routine->unary(x.value.low))), jet_abs(x));
    case GROWTH_GAMMA:
        return x.value.low > 0 && give(result, one, jet_lgamma(x));
    default:
        return x.value.low >= 20 && far_erfc(x, result);
    }
    return routine_enclose(routine, factors, &x) && give(result, x, power);
}
