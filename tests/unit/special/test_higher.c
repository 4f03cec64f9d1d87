#include "../support.h"

#include <float.h>
#include <string.h>

#include "special/higher.h"

static const Routine *row(const char *name) {
    size_t count = 0;
    while (higher_row(count))
        count++;
    for (size_t i = 0; i < count; i++)
        if (strcmp(higher_row(i)->name, name) == 0)
            return higher_row(i);
    fail_msg("no function %s", name);
    return higher_row(0);
}

typedef struct {
    const char *name;
    double arguments[MOST_OPERANDS], value;
} Known;

/* From mpmath. */
static const Known VALUES[] = {
    {"besselj", {10.5, 0.1}, 1.8346985880036e-21},
    {"besselj", {-2.3, 7}, -0.22399206817978},
    {"besselj", {3, -2}, -0.1289432494744},
    {"besselj", {60.25, 40}, 1.0248277014796e-7},
    {"besselj", {0.3, 1e12}, -2.6868937600988e-7},
    {"besselj", {32.015, 0.6}, 6.546380788209e-53},
    {"bessely", {1.5, 32.98672286269283}, -0.13892182360857},
    {"bessely", {-0.7, 0.3}, 1.2040448253257},
    {"besseli", {-1.5, 2}, 0.98494105300024},
    {"besseli", {22.97, 9}, 9.8597077554639e-8},
    {"besselk", {0.25, 30}, 2.134664183309e-14},
    {"airyai", {-20}, -0.17640612707798},
    {"airybi", {3}, 14.03732896373},
    {"ellipk", {0.99}, 3.6956373629899},
    {"ellipk", {-1e25}, 9.5401515191234e-12},
    {"ellipe", {-4}, 2.6351835815956},
    {"_lambertw", {0, 1}, 0.56714329040978},
    {"_lambertw", {0, 1e300}, 684.24720862976},
    {"_lambertw", {-1, -0.1}, -3.5771520639573},
    {"expint", {-3}, -0.013048381094197},
    {"sinint", {5}, 1.5499312449447},
    {"cosint", {-2}, 0.42298082877486},
    {"digamma", {-2.5}, 1.1031566406452},
    {"_polygamma", {2, -1.3}, 68.549413471162},
    {"zeta", {0.5}, -1.4603545088096},
    {"zeta", {-170.5}, 1.7363215609095e+171},
    {"_zeta", {1, -3}, 0.0053785763577743},
    {"_zeta", {2, 2}, 1.9892802342989},
    {"legendre", {-6, 0.3}, 0.34538625},
    {"legendre", {25.7, -0.998}, -0.10710733523819},
    {"legendre", {0.5, 40}, 5.6959996319336},
    {"chebyshev", {7, 1.5}, 421.5},
    {"chebyshev", {2.5, -0.4}, 0.24099792530227},
    {"hermite", {12, 1.25}, 1469817.7502441},
    {"laguerre", {9, 4.5}, 1.8472695486886},
    {"laguerre", {29.4, 210}, 8.3157255635148e+53},
    {"gammainc", {2.5, 1}, 0.15085496391539},
    {"gammainc", {583026, 582398}, 0.20544722877629},
    {"betainc", {0.5, 3, 0.9}, 0.99967502532073},
    {"betainc", {5, 1e9, 1e-8}, 0.9707473132472},
    {"_norminv", {1e-9}, -5.9978070150077},
    {"_gammapdf", {1e12, 1.000001e12}, 2.4197056320542e-7},
    {"_tcdf", {3, -40}, 1.7190340394579e-5},
};

static void values_are_right(void **state) {
    (void)state;
    for (const Known *known = VALUES; known < VALUES + sizeof VALUES / sizeof *VALUES; known++) {
        double value = row(known->name)->general(known->arguments);
        if (!(fabs(value / known->value - 1) < 1e-11))
            fail_msg("%s(%g, ...) is %.17g", known->name, *known->arguments, value);
    }
}

