#include "../support.h"

#include "math/trust.h"

static Quadratic rosenbrock(void *context, const double *v) {
    (void)context;
    double x = v[0], gap = v[1] - x * x;
    return (Quadratic){100 * gap * gap + (1 - x) * (1 - x),
                       {-400 * x * gap - 2 * (1 - x), 200 * gap},
                       {{800 * x * x - 400 * gap + 2, -400 * x}, {-400 * x, 200}}};
}

/* x^2 - y^2 + y^4 / 4: a saddle at the origin, and minima at y = ±sqrt(2). */
static Quadratic saddle(void *context, const double *v) {
    (void)context;
    double x = v[0], y = v[1];
    return (Quadratic){x * x - y * y + y * y * y * y / 4,
                       {2 * x, y * y * y - 2 * y},
                       {{2, 0}, {0, 3 * y * y - 2}}};
}

static void follows_rosenbrocks_valley(void **state) {
    (void)state;
    double v[] = {-1.2, 1};
    assert_int_equal(trust_minimise(&(TrustProblem){2, 100, 1, 1e-24, rosenbrock, NULL}, v),
                     TRUST_CONVERGED);
    assert_near(v[0], 1, 1e-8);
    assert_near(v[1], 1, 1e-8);
}

static void leaves_a_saddle_where_the_gradient_is_zero(void **state) {
    (void)state;
    double v[] = {0, 0};
    trust_minimise(&(TrustProblem){2, 100, 0.1, -INFINITY, saddle, NULL}, v);
    assert_near(fabs(v[1]), sqrt(2), 1e-3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(follows_rosenbrocks_valley),
        TEST(leaves_a_saddle_where_the_gradient_is_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
