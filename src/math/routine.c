#include "math/routine.h"

#include <string.h>

#include "math/special.h"

/* The binary logarithm of the relative error of a function that is only had in floats. */
static const double FLOAT_ERROR = -42;

static double add(double a, double b) {
    return a + b;
}

static double subtract(double a, double b) {
    return a - b;
}

static double multiply(double a, double b) {
    return a * b;
}

static double divide(double a, double b) {
    return a / b;
}

static double negate(double a) {
    return -a;
}

static double maximum(double a, double b) {
    return isnan(a) ? a : greater(a, b);
}

static double minimum(double a, double b) {
    return isnan(a) ? a : lesser(a, b);
}

double routine_modulo(double a, double b) {
    double rest = fmod(a, b);
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

static double floor_divide(double a, double b) {
    return floor(a / b);
}

/* libm's hypot takes several times as long. */
static double length(double a, double b) {
    double square = a * a + b * b;
    return square > 1e-290 && square < 1e290 ? sqrt(square) : hypot(a, b);
}

static Jet jet_modulo(Jet a, Jet b) {
    return jet_remainder(a, b, floor);
}

static Jet jet_fmod(Jet a, Jet b) {
    return jet_remainder(a, b, trunc);
}

static Jet jet_floor_divide(Jet a, Jet b) {
    Jet quotient = jet_div(a, b);
    return jet_is_undefined(quotient) ? quotient : jet_stairs(quotient, floor);
}

/* MPFR would reduce an angle of any size, however long that takes. */
static double wide_wave(const void *routine, mpfr_ptr result, const mpfr_srcptr *arguments) {
    const Routine *wave = routine;
    if (!mpfr_regular_p(arguments[0]) || mpfr_get_exp(arguments[0]) < 10000)
        return ball_rounding(result, wave->wide_unary(result, arguments[0], MPFR_RNDN));
    mpfr_set_nan(result);
    mpfr_set_overflow();
    return -INFINITY;
}

static int wide_sinc(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t rounding) {
    if (mpfr_zero_p(x))
        return mpfr_set_d(result, 1, rounding);
    mpfr_sin(result, x, rounding);
    mpfr_div(result, result, x, rounding);
    return 1;
}

static int wide_lgamma(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t rounding) {
    int sign = 0;
    return mpfr_lgamma(result, &sign, x, rounding);
}

static double sinc_slope_at(const double *arguments) {
    return special_sinc_slope((int)arguments[0], arguments[1]);
}

static bool sinc_slope_enclose(const Jet *arguments, Jet *result) {
    *result = jet_sinc_slope((int)arguments[0].value.low, arguments[1]);
    return true;
}

static const char *sinc_slope_refusal(const double *arguments) {
    return arguments[0] <= 10 ? NULL : "at most 10 derivatives of sinc can be taken";
}

/* _measured(value, error) is a number that is only known so well, as an integral is. */
static double measured_at(const double *arguments) {
    return arguments[0];
}

static double measured_wide(const void *routine, mpfr_ptr result, const mpfr_srcptr *arguments) {
    (void)routine;
    mpfr_set(result, arguments[0], MPFR_RNDN);
    return log2(mpfr_get_d(arguments[1], MPFR_RNDN) / fabs(mpfr_get_d(result, MPFR_RNDN)));
}

#define ANYWHERE .domain = {-INFINITY, INFINITY}
#define BETWEEN(low, high) .domain = {low, high}
#define ONE(kind, text, value, jet, mpfr, work, derivative)                                        \
    .op = (kind), .name = (text), .arity = 1, .unary = (value), .unary_jet = (jet),                \
    .wide_unary = (mpfr), .cost = (work), .slope = (derivative)
#define TWO(kind, text, value, jet, mpfr, work, derivatives)                                       \
    .op = (kind), .name = (text), .arity = 2, .binary = (value), .binary_jet = (jet),              \
    .wide_binary = (mpfr), .cost = (work), .slope = (derivatives), ANYWHERE

/* The first rows are in the order of their operations. lua/dual.lua has the slopes of operators,
 * and math/wide.c the wide forms that are more than a call of MPFR. */
static const Routine ROUTINES[] = {
    {TWO(OP_ADD, "__add", add, jet_add, NULL, 1, NULL), .ranging = true, .growth = GROWTH_LINEAR},
    {TWO(OP_SUB, "__sub", subtract, jet_sub, NULL, 1, NULL), .ranging = true,
     .growth = GROWTH_LINEAR},
    {TWO(OP_MUL, "__mul", multiply, jet_mul, NULL, 1, NULL), .ranging = true,
     .growth = GROWTH_PRODUCT},
    {TWO(OP_DIV, "__div", divide, jet_div, NULL, 1, NULL), .ranging = true,
     .growth = GROWTH_PRODUCT},
    {TWO(OP_CALL, "__pow", pow, jet_pow, mpfr_pow, 12, NULL), .ranging = true,
     .growth = GROWTH_POWER},
    {ONE(OP_ABS, "abs", fabs, jet_abs, mpfr_abs, 1, "a > 0 and 1.0 or a < 0 and -1.0 or 0/0"),
     ANYWHERE, .growth = GROWTH_LINEAR},
    {TWO(OP_MAX, "max", maximum, jet_max, NULL, 1, NULL)},
    {TWO(OP_MIN, "min", minimum, jet_min, NULL, 1, NULL)},
    {ONE(OP_CALL, "__unm", negate, jet_negate, mpfr_neg, 1, NULL), ANYWHERE,
     .growth = GROWTH_LINEAR},
    {TWO(OP_CALL, "__mod", routine_modulo, jet_modulo, NULL, 3, NULL), .divides = true},
    {TWO(OP_CALL, "__idiv", floor_divide, jet_floor_divide, NULL, 2, NULL), .divides = true},
    {TWO(OP_CALL, "fmod", fmod, jet_fmod, mpfr_fmod, 3, "1.0, -trunc(a/b)"), .divides = true},
    {ONE(OP_STAIRS, "floor", floor, NULL, mpfr_rint_floor, 1, "nil"), ANYWHERE},
    {ONE(OP_STAIRS, "ceil", ceil, NULL, mpfr_rint_ceil, 1, "nil"), ANYWHERE},
    {ONE(OP_STAIRS, "round", round, NULL, mpfr_rint_round, 1, "nil"), ANYWHERE},
    {ONE(OP_STAIRS, "trunc", trunc, NULL, mpfr_rint_trunc, 1, "nil"), ANYWHERE},
    {ONE(OP_CALL, "sqrt", sqrt, jet_sqrt, mpfr_sqrt, 1, "0.5/y"), BETWEEN(0, INFINITY),
     .growth = GROWTH_ROOT},
    {ONE(OP_CALL, "cbrt", cbrt, jet_cbrt, mpfr_cbrt, 8, "1/(3*y^2)"), ANYWHERE},
    {TWO(OP_CALL, "hypot", length, jet_hypot, mpfr_hypot, 3, "a/y, b/y"), .ranging = true,
     .growth = GROWTH_LINEAR},
    {ONE(OP_CALL, "exp", exp, jet_exp, mpfr_exp, 8, "y"), ANYWHERE, .ranging = true,
     .growth = GROWTH_EXP},
    {ONE(OP_CALL, "expm1", expm1, jet_expm1, mpfr_expm1, 10, "exp(a)"), ANYWHERE, .ranging = true,
     .growth = GROWTH_EXP},
    {ONE(OP_CALL, "ln", log, jet_log, mpfr_log, 12, "1/a"), BETWEEN(0, INFINITY),
     .growth = GROWTH_LOG},
    {ONE(OP_CALL, "log1p", log1p, jet_log1p, mpfr_log1p, 12, "1/(1 + a)"), BETWEEN(-1, INFINITY),
     .growth = GROWTH_LOG1P},
    {ONE(OP_CALL, "log2", log2, jet_log2, mpfr_log2, 12, "1/(a*ln(2))"), BETWEEN(0, INFINITY),
     .growth = GROWTH_LOG},
    {ONE(OP_CALL, "log10", log10, jet_log10, mpfr_log10, 24, "1/(a*ln(10))"), BETWEEN(0, INFINITY),
     .growth = GROWTH_LOG},
    {ONE(OP_CALL, "sin", sin, jet_sin, mpfr_sin, 8, "cos(a)"), ANYWHERE, .wide = wide_wave},
    {ONE(OP_CALL, "cos", cos, jet_cos, mpfr_cos, 8, "-sin(a)"), ANYWHERE, .wide = wide_wave},
    {ONE(OP_TAN, "tan", tan, jet_tan, mpfr_tan, 10, "1 + y^2"), ANYWHERE, .wide = wide_wave},
    {ONE(OP_CALL, "asin", asin, jet_asin, mpfr_asin, 40, "1/sqrt((1 - a)*(1 + a))"),
     BETWEEN(-1, 1)},
    {ONE(OP_CALL, "acos", acos, jet_acos, mpfr_acos, 40, "-1/sqrt((1 - a)*(1 + a))"),
     BETWEEN(-1, 1)},
    {ONE(OP_CALL, "atan", atan, jet_atan, mpfr_atan, 40, "1/(1 + a^2)"), ANYWHERE},
    {TWO(OP_ATAN2, "atan2", atan2, jet_atan2, mpfr_atan2, 40,
         "b/hypot(a, b)/hypot(a, b), -a/hypot(a, b)/hypot(a, b)"),
     .growth = GROWTH_RATIO},
    {ONE(OP_CALL, "sinh", sinh, jet_sinh, mpfr_sinh, 10, "cosh(a)"), ANYWHERE, .ranging = true,
     .growth = GROWTH_HYPERBOLIC},
    {ONE(OP_CALL, "cosh", cosh, jet_cosh, mpfr_cosh, 10, "sinh(a)"), ANYWHERE, .ranging = true,
     .growth = GROWTH_HYPERBOLIC},
    {ONE(OP_CALL, "tanh", tanh, jet_tanh, mpfr_tanh, 10, "(1/cosh(a))^2"), ANYWHERE},
    {ONE(OP_CALL, "asinh", asinh, jet_asinh, mpfr_asinh, 14, "1/hypot(1, a)"), ANYWHERE},
    {ONE(OP_CALL, "acosh", acosh, jet_acosh, mpfr_acosh, 14, "1/(sqrt(a - 1)*sqrt(a + 1))"),
     BETWEEN(1, INFINITY)},
    {ONE(OP_CALL, "atanh", atanh, jet_atanh, mpfr_atanh, 14, "1/((1 - a)*(1 + a))"),
     BETWEEN(-1, 1)},
    {ONE(OP_CALL, "sinc", special_sinc, jet_sinc, wide_sinc, 9, "_sinc_slope(1, a)"), ANYWHERE,
     .wide = wide_wave},
    {ONE(OP_CALL, "gamma", tgamma, jet_gamma, mpfr_gamma, 80, "y*digamma(a)"), ANYWHERE,
     .ranging = true, .growth = GROWTH_GAMMA},
    {ONE(OP_CALL, "lgamma", special_lgamma, jet_lgamma, wide_lgamma, 80, "digamma(a)"), ANYWHERE},
    {ONE(OP_CALL, "erf", erf, jet_erf, mpfr_erf, 80, "2/sqrt(pi)*exp(-a^2)"), ANYWHERE},
    {ONE(OP_CALL, "erfc", erfc, jet_erfc, mpfr_erfc, 200, "-2/sqrt(pi)*exp(-a^2)"), ANYWHERE,
     .ranging = true, .growth = GROWTH_ERFC},
    {"_sinc_slope", 2, sinc_slope_at, sinc_slope_enclose, sinc_slope_refusal, .op = OP_CALL,
     .slope = "_sinc_slope(a + 1, b)", ANYWHERE},
    {"_measured", 2, measured_at, .wide = measured_wide, .cost = 1, .op = OP_CALL, ANYWHERE},
};

const Routine *routine_row(size_t index) {
    return index < COUNT_OF(ROUTINES) ? ROUTINES + index : NULL;
}

const Routine *routine_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(ROUTINES); i++)
        if (strcmp(ROUTINES[i].name, name) == 0)
            return ROUTINES + i;
    return NULL;
}

