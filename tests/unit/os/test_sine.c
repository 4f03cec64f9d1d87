#include "../support.h"

#include <math.h>
#include <mpfr.h>

/* In units of the last bit. */
static double error_of(double value, int (*truth)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), double x) {
    MPFR_DECL_INIT(exact, 128);
    mpfr_set_d(exact, x, MPFR_RNDN);
    truth(exact, exact, MPFR_RNDN);
    int exponent = ilogb(mpfr_get_d(exact, MPFR_RNDZ));
    mpfr_sub_d(exact, exact, value, MPFR_RNDN);
    return fabs(ldexp(mpfr_get_d(exact, MPFR_RNDN), 52 - exponent));
}

/* Through pointers, each is called alone; the plain pair becomes one call of sincos. */
static void check_angle(double x, double within) {
    double (*const volatile sine)(double) = sin, (*const volatile cosine)(double) = cos;
    assert_near(error_of(sine(x), mpfr_sin, x), 0, within);
    assert_near(error_of(cosine(x), mpfr_cos, x), 0, within);
    double pair[] = {sin(x), cos(x)};
    assert_true(pair[0] == sine(x) && pair[1] == cosine(x));
    assert_true(sine(-x) == -sine(x) && cosine(-x) == cosine(x));
}

static void sines_are_nearly_the_nearest_double(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 20000; round++) {
        check_angle(random_between(&seed, 0, 7), 0.502);
        check_angle(pow(10, random_between(&seed, -12, 6)), 0.502);
    }
    for (int round = 0; round < 200; round++)
        check_angle(pow(10, random_between(&seed, 6, 300)), 1);
}

static void digits_are_kept_beside_the_zeros(void **state) {
    (void)state;
    for (int quarters = 1; quarters < 630000; quarters += quarters < 1000 ? 1 : 97)
        check_angle(quarters * (M_PI / 2), 0.502);
    volatile double zero = -0.0, endless = INFINITY;
    assert_true(signbit(sin(zero)) && cos(zero) == 1 && isnan(sin(endless)) && isnan(cos(endless)));
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(sines_are_nearly_the_nearest_double),
                                       TEST(digits_are_kept_beside_the_zeros)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
