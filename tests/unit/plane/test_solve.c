#include "../support.h"

#include "plane/atlas.h"
#include "plane/line.h"
#include "plane/nodes.h"
#include "plane/plane.h"
#include "plane/quilt.h"

static const double TOLERANCE = 0.1, UNIT = 50; /* in bp */

/* In the window from -2 to 2. */
static PlaneProblem problem_of(Surface surface, Seek seek, double level) {
    Scale scale = {.origin = -2, .factor = UNIT};
    return (PlaneProblem){.surface = surface,
                          .seek = seek,
                          .level = level,
                          .view = {.scales = {scale, scale}, .size = {4 * UNIT, 4 * UNIT}},
                          .tolerance = TOLERANCE,
                          .most_work = PLANE_WORK};
}

/* exp(x^2 + y^2), whose level e^(r^2) is a circle of radius r. */
static Surface bowl(Pool *pool) {
    Tape *tape = tape_open(pool);
    int square = tape_binary(tape, OP_ADD, tape_binary(tape, OP_MUL, NODE_X, NODE_X),
                             tape_binary(tape, OP_MUL, NODE_Y, NODE_Y));
    return (Surface){.tape = tape, .node = nodes_call(tape, "exp", square)};
}

static double bowl_at(void *calls, Point at) {
    ++*(size_t *)calls;
    return exp(point_dot(at, at));
}

static bool never_strained(void *context, Point at) {
    (void)context, (void)at;
    return false;
}

/* Gives the area on its left. */
static double assert_circle(Answer answer, double radius) {
    assert_int_equal(answer.strands.count, 1);
    assert_true(answer.strands.items->closed && box_is_empty(answer.unresolved));
    Samples samples = answer.strands.items->samples;
    Point centre = {2 * UNIT, 2 * UNIT};
    double area = 0;
    for (size_t i = 1; i < samples.count; i++) {
        Point a = point_sub(samples.items[i - 1].at, centre),
              b = point_sub(samples.items[i].at, centre);
        assert_true(point_distance(a, b) > 0);
        assert_near(point_length(b), radius * UNIT, 2e-4);
        assert_near(point_length(point_mix(a, b, 0.5)), radius * UNIT, samples.items[i].slack);
        area += point_cross(a, b) / 2;
    }
    return area / (UNIT * UNIT);
}

static void a_region_lies_on_the_left_of_an_edge_that_keeps_its_slack(void **state) {
    PlaneProblem problem = problem_of(bowl(*state), SEEK_AT_MOST, exp(1));
    assert_near(assert_circle(plane_solve(*state, &problem), 1), PI, 1e-3);
}

static void a_level_is_the_same_whatever_the_atlas_holds(void **state) {
    PlaneProblem problem = problem_of(bowl(*state), SEEK_LEVEL, exp(2.25));
    problem.atlas = atlas_open(*state);
    Answer first = plane_solve(*state, &problem);
    problem.atlas = atlas_open(*state);
    problem.level = exp(1.96);
    assert_circle(plane_solve(*state, &problem), 1.4);
    problem.level = exp(2.25);
    Answer later = plane_solve(*state, &problem);
    assert_near(assert_circle(later, 1.5), assert_circle(first, 1.5), 0);
    assert_int_equal(later.work, first.work);
}

static void a_quilt_samples_once_for_all_levels(void **state) {
    size_t calls = 0;
    Surface surface = {
        .at = bowl_at, .is_strained = never_strained, .context = &calls, .cost = 9999};
    PlaneProblem problem = problem_of(surface, SEEK_LEVEL, exp(1));
    problem.quilt = quilt_open(*state, surface, &problem.view);
    assert_circle(plane_solve(*state, &problem), 1);
    size_t first = calls;
    problem.level = exp(2.25);
    assert_circle(plane_solve(*state, &problem), 1.5);
    assert_true(calls - first < first / 10);
}

static void a_line_finds_simple_roots_and_double_ones(void **state) {
    Tape *tape = tape_open(*state);
    int wave = nodes_call(tape, "cos", tape_binary(tape, OP_MUL, tape_number(tape, 5), NODE_X));
    for (int level = 0; level < 2; level++) {
        PlaneProblem problem = problem_of((Surface){.tape = tape, .node = wave}, SEEK_LEVEL, level);
        Answer answer = {.unresolved = BOX_NONE, .noisy = BOX_NONE};
        EdgeCrossings found = {0};
        line_search(chart_open(*state, &problem, NO_NODE, &answer), (Point){-2, 0}, 0, 1.9, NULL,
                    NULL, &found);
        assert_int_equal(found.count, level ? 3 : 6);
        for (size_t i = 0; i < found.count; i++) {
            double turns = level ? 2 * ((double)i - 1) : (double)i - 2.5;
            assert_near(found.items[i].at.x, turns * PI / 5, level ? 1e-7 : 1e-13);
            assert_int_equal(found.items[i].touch, level);
        }
    }
}

static void work_that_runs_out_is_reported(void **state) {
    PlaneProblem problem = problem_of(bowl(*state), SEEK_LEVEL, exp(1));
    problem.most_work = 500;
    Box missing = plane_solve(*state, &problem).unresolved;
    assert_true(box_overlaps(missing, (Box){{UNIT, 2 * UNIT}, {UNIT, 2 * UNIT}}));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_region_lies_on_the_left_of_an_edge_that_keeps_its_slack),
        TEST(a_level_is_the_same_whatever_the_atlas_holds),
        TEST(a_quilt_samples_once_for_all_levels),
        TEST(a_line_finds_simple_roots_and_double_ones),
        TEST(work_that_runs_out_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
