#include "plane/rewrite.h"

#include <float.h>

#include "math/solve.h"
#include "plane/nodes.h"
#include "plane/scaling.h"

enum {
    TEST_POINTS = 64,
    MOST_TESTED = 32, /* comparisons */
    MOST_KINKS = 4,   /* that are taken out of one comparison, which doubles it each time */
};

typedef struct {
    Chart *chart;
    Points places; /* in levels, scattered over the window and its edges */
} Rewriting;

static Points scatter(Pool *pool, Box window) {
    Points places = {0};
    for (unsigned long i = 0; i < TEST_POINTS; i++) {
        unsigned long column = i % 3, row = i / 3;
        Point share = i < 9 ? (Point){(double)column * 0.4999, (double)row * 0.4997}
                            : (Point){solve_scatter(2 * i), solve_scatter(2 * i + 1)};
        ARRAY_PUSH(pool, places,
                   (Point){parameter_mix(window.low.x, window.high.x, share.x, false),
                           parameter_mix(window.low.y, window.high.y, share.y, false)});
    }
    return places;
}

static double value_at(const Rewriting *rewriting, int node, Point at) {
    return tape_at(rewriting->chart->bounder.tape, node, chart_to_plot(rewriting->chart, at));
}

/* Whether overflow or underflow leaves its bound at some place without a sign. */
static bool is_out_of_range(const Rewriting *rewriting, GuardLine guard) {
    Chart *chart = rewriting->chart;
    Tape *tape = chart->bounder.tape;
    for (const Point *at = rewriting->places.items; at < ARRAY_END(rewriting->places); at++) {
        tape_strain(tape);
        value_at(rewriting, guard.node, *at);
        unsigned strain = tape_strain(tape);
        if (!strain)
            continue;
        Interval value = chart_bound(chart, guard.node, (Box){*at, *at}).value;
        if ((strain & STRAIN_OVERFLOW) || interval_is_empty(value) ||
            interval_has(value, guard.level) || interval_most(value) >= DBL_MAX)
            return true;
    }
    return false;
}

/* A node with the sign of the guard's less its level. NO_NODE if the guard serves as it is. */
static int in_range(const Rewriting *rewriting, GuardLine guard) {
    if (!is_out_of_range(rewriting, guard))
        return NO_NODE;
    Chart *chart = rewriting->chart;
    Tape *tape = chart->bounder.tape;
    Points places = {0};
    for (size_t i = 0; i < rewriting->places.count; i++)
        ARRAY_PUSH(chart->pool, places, chart_to_plot(chart, rewriting->places.items[i]));
    int difference = tape_binary(tape, OP_SUB, guard.node, tape_number(tape, guard.level));
    int scaled = scaling_apply(tape, difference, places);
    ARRAY_RELEASE(chart->pool, places);
    return scaled == difference ? NO_NODE : scaled;
}

static bool is_level_on_area(const Rewriting *rewriting, GuardLine guard) {
    int count = 0;
    for (size_t i = 0; i < rewriting->places.count; i++)
        count += value_at(rewriting, guard.node, rewriting->places.items[i]) == guard.level;
    return count > 1;
}

/* The first maximum, minimum or absolute value that the node depends on, or NO_NODE. */
static int first_kink(const Tape *tape, int whole) {
    bool *used = nodes_used(tape, whole);
    int kink = NO_NODE;
    for (int i = 0; i <= whole && kink == NO_NODE; i++) {
        Op op = tape->nodes.items[i].op;
        if (used[i] && (op == OP_ABS || op == OP_MAX || op == OP_MIN))
            kink = i;
    }
    pool_release(tape->pool, used);
    return kink;
}

/* The sides of max(x, y) == x are equal up to a kink, and no bound tells where that ends. So the
 * comparison is made apart on either side of the kink. */
static int without_kinks(const Rewriting *rewriting, TapeNode comparison, int room) {
    Tape *tape = rewriting->chart->bounder.tape;
    GuardLine guard = {comparison.operands[0], comparison.number};
    int kink = room ? first_kink(tape, guard.node) : NO_NODE;
    if (kink == NO_NODE || !is_level_on_area(rewriting, guard))
        return tape_add(tape, comparison);
    TapeNode node = tape->nodes.items[kink];
    int a = node.operands[0], sides[2],
        b = node.op == OP_ABS ? tape_binary(tape, OP_MUL, tape_number(tape, -1), a)
                              : node.operands[1];
    for (int i = 0; i < 2; i++) {
        comparison.operands[0] = nodes_substitute(tape, guard.node, kink, i ? b : a);
        sides[i] = without_kinks(rewriting, comparison, room - 1);
    }
    return tape_if(tape, node.op == OP_MIN ? OP_IF_AT_MOST : OP_IF_AT_LEAST,
                   node.op == OP_ABS ? a : tape_binary(tape, OP_SUB, a, b), 0, sides[0], sides[1]);
}

static int comparison_of(const Rewriting *rewriting, int index) {
    Tape *tape = rewriting->chart->bounder.tape;
    TapeNode node = tape->nodes.items[index];
    int scaled = in_range(rewriting, (GuardLine){node.operands[0], node.number});
    if (scaled != NO_NODE)
        return tape_if(tape, node.op, scaled, 0, node.operands[1], node.operands[2]);
    return rewriting->chart->problem.seek == SEEK_TRUE ? without_kinks(rewriting, node, MOST_KINKS)
                                                       : index;
}

/* A condition is a tree of comparisons. `copies` holds those that are done, plus 1. */
static int condition_of(const Rewriting *rewriting, int index, int *copies, int *room) {
    Tape *tape = rewriting->chart->bounder.tape;
    TapeNode node = tape->nodes.items[index];
    if (copies[index])
        return copies[index] - 1;
    if (!op_is_if(node.op) || !*room)
        return index;
    --*room;
    for (int k = 1; k <= 2; k++)
        node.operands[k] = condition_of(rewriting, node.operands[k], copies, room);
    copies[index] = comparison_of(rewriting, tape_add(tape, node)) + 1;
    return copies[index] - 1;
}

int rewrite_for_window(Chart *chart, Box window) {
    Rewriting rewriting = {chart, scatter(chart->pool, window)};
    int node = chart->node;
    if (chart_is_region(chart)) {
        int *copies = POOL_NEW(chart->pool, int, (size_t)node + 1), room = MOST_TESTED;
        node = condition_of(&rewriting, node, copies, &room);
        pool_release(chart->pool, copies);
    } else {
        int scaled = in_range(&rewriting, (GuardLine){node, 0});
        node = scaled == NO_NODE ? node : scaled;
    }
    ARRAY_RELEASE(chart->pool, rewriting.places);
    return node;
}