static const Known EDGES[] = {
    {"besselj", {0.5, 0}, 0},
    {"besselj", {-0.5, 0}, INFINITY},
    {"besselj", {0.5, -1}, NAN},
    {"bessely", {0.5, 0}, -INFINITY},
    {"bessely", {-0.5, 0}, 0},
    {"besseli", {0, 0}, 1},
    {"besselk", {0, 0}, INFINITY},
    {"besselk", {1, -1}, NAN},
    {"ellipk", {1}, INFINITY},
    {"ellipe", {1}, 1},
    {"ellipe", {1.5}, NAN},
    {"_lambertw", {0, -0.4}, NAN},
    {"_lambertw", {-1, 0}, -INFINITY},
    {"zeta", {1}, INFINITY},
    {"zeta", {-4}, 0},
    {"digamma", {0}, -INFINITY},
    {"digamma", {-2}, NAN},
    {"expint", {0}, -INFINITY},
    {"cosint", {0}, -INFINITY},
    {"gammainc", {0, 2}, 1},
    {"gammainc", {2, -1}, NAN},
    {"gammainc", {2, INFINITY}, 1},
    {"betainc", {2, 3, 1}, 1},
    {"betainc", {2, 3, 1.1}, NAN},
    {"_norminv", {1}, INFINITY},
    {"_norminv", {2}, NAN},
    {"_gammapdf", {0.5, 0}, INFINITY},
    {"_gammapdf", {1, 0}, 1},
    {"_betapdf", {2, 3, 1}, 0},
    {"laguerre", {-1, 2}, 0},
};

static void edges_are_exact(void **state) {
    (void)state;
    for (const Known *known = EDGES; known < EDGES + sizeof EDGES / sizeof *EDGES; known++) {
        double value = row(known->name)->general(known->arguments);
        if (isnan(known->value) ? !isnan(value) : value != known->value)
            fail_msg("%s(%g, ...) is %.17g", known->name, *known->arguments, value);
    }
}

/* The logarithms of their sizes, from mpmath. */
static const Known BEYOND_FLOATS[] = {
    {"besseli", {1.5, 900}, 895.67875235628},
    {"besselk", {0, 900}, -903.17554484083},
    {"besselj", {1000, 300}, -924.23038853915},
    {"besselj", {400.5, 1}, -2281.103435456},
    {"bessely", {300, 2}, 1408.0606820849},
    {"bessely", {5.5, 1e-80}, 1019.7628344922},
    {"besselk", {500.5, 3}, 2404.5899661381},
    {"besseli", {800, 100}, -1419.2172695854},
    {"airyai", {200}, -1888.208211448},
    {"airybi", {200}, 1883.7211757178},
    {"expint", {800}, 793.31664062459},
    {"expint", {-800}, -806.68585939234},
    {"zeta", {-401}, 1268.3612258946},
    {"hermite", {300, 1}, 810.17718780886},
    {"gammainc", {500, 2}, -2266.7528682068},
    {"_gammaincc", {3, 2000}, -1985.4903422616},
    {"betainc", {900, 2, 0.1}, -2065.6283156405},
    {"_gammapdf", {2, 900}, -893.19760523668},
};

static void what_no_float_holds_is_flagged_and_scaled(void **state) {
    (void)state;
    for (size_t i = 0; i < sizeof BEYOND_FLOATS / sizeof *BEYOND_FLOATS; i++) {
        const Known *known = BEYOND_FLOATS + i;
        double value = row(known->name)->general(known->arguments), exponent = 0;
        assert_int_equal(routine_strain(row(known->name), known->arguments, value),
                         known->value > 0 ? STRAIN_OVERFLOW : STRAIN_UNDERFLOW);
        assert_true(fabs(value) == (known->value > 0 ? INFINITY : 0));
        value = row(known->name)->scaled(known->arguments, &exponent);
        assert_near(log(fabs(value)) + exponent, known->value, 1e-9);
    }
}

static void limits_are_stated(void **state) {
    (void)state;
    assert_non_null(strstr(row("besselk")->refusal((double[]){20000, 1}), "10000"));
    assert_non_null(strstr(row("hermite")->refusal((double[]){1.5, 1}), "whole"));
    assert_non_null(strstr(row("legendre")->refusal((double[]){-1e9, 1}), "2000"));
    assert_null(row("besselj")->refusal((double[]){-10000, 1}));
}

/* Choices of the arguments before the last. */
typedef struct {
    int count;
    double of[9][MOST_OPERANDS - 1];
} Choices;

static const Choices NONE = {1, {{0}}};
static const Choices ORDERS = {9, {{0}, {1}, {-3}, {0.5}, {-0.5}, {0.2}, {1.7}, {-2.3}, {17.5}}};
static const Choices DEGREES = {7, {{0}, {1}, {2}, {3}, {4}, {9}, {30}}};
static const Choices ASSOCIATED = {2, {{5, 1}, {8, 2.5}}};
static const Choices DERIVATIVES = {3, {{1}, {2}, {3}}};
static const Choices BRANCHES = {2, {{0}, {-1}}};
static const Choices SHAPES = {7, {{0.3}, {1}, {1.5}, {2}, {3}, {12.5}, {40}}};
static const Choices PAIRS = {6, {{0.5, 0.5}, {1, 1}, {1, 3}, {2, 0.4}, {2, 2}, {300, 200}}};