const Routine *routine_of(Op op) {
    return ROUTINES + (op - OP_ADD);
}

double routine_at(const Routine *routine, const double *arguments) {
    if (routine->unary)
        return routine->unary(arguments[0]);
    if (routine->binary)
        return routine->binary(arguments[0], arguments[1]);
    for (int i = 0; i < routine->arity; i++)
        if (isnan(arguments[i]))
            return NAN;
    return routine->general(arguments);
}

bool routine_enclose(const Routine *routine, const Jet *arguments, Jet *result) {
    if (routine->general)
        return routine->general_jet(arguments, result);
    *result = routine->op == OP_STAIRS ? jet_stairs(arguments[0], routine->unary)
              : routine->unary         ? routine->unary_jet(arguments[0])
                                       : routine->binary_jet(arguments[0], arguments[1]);
    return true;
}

unsigned routine_strain(const Routine *routine, const double *arguments, double value) {
    if (isnormal(value) || isnan(value) || !(routine->ranging || routine->scaled))
        return 0;
    for (int i = 0; i < routine->arity; i++)
        if (!isfinite(arguments[i]))
            return 0;
    bool strained = arguments[0] != 0;
    if (routine->scaled) {
        double exponent = 0, fraction = routine->scaled(arguments, &exponent);
        strained = isfinite(fraction) && fraction != 0 && isfinite(exponent);
    } else if (routine->op == OP_ADD || routine->op == OP_SUB) {
        strained = isinf(value);
    } else if (routine->op == OP_MUL || routine->op == OP_DIV) {
        strained = strained && arguments[1] != 0;
    }
    return !strained ? 0 : isinf(value) ? STRAIN_OVERFLOW : STRAIN_UNDERFLOW;
}

double routine_in_floats(const void *routine, mpfr_ptr result, const mpfr_srcptr *arguments) {
    const Routine *f = routine;
    double numbers[MOST_OPERANDS], exponent = 0, value = NAN;
    bool defined = true;
    for (int i = 0; i < f->arity; i++) {
        numbers[i] = mpfr_get_d(arguments[i], MPFR_RNDN);
        defined = defined && !isnan(numbers[i]);
    }
    if (defined && !(f->refusal && f->refusal(numbers)))
        value = f->scaled ? f->scaled(numbers, &exponent) : f->general(numbers);
    mpfr_set_d(result, exponent, MPFR_RNDN);
    mpfr_exp(result, result, MPFR_RNDN);
    mpfr_mul_d(result, result, value, MPFR_RNDN);
    return FLOAT_ERROR + log2(1 + fabs(exponent) / 100);
}
