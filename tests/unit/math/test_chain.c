#include "../support.h"

#include "math/solve.h"
#include "math/tape.h"

enum { LOGISTIC, EXPANDED, RICKER, HERON, MAPS };

static int step(Tape *tape, int map, int v) {
    int rest = tape_binary(tape, OP_SUB, tape_number(tape, 1), v);
    int growth = tape_binary(tape, OP_MUL, NODE_X, rest);
    if (map == LOGISTIC)
        return tape_binary(tape, OP_MUL, growth, v);
    if (map == EXPANDED)
        return tape_binary(tape, OP_MUL, NODE_X,
                           tape_binary(tape, OP_SUB, v, tape_binary(tape, OP_MUL, v, v)));
    if (map == RICKER)
        return tape_binary(tape, OP_MUL, v,
                           tape_call(tape, routine_named("exp"), &growth, POLES_PASS));
    return tape_binary(tape, OP_DIV,
                       tape_binary(tape, OP_ADD, v, tape_binary(tape, OP_DIV, NODE_X, v)),
                       tape_number(tape, 2));
}

/* The value and its two derivatives by r, by the chain rule written out. */
static void iterate(int map, int count, long double r, long double out[3]) {
    long double v = 0.5L, slope = 0, bend = 0;
    for (int i = 0; i < count; i++) {
        long double u = 1 - v, e = expl(r * u);
        /* f, then by v, r, vv, vr, rr */
        long double logistic[] = {r * v * u, r * (u - v), v * u, -2 * r, u - v, 0};
        long double ricker[] = {v * e,
                                e * (1 - r * v),
                                v * u * e,
                                e * r * (r * v - 2),
                                e * (u * (1 - r * v) - v),
                                v * u * u * e};
        long double heron[] = {(v + r / v) / 2, (1 - r / v / v) / 2, 0.5L / v,
                               r / v / v / v,   -0.5L / v / v,       0};
        const long double *f = map == RICKER ? ricker : map == HERON ? heron : logistic;
        bend = f[1] * bend + f[3] * slope * slope + 2 * f[4] * slope + f[5];
        slope = f[1] * slope + f[2];
        v = f[0];
    }
    out[0] = v;
    out[1] = slope;
    out[2] = bend;
}

static Jet enclosed(Pool *pool, int map, int count, double from, double to) {
    Tape *tape = tape_open(pool);
    int v = tape_number(tape, 0.5);
    for (int i = 0; i < count; i++)
        v = step(tape, map, v);
    Jet jet;
    assert_int_equal(
        tape_along(tape, v, (Jet[]){jet_variable(from, to, false), jet_constant(0)}, &jet),
        ENCLOSED);
    return jet;
}

static void assert_holds(Interval bounds, long double truth, double spare) {
    spare += 1e-9 * fabs((double)truth);
    assert_true(truth >= bounds.low - spare && truth <= bounds.high + spare);
}

static void enclosures_of_iterates_hold(void **state) {
    for (unsigned long i = 0; i < 2000; i++) {
        int map = (int)(i % MAPS), count = 3 + (int)(i % 13);
        double from = 1 + 2.9 * solve_scatter(i), to = from + pow(10, -1.0 - (double)(i % 7));
        double width = to - from;
        Jet jet = enclosed(*state, map, count, from, to);
        for (int k = 0; k <= 8 && !jet.flags; k++) {
            long double truth[3];
            iterate(map, count, from + (long double)width * k / 8, truth);
            assert_holds(jet.value, truth[0], 1e-11);
            assert_holds(jet.slope, truth[1] * width, 1e-11 * width);
            assert_holds(jet.bend, truth[2] * width * width, 1e-11 * width * width);
        }
    }
}

static void an_iteration_that_converges_has_a_narrow_enclosure(void **state) {
    for (int map = 0; map < MAPS; map++)
        assert_true(interval_width(enclosed(*state, map, 60, 1.5, 1.501).value) < 0.01);
}

static void an_iteration_that_converges_forgets_its_rounding(void **state) {
    for (int map = 0; map < MAPS; map++)
        assert_true(enclosed(*state, map, 60, 1.5, 1.5).noise < 1e-13);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(enclosures_of_iterates_hold),
        TEST(an_iteration_that_converges_has_a_narrow_enclosure),
        TEST(an_iteration_that_converges_forgets_its_rounding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
