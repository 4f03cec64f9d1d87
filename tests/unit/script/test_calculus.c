#include "../support.h"

#include <string.h>

#include "base/text.h"
#include "script/formula.h"

typedef struct {
    const char *body, *limits; /* of a function of t */
    double truth;              /* NaN if there is none */
} Case;

#define ROOT_PI 1.7724538509055160
#define PI_TO_4 97.409091034002437

static const Case INTEGRALS[] = {
    /* peaks, however far or narrow */
    {"normpdf(t, 170, 7)", "0, huge", 1},
    {"normpdf(t, -3e7, 2)", "-huge, huge", 1},
    {"normpdf(t, 532e-9, 5e-9)", "0, huge", 1},
    {"normpdf(t, 0.3, 1e-7)", "-1e4, 1e4", 1},
    {"exp(-t) + normpdf(t, 1e6, 1e3)", "0, huge", 2},
    {"1/(1 + t^2) + normpdf(t, 1e5, 1)", "0, huge", PI / 2 + 1},
    {"1e-6/((t - 2)^2 + 1e-12)", "-huge, huge", PI},
    {"1e-3/(t^2 - 2*t + 1 + 1e-6)", "-huge, huge", PI},
    {"t*exp(-t)", "0, 1e12", 1},
    {"exp(-t/1e25)", "0, huge", 1e25},
    {"normpdf(t)", "-huge, -20", 2.7536241186062337e-89},
    {"1/t", "1e-100, 1e100", 460.51701859880914},
    /* jumps and corners */
    {"abs(t - 0.3) < 1e-4 and 1 or 0", "-50, 50", 2e-4},
    {"floor(t)", "0, 100.5", 5000},
    {"t % 1", "0, 700", 350},
    {"abs(sin(t))", "0, 10*pi", 20},
    {"max(0, 1 - abs(t - 500))", "0, huge", 1},
    {"sign(t - 1)", "3, 0", -1},
    {"t == 1 and 100 or 1", "0, 2", 2},
    {"({2, 5, 3})[floor(t)] or 0", "0, 10", 10},
    {"1/floor(t)^2", "1, huge", PI *PI / 6},
    /* singular points */
    {"t^-0.9", "0, 1", 10},
    {"(1 - t)^-0.9", "0, 1", 10},
    {"1/sqrt(1 - t^2)", "-1, 1", PI},
    {"sqrt(1 - t^2)", "-1, 1", PI / 2},
    {"log(t)", "0, 1", -1},
    {"log(t)/sqrt(t)", "0, 1", -4},
    {"log(sin(t))", "0, pi", -PI *M_LN2},
    {"1/sqrt(abs(t - 1))", "0, 5", 6},
    {"1/sqrt(abs(t^2 - 2))", "0, sqrt(2)", PI / 2},
    {"sqrt(tan(t))", "0, pi/2", PI / M_SQRT2},
    {"exp(-t)/sqrt(t)", "0, huge", ROOT_PI},
    {"exp(-t*1e12)/sqrt(t)", "0, 1", ROOT_PI * 1e-6},
    {"t > 1 and 1/sqrt(t - 1) or 0", "0, 2", 2},
    {"1/sqrt(t) + 0*#tostring(t)", "0, 1", 2},
    /* holes, and overflow on the way */
    {"(1 - cos(t))/t^2", "-huge, huge", PI},
    {"(t - sin(t))/t^3", "0, huge", PI / 4},
    {"t^3/(exp(t) - 1)", "0, huge", PI_TO_4 / 15},
    {"t^4*exp(t)/(exp(t) - 1)^2", "0, 1000", 4 * PI_TO_4 / 15},
    {"t^4*exp(t)/(exp(t) - 1)^2", "0, 800", 4 * PI_TO_4 / 15},
    {"t^4*exp(t)/(exp(t) - 1)^2", "0, 1e7", 4 * PI_TO_4 / 15},
    {"t^4*exp(t)/(exp(t) - 1)^2", "0, 1e200", 4 * PI_TO_4 / 15},
    {"exp(t)/(1 + exp(t))^2", "-huge, huge", 1},
    {"t^100*exp(-t)/factorial(100)", "0, huge", 1},
    /* slow and oscillating tails */
    {"t^-1.1*exp(-t/1e20)", "1, huge", 9.893137129788068},
    {"exp(-t)*besseli(0, t)/(1 + t)", "0, huge", 1.1444630798068928},
    {"1/(t^5*(exp(0.01/t) - 1))", "0, huge", 1e8 * PI_TO_4 / 15},
    {"(1 - cos(t))/t^2", "0, 1e-6", 5e-7},
    {"sqrt(t^2 + 1) - t", "0, 1e10", 12.109499055250201},
    {"cos(t^3)", "0, huge", 0.7733429420779899},
    {"cos(t^3/3 + t)/pi", "0, huge", 0.1352924163128814},
    {"t^-1.1", "1, huge", 10},
    {"log(t)/t^2", "1, huge", 1},
    {"sin(t)/t", "0, huge", PI / 2},
    {"(sin(t)/t)^2", "-huge, huge", PI},
    {"sin(t)/sqrt(t)", "0, huge", ROOT_PI / M_SQRT2},
    {"cos(t^2)", "0, huge", ROOT_PI / M_SQRT2 / 2},
    {"cos(3*t)/(1 + t^2)", "0, huge", 0.078205344114127},
    {"besselj(0, t)", "0, huge", 1},
    {"sin(1/t)", "0, 1", 0.5040670619069284},
    {"sin(1000*t)^2", "0, pi", PI / 2},
    /* none */
    {"1/t", "0, 1", NAN},
    {"1/t", "-1, 1", NAN},
    {"1/t", "1, huge", NAN},
    {"1/(t - 1/3)^2", "0, 1", NAN},
    {"1/(t^2 - 2*t + 1)", "0, 3", NAN},
    {"tan(t)", "0, pi/2", NAN},
    {"sin(t)", "0, huge", NAN},
    {"1", "0, huge", NAN},
    {"t/(1 + t^2)", "-huge, huge", NAN},
    {"1/(t*log(t))", "2, huge", NAN},
    {"exp(-t) + 1e-6/t", "1, huge", NAN},
    {"sin(t)^2/t", "1, huge", NAN},
    {"1/(1 - t) + 0*#tostring(t)", "0, 1", NAN}};

