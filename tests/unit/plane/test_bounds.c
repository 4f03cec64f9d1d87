#include "../support.h"

#include "plane/bounds.h"
#include "plane/nodes.h"

static const bool LINEAR[] = {false, false};

static int power(Tape *tape, int base, double exponent) {
    return tape_add(
        tape, (TapeNode){.op = OP_POWER, .operands = {base, NO_NODE, NO_NODE}, .number = exponent});
}

/* sin(x y) / (2 + y^2) + exp(x - y) - x^3 */
static int sample_node(Tape *tape) {
    int wave = nodes_call(tape, "sin", tape_binary(tape, OP_MUL, NODE_X, NODE_Y)),
        divisor = tape_binary(tape, OP_ADD, tape_number(tape, 2), power(tape, NODE_Y, 2)),
        growth = nodes_call(tape, "exp", tape_binary(tape, OP_SUB, NODE_X, NODE_Y));
    return tape_binary(tape, OP_SUB,
                       tape_binary(tape, OP_ADD, tape_binary(tape, OP_DIV, wave, divisor), growth),
                       power(tape, NODE_X, 3));
}

static double sample_at(double x, double y) {
    return sin(x * y) / (2 + y * y) + exp(x - y) - x * x * x;
}

/* (x + y/2 - 1)^7, multiplied out by Horner's scheme. */
static int polynomial_node(Tape *tape) {
    static const double coefficients[] = {-7, 21, -35, 35, -21, 7, -1};
    int u =
        tape_binary(tape, OP_ADD, NODE_X, tape_binary(tape, OP_DIV, NODE_Y, tape_number(tape, 2)));
    int sum = tape_number(tape, 1);
    for (size_t i = 0; i < COUNT_OF(coefficients); i++)
        sum = tape_binary(tape, OP_ADD, tape_binary(tape, OP_MUL, sum, u),
                          tape_number(tape, coefficients[i]));
    return sum;
}

static double polynomial_at(double x, double y) {
    return pow(x + y / 2 - 1, 7);
}

static void assert_within(Interval bound, double truth) {
    assert_near(clamp(truth, bound.low, bound.high), truth, 1e-5 * (1 + fabs(truth)));
}

/* Against differences of the function itself, at random points of random boxes. */
static void assert_encloses(Bounder *bounder, int node, double (*f)(double, double)) {
    const double h = 1e-4;
    uint64_t seed = 5;
    for (int round = 0; round < 300; round++) {
        Point low = {random_between(&seed, -2, 1), random_between(&seed, -2, 1)};
        Box box = {low, point_step(low, (Point){1, 0.7}, pow(10, random_between(&seed, -3, 0)))};
        Bound bound;
        Bends bends;
        bounder_aim(bounder, box, LINEAR);
        assert_true(bounder_bends(bounder, node, &bound, &bends));
        double x = random_between(&seed, box.low.x, box.high.x),
               y = random_between(&seed, box.low.y, box.high.y);
        assert_within(bound.value, f(x, y));
        assert_within(bound.slopes[0], (f(x + h, y) - f(x - h, y)) / (2 * h));
        assert_within(bound.slopes[1], (f(x, y + h) - f(x, y - h)) / (2 * h));
        assert_within(bends.by[0], (f(x + h, y) - 2 * f(x, y) + f(x - h, y)) / (h * h));
        assert_within(bends.by[2], (f(x, y + h) - 2 * f(x, y) + f(x, y - h)) / (h * h));
        assert_within(bends.by[1],
                      (f(x + h, y + h) - f(x + h, y - h) - f(x - h, y + h) + f(x - h, y - h)) /
                          (4 * h * h));
        assert_true(interval_width(bends.by[1]) < 1e5 * (box.high.x - box.low.x));
    }
}

static void bounds_hold_the_value_and_its_derivatives(void **state) {
    Bounder bounder = {.tape = tape_open(*state)};
    assert_encloses(&bounder, sample_node(bounder.tape), sample_at);
}

static double two_operands_at(double x, double y) {
    return hypot(x + y / 2, y * y - 9) + hypot(x, y + 3) + atan2(y, x + 3) + pow(x + 3, y / 2);
}

static int call_of(Tape *tape, const char *name, int a, int b) {
    return tape_call(tape, routine_named(name), (int[]){a, b}, POLES_PASS);
}

static void functions_of_two_operands_have_true_bends(void **state) {
    Tape *tape = tape_open(*state);
    int three = tape_number(tape, 3),
        half = tape_binary(tape, OP_DIV, NODE_Y, tape_number(tape, 2)),
        right = tape_binary(tape, OP_ADD, NODE_X, three), sum = tape_number(tape, 0);
    int terms[] = {call_of(tape, "hypot", tape_binary(tape, OP_ADD, NODE_X, half),
                           tape_binary(tape, OP_SUB, power(tape, NODE_Y, 2), tape_number(tape, 9))),
                   call_of(tape, "hypot", NODE_X, tape_binary(tape, OP_ADD, NODE_Y, three)),
                   call_of(tape, "atan2", NODE_Y, right), call_of(tape, "__pow", right, half)};
    for (size_t i = 0; i < COUNT_OF(terms); i++)
        sum = tape_binary(tape, OP_ADD, sum, terms[i]);
    assert_encloses(&(Bounder){.tape = tape}, sum, two_operands_at);
}

static void an_expansion_sees_through_terms_that_cancel(void **state) {
    Tape *tape = tape_open(*state);
    int node = polynomial_node(tape);
    Bounder plain = {.tape = tape},
            expanded = {.tape = tape,
                        .expansions = expansions_find(tape, node, (Box){{-2, -2}, {2, 2}})};
    assert_encloses(&expanded, node, polynomial_at);
    Box near_root = {{1.1, 0.1}, {1.2, 0.2}};
    bounder_aim(&plain, near_root, LINEAR);
    bounder_aim(&expanded, near_root, LINEAR);
    assert_true(interval_width(bounder_run(&expanded, node).value) <
                interval_width(bounder_run(&plain, node).value) / 100);
}

static void the_sides_of_a_pole_are_bounded_apart(void **state) {
    Tape *tape = tape_open(*state);
    int node =
        tape_binary(tape, OP_DIV, tape_number(tape, 1), tape_binary(tape, OP_SUB, NODE_X, NODE_Y));
    Bounder bounder = {.tape = tape};
    bounder_aim(&bounder, (Box){{0, 0}, {2, 4}}, LINEAR);
    Bound below = bounder_run(&bounder, node);
    assert_int_equal(bounder.count, 1);
    Bound above = bounder_rerun(&bounder, node, 1), again = bounder_rerun(&bounder, node, 0);
    assert_true(below.rough && above.rough);
    assert_near(below.value.high, -0.25, 1e-12);
    assert_near(above.value.low, 0.5, 1e-12);
    assert_near(again.value.high, below.value.high, 0);
    Bends bends;
    assert_false(bounder_bends(&bounder, node, &again, &bends));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(bounds_hold_the_value_and_its_derivatives),
        TEST(functions_of_two_operands_have_true_bends),
        TEST(an_expansion_sees_through_terms_that_cancel),
        TEST(the_sides_of_a_pole_are_bounded_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
