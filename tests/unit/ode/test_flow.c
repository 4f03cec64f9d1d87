#include "../support.h"

#include "ode/flow.h"

/* u' = a u - b v, v' = b u + a v. */
static bool spiral(void *context, const double *point, double *slopes) {
    const double *rates = context;
    slopes[0] = rates[0] * point[1] - rates[1] * point[2];
    slopes[1] = rates[1] * point[1] + rates[0] * point[2];
    return true;
}

static bool square(void *context, const double *point, double *slopes) {
    (void)context;
    slopes[0] = point[1] * point[1];
    return isfinite(slopes[0]);
}

/* Every solution falls onto the sine at this rate. */
static bool drawn_to_sine(void *rate, const double *point, double *slopes) {
    slopes[0] = *(const double *)rate * (sin(point[0]) - point[1]) + cos(point[0]);
    return true;
}

static Orbit solved(Pool *pool, Equations equations, double start, Interval span, int grade) {
    OdeProblem problem = {.equations = equations, .start = {.y = {start}}};
    assert_true(equations_at(&equations, &problem.start));
    return flow_solve(pool, &problem, span, grade);
}

static void random_spirals_are_followed_both_ways_at_each_grade(void **state) {
    uint64_t seed = 1;
    for (int i = 0; i < 3 * FLOW_GRADES; i++) {
        double rates[2] = {random_between(&seed, -1, 1), random_between(&seed, 0, 5)};
        Orbit orbit = solved(*state, (Equations){2, spiral, NULL, rates, NULL, false}, 1,
                             (Interval){-3, 4}, i % FLOW_GRADES);
        for (int k = 0; k < 50; k++) {
            double t = random_between(&seed, -3, 4), size = exp(rates[0] * t), y[2];
            assert_true(orbit_at(&orbit, t, ALL_UNKNOWNS, y));
            assert_near(y[0], size * cos(rates[1] * t), 1e-6 * size);
            assert_near(y[1], size * sin(rates[1] * t), 1e-6 * size);
        }
        orbit_release(*state, &orbit);
    }
}

static void a_solution_does_not_exist_beyond_its_pole(void **state) {
    Orbit orbit =
        solved(*state, (Equations){1, square, NULL, NULL, NULL, false}, 0.5, (Interval){-5, 5}, 1);
    double y = 0;
    assert_int_equal(orbit.endings[0], ENDING_REACHED);
    assert_int_equal(orbit.endings[1], ENDING_SINGULAR);
    assert_near(orbit.span.high, 2, 1e-8);
    assert_true(orbit_at(&orbit, 1.9, ALL_UNKNOWNS, &y));
    assert_near(y, 10, 1e-6);
    assert_false(orbit_at(&orbit, 2.1, ALL_UNKNOWNS, &y));
}

static void stiffness_costs_few_steps(void **state) {
    double rate = 1e8, y = 0;
    Orbit orbit = solved(*state, (Equations){1, drawn_to_sine, NULL, &rate, NULL, false}, 1,
                         (Interval){0, 9}, 1);
    assert_true(orbit.legs.count < 5000);
    assert_true(orbit_at(&orbit, 1e-8, ALL_UNKNOWNS, &y));
    assert_near(y, exp(-1) + 1e-8, 1e-7);
    assert_true(orbit_at(&orbit, 8, ALL_UNKNOWNS, &y));
    assert_near(y, sin(8), 1e-7);
}

/* The error of one step of order 9 goes with its tenth power. */
static void collocation_has_its_order(void **state) {
    double rates[2] = {-0.3, 1}, jacobian[4] = {-0.3, -1, 1, -0.3}, errors[2];
    Equations equations = {.count = 2, .slopes = spiral, .context = rates};
    Radau *radau = radau_open(*state, &equations);
    for (int halved = 0; halved < 2; halved++) {
        double step = halved ? 0.5 : 1, size = exp(-0.3 * step);
        TrialStep trial;
        assert_true(radau_step(radau, &(Phase){.y = {1}}, step,
                               (RadauHints){.jacobian = jacobian, .error = 1e-14}, &trial));
        errors[halved] =
            hypot(trial.end.y[0] - size * cos(step), trial.end.y[1] - size * sin(step));
        double sag = fabs(1 + quintic_rise(trial.quintics, 0.28, NULL) -
                          exp(-0.3 * 0.28 * step) * cos(0.28 * step));
        assert_true(sag < 3 * trial.quintics->error && trial.quintics->error < 30 * sag);
    }
    assert_near(log2(errors[0] / errors[1]), 10, 0.4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(random_spirals_are_followed_both_ways_at_each_grade),
        TEST(a_solution_does_not_exist_beyond_its_pole),
        TEST(stiffness_costs_few_steps),
        TEST(collocation_has_its_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