typedef struct {
    const char *name;
    Interval stretch; /* where the last argument is of interest */
    const Choices *choices;
} Trial;

static const double *parameters_of(const Trial *trial, int turn) {
    return trial->choices->of[turn % trial->choices->count];
}

static const Trial TRIALS[] = {
    {"besselj", {-9, 40}, &ORDERS},
    {"bessely", {-1, 40}, &ORDERS},
    {"besseli", {-9, 20}, &ORDERS},
    {"besselk", {-1, 20}, &ORDERS},
    {"airyai", {-30, 9}, &NONE},
    {"airybi", {-30, 9}, &NONE},
    {"_airyai_slope", {-30, 9}, &NONE},
    {"_airybi_slope", {-30, 9}, &NONE},
    {"ellipk", {-3, 1.2}, &NONE},
    {"ellipe", {-3, 1.2}, &NONE},
    {"_ellipk", {-3, 1.2}, &DERIVATIVES},
    {"_ellipe", {-3, 1.2}, &DERIVATIVES},
    {"_lambertw", {-0.5, 1}, &BRANCHES},
    {"expint", {-9, 9}, &NONE},
    {"sinint", {-30, 30}, &NONE},
    {"cosint", {-30, 30}, &NONE},
    {"digamma", {-6, 6}, &NONE},
    {"_polygamma", {-6, 6}, &DERIVATIVES},
    {"zeta", {-20, 9}, &NONE},
    {"_zeta", {-9, 9}, &DERIVATIVES},
    {"legendre", {-1.2, 1.2}, &DEGREES},
    {"chebyshev", {-1.2, 1.2}, &DEGREES},
    {"hermite", {-9, 9}, &DEGREES},
    {"laguerre", {-3, 40}, &DEGREES},
    {"_gegenbauer", {-1.2, 1.2}, &ASSOCIATED},
    {"_laguerre", {-3, 40}, &ASSOCIATED},
    {"gammainc", {-1, 50}, &SHAPES},
    {"_gammaincc", {-1, 50}, &SHAPES},
    {"_gammapdf", {-1, 50}, &SHAPES},
    {"_tcdf", {-9, 9}, &SHAPES},
    {"betainc", {-0.1, 1.1}, &PAIRS},
    {"_betaincc", {-0.1, 1.1}, &PAIRS},
    {"_betapdf", {-0.1, 1.1}, &PAIRS},
    {"_norminv", {-0.1, 1.1}, &NONE},
};

enum { TRIAL_COUNT = sizeof TRIALS / sizeof *TRIALS };

static Jet enclosure(const Routine *f, const double *parameters, double a, double b) {
    Jet arguments[MOST_OPERANDS], result;
    for (int i = 0; i < f->arity - 1; i++)
        arguments[i] = jet_constant(parameters[i]);
    arguments[f->arity - 1] = (Jet){.value = {a, b}, .slope = {1, 1}};
    assert_true(f->general_jet(arguments, &result));
    return result;
}

static double value_at(const Routine *f, const double *parameters, double x) {
    double arguments[MOST_OPERANDS] = {parameters[0], parameters[1]};
    arguments[f->arity - 1] = x;
    return f->general(arguments);
}

static bool holds(Interval range, double value, double spare) {
    return !(value + spare < range.low || value - spare > range.high);
}

/* By the mean value theorem, each divided difference is a derivative somewhere. */
static void check_stretch(const Routine *f, const double *parameters, double a, double b) {
    enum { STEPS = 8 };
    Jet jet = enclosure(f, parameters, a, b);
    double y[STEPS + 1], noise[STEPS + 1], step = (b - a) / STEPS;
    for (int i = 0; i <= STEPS; i++) {
        double x = a + i * step;
        y[i] = value_at(f, parameters, x);
        noise[i] = isfinite(y[i]) ? enclosure(f, parameters, x, x).noise : 0;
        double spare = noise[i] + (i > 0 ? noise[i - 1] : 0) + (i > 1 ? noise[i - 2] : 0);
        bool sound = isnan(y[i]) ? jet.flags & JET_PARTIAL || jet_is_undefined(jet)
                                 : holds(jet.value, y[i], spare + 1e-12 * fabs(y[i]));
        if (!jet.flags && !jet_is_undefined(jet))
            sound = sound && isfinite(y[i]) &&
                    (i < 1 || holds(jet.slope, (y[i] - y[i - 1]) / step, spare / step)) &&
                    (i < 2 || holds(jet.bend, (y[i] - 2 * y[i - 1] + y[i - 2]) / step / step,
                                    2 * spare / step / step));
        if (!sound)
            fail_msg("%s with %g on [%.17g, %.17g] at %g", f->name, *parameters, a, b, x);
    }
}