static const Case DERIVATIVES[] = {
    {"exp(t/1e-9)", "1e-9", M_E * 1e9},
    {"sin(t)", "1e15", -0.5131937377869703},
    {"t^3", "2, 2", 12},
    {"t^t", "2", 4 + 4 * M_LN2},
    {"sinc(t)", "0, 4", 0.2},
    {"sinc(t)", "pi", -1 / PI},
    {"gamma(t)", "1", -0.5772156649015329},
    {"besselj(0, t)", "1", -0.4400505857449335},
    {"t*derivative(function(u) return t*u end, 1)", "3", 6},
    {"atan(t, 2) + hypot(t, 2) + max(t, 0)", "2", 1.25 + M_SQRT1_2},
    {"integral(exp, t, t^2)", "1", M_E},
    /* These are differenced. */
    {"integral(function(u) return u < t and u or 0 end, 0, 5)", "2", 2},
    {"besselj(t, 1)", "0", 0.13863371520405399},
    {"exp(-(t/1e-9)^2) + 0*#tostring(t)", "1e-9", -2e9 / M_E},
    {"(function(a, b) for _ = 1, 50 do local m = (a + b)/2 "
     "if m^3 < t then a = m else b = m end end return a end)(0, 9)",
     "8", 1.0 / 12}};

static int check(Pool *pool, const char *name, Case item) {
    Diag diag = diag_make(pool, "test");
    Script *script = script_open(&diag);
    const char *text =
        text_format(pool, "%s(function(t) return %s end, %s)", name, item.body, item.limits);
    double value = NAN;
    script_number(script, (Snippet){text, {0}}, NULL, &value);
    if (isnan(item.truth) ? strstr(buffer_text(&diag.printed), "does not converge") != NULL
                          : fabs(value / item.truth - 1) < 2e-6)
        return 0;
    print_error("%s is %.10g, not %.10g %s\n", text, value, item.truth, buffer_text(&diag.printed));
    return 1;
}

static void integrals_have_their_known_values(void **state) {
    int wrong = 0;
    for (size_t i = 0; i < COUNT_OF(INTEGRALS); i++)
        wrong += check(*state, "integral", INTEGRALS[i]);
    assert_int_equal(wrong, 0);
}

static void derivatives_have_their_known_values(void **state) {
    int wrong = 0;
    for (size_t i = 0; i < COUNT_OF(DERIVATIVES); i++)
        wrong += check(*state, "derivative", DERIVATIVES[i]);
    assert_int_equal(wrong, 0);
}

/* What was integrated before must not matter, nor be taken for another function. */
static void running_integrals_agree_in_any_order(void **state) {
    static const char text[] = "integral(cos, 1, x) + integral(exp, x, 2) + "
                               "integral(function(t) return floor(x)*t end, 0, x)";
    Diag diag = diag_make(*state, "test");
    Script *script = script_open(&diag);
    Formula *formula = script_formula(script, (Snippet){text, {0}}, "x", "t", NULL);
    uint64_t seed = 7;
    for (int i = 0; i < 300; i++) {
        double x = random_between(&seed, -5, 5);
        assert_near(formula_at(formula, x),
                    sin(x) - sin(1) + exp(2) - exp(x) + floor(x) * x * x / 2, 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(integrals_have_their_known_values),
        TEST(derivatives_have_their_known_values),
        TEST(running_integrals_agree_in_any_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
