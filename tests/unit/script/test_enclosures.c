#include "../support.h"

#include "script/formula.h"

static const char *const FORMULAS[] = {"sin(3*x)",
                                       "cos(x^2)",
                                       "tan(x)",
                                       "asin(x/4)",
                                       "acos(x/4)",
                                       "atan(2*x)",
                                       "atan(x, x - 1)",
                                       "sinh(x)",
                                       "cosh(x)",
                                       "tanh(3*x)",
                                       "asinh(x)",
                                       "acosh(x)",
                                       "atanh(x/4)",
                                       "exp(-x*x)",
                                       "expm1(x)",
                                       "log(x)",
                                       "log(x, 3)",
                                       "log2(x)",
                                       "log10(x)",
                                       "log1p(x)",
                                       "sqrt(x)",
                                       "cbrt(x)",
                                       "root(x, 5)",
                                       "x^3",
                                       "x^-2",
                                       "x^-3",
                                       "x^1.5",
                                       "2^x",
                                       "x^x",
                                       "1/(x - 1)",
                                       "hypot(x, 1 - x)",
                                       "sinc(3*x)",
                                       "gamma(x)",
                                       "lgamma(x)",
                                       "beta(x, 2)",
                                       "binomial(x, 3)",
                                       "erf(x)",
                                       "erfc(x)",
                                       "besselj(1, 4*x)",
                                       "bessely(0, x)",
                                       "normcdf(x, 1, 2)",
                                       "sec(x)",
                                       "cot(x)",
                                       "abs(x - 1)",
                                       "max(x, 1, -x)",
                                       "clamp(x, 0, 1)",
                                       "floor(x)",
                                       "round(x)",
                                       "x % 1.5",
                                       "fmod(x, 2)",
                                       "x // 2",
                                       "frac(x)",
                                       "sign(x)",
                                       "x < 1 and x or 2",
                                       "(x - x % 1) % 2 == 0 and x or 2",
                                       "(-1)^(x - frac(x))",
                                       "({4, 5})[floor(x)] or x",
                                       "integral(cos, -x, x^2)",
                                       "integral(floor, 0, x)",
                                       "derivative(sinc, 3*x)",
                                       "derivative(sinc, x, 5)",
                                       "derivative(function(t) return t^t end, x)",
                                       "min(max(x, 0), x)",
                                       "sum(function(k) return x^k end, 0, 3)"};

static void assert_holds(Interval range, double value, double spare, const char *formula) {
    if (!(value >= range.low - spare && value <= range.high + spare))
        fail_msg("%s: %g is outside [%g, %g]", formula, value, range.low, range.high);
}

/* By the mean value theorem, differences of the values lie within the derivatives' enclosures. */
static void check_stretch(Formula *formula, const char *text, Jet jet, double from, double to) {
    double values[9];
    for (int i = 0; i <= 8; i++) {
        values[i] = formula_at(formula, from + (to - from) * i / 8);
        double spare = 1e-11 * (1 + fabs(values[i]));
        if (isnan(values[i]))
            assert_true(jet_is_undefined(jet) || (jet.flags & JET_PARTIAL));
        else
            assert_holds(jet.value, values[i], spare, text);
        if (i < 2 || jet.flags || jet_is_undefined(jet))
            continue;
        assert_holds(jet.slope, 8 * (values[i] - values[i - 1]), 8 * spare, text);
        assert_holds(jet.bend, 64 * (values[i] - 2 * values[i - 1] + values[i - 2]), 64 * spare,
                     text);
    }
}

static void every_function_stays_within_its_enclosure(void **state) {
    Diag diag = diag_make(*state, "test");
    Script *script = script_open(&diag);
    uint64_t seed = 4;
    for (size_t i = 0; i < COUNT_OF(FORMULAS); i++) {
        Formula *formula = script_formula(script, (Snippet){FORMULAS[i], {0}}, "x", "t", NULL);
        int tight = 0;
        assert_non_null(formula);
        for (int round = 0; round < 400; round++) {
            double from = random_between(&seed, -5, 5),
                   to = from + pow(10, random_between(&seed, -3, 0.7));
            Jet jet;
            size_t work = 0;
            Enclosure outcome =
                formula_enclose(formula, jet_variable(from, to, false), &jet, &work);
            assert_int_not_equal(outcome, UNSUPPORTED);
            if (outcome == ENCLOSED)
                check_stretch(formula, FORMULAS[i], jet, from, to);
            tight += outcome == ENCLOSED && !jet.flags && !jet_is_undefined(jet) &&
                     interval_most(jet.bend) < 0.01;
        }
        assert_true(tight > 40); /* an enclosure that holds everything would pass too */
    }
}

static void code_that_intervals_would_mislead_is_split_or_refused(void **state) {
    static const struct {
        const char *text;
        Enclosure outcome;
    } cases[] = {{"floor(x) == 2 and 1 or 0", UNDECIDED},
                 {"({[2] = 1})[floor(x)] or 0", UNDECIDED},
                 {"max(0, x - 2) == 0 and 1 or 0", UNDECIDED},
                 {"select(2, pcall(function() return x < 2 end)) and 1 or 0", UNDECIDED},
                 {"#tostring(x)", UNSUPPORTED},
                 {"random()", UNSUPPORTED},
                 {"(x - x % 1) % 2 == 0 and 1 or 0", UNDECIDED},
                 {"({7, 8})[x - fmod(x, 1)] or 0", UNDECIDED},
                 {"sqrt(x - 1) ~= sqrt(x - 1) and 1 or 0", UNDECIDED},
                 {"rawequal(max(x, 2), 2) and 1 or 0", UNDECIDED},
                 {"rawget({1}, min(x, 1)) or 0", UNDECIDED},
                 {"x == 2 and 1 or 0", UNDECIDED},
                 {"({[2] = 1})[x] or 0", UNSUPPORTED},
                 {"integral(function(t) return t*x end, 0, 1)", UNSUPPORTED}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Diag diag = diag_make(*state, "test");
        Script *script = script_open(&diag);
        Formula *formula = script_formula(script, (Snippet){cases[i].text, {0}}, "x", "t", NULL);
        Jet jet;
        size_t work = 0;
        assert_int_equal(formula_enclose(formula, jet_variable(0, 5, false), &jet, &work),
                         cases[i].outcome);
        assert_false(script_failed(script));
    }
}

static void rounding_at_a_double_root_costs_no_enclosures(void **state) {
    Diag diag = diag_make(*state, "test");
    Formula *formula =
        script_formula(script_open(&diag), (Snippet){"x^2 - 2*x + 1", {0}}, "x", "t", NULL);
    assert_near(formula_at(formula, 3), 4, 0);
    assert_near(formula_at(formula, 1 + 0x1p-30), 0x1p-60, 1e-30);
    for (int i = 0; i < 2; i++) {
        Jet jet;
        assert_int_equal(formula_enclose(formula, jet_variable(0, 2, false), &jet, &(size_t){0}),
                         ENCLOSED);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_function_stays_within_its_enclosure),
        TEST(code_that_intervals_would_mislead_is_split_or_refused),
        TEST(rounding_at_a_double_root_costs_no_enclosures),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
