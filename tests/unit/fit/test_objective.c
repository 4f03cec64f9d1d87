#include "../support.h"

#include "fit/objective.h"

static Point wave_at(void *context, double t) {
    (void)context;
    return (Point){100 * t, 30 * sin(4 * t)};
}

static void derivatives_match_finite_differences(void **state) {
    (void)state;
    Proxy proxy;
    proxy_make(&proxy, (PageCurve){wave_at, NULL, false}, 0, 1);
    for (int held = 0; held < 2; held++) {
        Objective objective;
        objective_make(&objective, &proxy, (Point){0.6 * held, 0.8 * held},
                       (Point){0.8 * held, -0.6 * held});
        double x[] = {35, 52, -31, 24}, h = 1e-4;
        Quadratic model = objective_model(&objective, x);
        assert_int_equal(objective.size, held ? 2 : 4);
        for (int i = 0; i < objective.size; i++) {
            x[i] += h;
            Quadratic above = objective_model(&objective, x);
            x[i] -= 2 * h;
            Quadratic below = objective_model(&objective, x);
            x[i] += h;
            assert_near(model.gradient[i], (above.value - below.value) / (2 * h), 1e-5);
            for (int j = 0; j < objective.size; j++)
                assert_near(model.hessian[i][j], (above.gradient[j] - below.gradient[j]) / (2 * h),
                            1e-5);
        }
    }
}

static Point semicircle_at(void *context, double t) {
    (void)context;
    return (Point){-cos(PI * t), sin(PI * t)};
}

/* From a semicircle to its diameter, the integral of sin^2 over [0, pi]. */
static void the_objective_is_weighted_by_arc_length(void **state) {
    (void)state;
    Proxy proxy;
    Objective objective;
    proxy_make(&proxy, (PageCurve){semicircle_at, NULL, false}, 0, 1);
    objective_make(&objective, &proxy, (Point){0, 0}, (Point){0, 0});
    assert_near(objective_model(&objective, (double[]){0.5, 0, -0.5, 0}).value, PI / 2, 1e-5);
}

static void planted_cubics_are_recovered(void **state) {
    uint64_t seed = 5;
    for (int round = 0; round < 12; round++) {
        Cubic planted = random_cubic(&seed);
        PageCurve curve = {warped_at, &planted, false};
        Proxy proxy;
        Objective objective;
        Path path = {0};
        proxy_make(&proxy, curve, 0, 1);
        objective_make(&objective, &proxy, (Point){0, 0}, (Point){0, 0});
        path_add(*state, &path, objective_minimise(&objective, &proxy));
        Piece piece = sampled_piece(*state, curve, 600, 0);
        assert_near(brute_distance(*state, &path, &piece), 0, 0.02);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(derivatives_match_finite_differences),
        TEST(the_objective_is_weighted_by_arc_length),
        TEST(planted_cubics_are_recovered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