static void enclosures_hold_values_slopes_and_bends(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (const Trial *trial = TRIALS; trial < TRIALS + TRIAL_COUNT; trial++)
        for (int i = 0; i < 2000; i++) {
            /* Ends on a binary grid meet the edges and the poles, and make the steps exact. */
            double unit = exp2(floor(random_between(&seed, -14, 3)));
            double a = random_between(&seed, trial->stretch.low, trial->stretch.high);
            a = floor(a / (i % 5 ? 1 : 16) / unit) * unit;
            check_stretch(row(trial->name), parameters_of(trial, i), a,
                          a + floor(random_between(&seed, 1, 8)) * unit);
        }
}

/* On a short stretch an enclosure is nearly as narrow as the function's own range. */
static void enclosures_are_tight(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (const Trial *trial = TRIALS; trial < TRIALS + TRIAL_COUNT; trial++)
        for (int i = 0; i < 100; i++) {
            const Routine *f = row(trial->name);
            const double *parameters = parameters_of(trial, i);
            double a = random_between(&seed, trial->stretch.low, trial->stretch.high);
            double width = 1e-7 * interval_width(trial->stretch);
            Jet wide = enclosure(f, parameters, a, a + width),
                point = enclosure(f, parameters, a, a);
            if (jet_is_undefined(point))
                continue;
            double slope = interval_most(point.slope), bend = interval_most(point.bend);
            if (!(interval_width(wide.value) <= 3 * width * (slope + bend) + 2 * point.noise &&
                  interval_width(wide.bend) <= 0.2 * (bend + slope) && !wide.flags &&
                  point.noise <= 1e-10 * (interval_most(point.value) + slope) + 1e-300))
                fail_msg("%s with %g at %.17g", f->name, *parameters, a);
        }
}

static void every_row_is_tried_and_no_order_may_vary(void **state) {
    (void)state;
    size_t count = 0;
    while (higher_row(count))
        count++;
    assert_int_equal(count, TRIAL_COUNT);
    Jet x = jet_variable(0.25, 0.5, false), result;
    for (size_t i = 0; i < count; i++)
        assert_int_equal(higher_row(i)->general_jet((Jet[]){x, x, x}, &result),
                         higher_row(i)->arity == 1);
}

/* Whatever the numbers, every call ends, and an enclosure holds the value at its end. */
static void extreme_arguments_are_harmless(void **state) {
    (void)state;
    const double sizes[] = {0, 1e-300, 1e-20, 0.5, 1, 3, 700.5, 1e11, 1e300, INFINITY};
    const size_t size_count = sizeof sizes / sizeof *sizes;
    uint64_t seed = 3;
    for (const Trial *trial = TRIALS; trial < TRIALS + TRIAL_COUNT; trial++)
        for (int i = 0; i < 400; i++) {
            double n[4];
            for (int k = 0; k < 4; k++)
                n[k] = copysign(sizes[(int)random_between(&seed, 0, (double)size_count)],
                                random_between(&seed, -1, 3));
            const Routine *f = row(trial->name);
            const double *parameters = i % 2 ? n : parameters_of(trial, i);
            Jet arguments[] = {jet_constant(parameters[0]),
                               jet_constant(parameters[1]),
                               {{0, 0}, {0, 0}, {0, 0}, 0, 0}},
                jet;
            arguments[f->arity - 1] = jet_rough(interval_between(n[2], n[3]), 0);
            double y = value_at(f, parameters, n[2]);
            if (f->general_jet(arguments, &jet) &&
                !(isnan(y) ? jet.flags & JET_PARTIAL || jet_is_undefined(jet)
                           : holds(jet.value, y, 1e-9 * lesser(fabs(y), DBL_MAX) + 1e-300)))
                fail_msg("%s with %g, %g from %g to %g", f->name, parameters[0], parameters[1],
                         n[2], n[3]);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(values_are_right),
        TEST(edges_are_exact),
        TEST(what_no_float_holds_is_flagged_and_scaled),
        TEST(limits_are_stated),
        TEST(enclosures_hold_values_slopes_and_bends),
        TEST(enclosures_are_tight),
        TEST(every_row_is_tried_and_no_order_may_vary),
        TEST(extreme_arguments_are_harmless),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
