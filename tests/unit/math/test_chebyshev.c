#include "../support.h"

#include "math/chebyshev.h"

static Chebyshev series_of(double (*f)(double), int degree) {
    double values[CHEBYSHEV_MAX_DEGREE + 1];
    for (int k = 0; k <= degree; k++)
        values[k] = f(chebyshev_node(k, degree));
    return chebyshev_interpolate(values, degree);
}

/* The coefficients of exp are twice the modified Bessel functions at 1. */
static void exp_has_its_known_coefficients_and_derivative(void **state) {
    (void)state;
    Chebyshev series = series_of(exp, 32), slope = chebyshev_derivative(&series);
    assert_near(series.c[0], 1.2660658777520084, 1e-15);
    assert_near(series.c[1], 2 * 0.5651591039924851, 1e-15);
    assert_near(series.c[2], 2 * 0.1357476697670383, 1e-15);
    assert_near(chebyshev_at(&series, 0.3), exp(0.3), 1e-14);
    assert_near(chebyshev_at(&slope, -0.7), exp(-0.7), 1e-12);
}

static double quintic(double x) {
    return x * x * x * x * x - x + 2;
}

static double noisy_exp(double x) {
    return exp(x) + 1e-12 * sin(1e7 * x);
}

/* exp's coefficient 14 is 1.4e-15, and coefficient 15 is below rounding. */
static void chopping_stops_where_the_series_has_converged(void **state) {
    (void)state;
    Chebyshev exact = series_of(quintic, 32), smooth = series_of(exp, 32);
    Chebyshev noisy = series_of(noisy_exp, 64), kinked = series_of(fabs, 128);
    assert_int_equal(chebyshev_chop(&exact, 0x1p-52), 5);
    assert_in_range(chebyshev_chop(&smooth, 0x1p-52), 13, 15);
    assert_in_range(chebyshev_chop(&noisy, 0x1p-52), 11, 13);
    assert_int_equal(chebyshev_chop(&kinked, 0x1p-52), -1);
}

static void clenshaw_curtis_integrates(void **state) {
    (void)state;
    double sum = 0;
    for (int k = 0; k <= 16; k++)
        sum += chebyshev_weight(k, 16) * exp(chebyshev_node(k, 16));
    assert_near(sum, exp(1) - exp(-1), 1e-14);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(exp_has_its_known_coefficients_and_derivative),
        TEST(chopping_stops_where_the_series_has_converged),
        TEST(clenshaw_curtis_integrates),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
