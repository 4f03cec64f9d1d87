#include "plane/wave.h"

#include "plane/nodes.h"

enum {
    FEWEST_PERIODS = 16, /* in the window, for a crowd */
    MOST_PHASE_FORKS = 3,
    RANGE_STEPS = 1024, /* between the samples that tell the range of a function of the wave */
    NOT_LINEAR = 2,
};

/* Stands for the infinite ends of a tangent's range. */
static const double FAR = 1e15;

/* A periodic node. */
typedef struct {
    int node, phase;
    double period;
    Interval range;
} PeriodicTerm;

/* Its node is NO_NODE if it is none. */
static PeriodicTerm term_of(const Tape *tape, int index) {
    const TapeNode *nodes = tape->nodes.items, *node = nodes + index;
    if (node_is_named(node, "sin") || node_is_named(node, "cos"))
        return (PeriodicTerm){index, node->operands[0], 2 * PI, {-1, 1}};
    if (node->op == OP_TAN)
        return (PeriodicTerm){index, node->operands[0], PI, {-FAR, FAR}};
    if (node->op == OP_REMAINDER && nodes[node->operands[1]].op == OP_NUMBER &&
        nodes[node->operands[0]].op == OP_SUB) {
        double modulus = nodes[node->operands[1]].number;
        return (PeriodicTerm){index, nodes[node->operands[0]].operands[0], fabs(modulus),
                              interval_between(0, modulus)};
    }
    return (PeriodicTerm){.node = NO_NODE};
}

/* Over all sides of the phase's forks. `values` receives the phase's own. */
static Interval pace_of(Chart *chart, int phase, double period, Box box, Interval *values) {
    Bounder *bounder = &chart->bounder;
    Interval pace = INTERVAL_NONE;
    Bound bound = chart_bound(chart, phase, box);
    int forks = bounder->count;
    *values = INTERVAL_NONE;
    for (uint32_t sides = 1; forks <= MOST_PHASE_FORKS; sides++) {
        Interval x = interval_scale(bound.slopes[0], 1 / chart->unit.x),
                 y = interval_scale(bound.slopes[1], 1 / chart->unit.y);
        bool partial = interval_is_empty(bound.value) || bounder->murky;
        pace = interval_hull(pace,
                             (Interval){partial ? 0 : hypot(interval_least(x), interval_least(y)),
                                        hypot(interval_most(x), interval_most(y))});
        *values = interval_hull(*values, bound.value);
        if (sides >> forks)
            return interval_scale(pace, chart->problem.tolerance / period);
        bound = bounder_rerun(bounder, phase, sides);
        forks = bounder->count > forks ? bounder->count : forks;
    }
    *values = INTERVAL_ALL;
    return (Interval){0, INFINITY};
}

Interval wave_pace(Chart *chart, Box box) {
    Interval values;
    return pace_of(chart, chart->wave->phase, chart->wave->period, box, &values);
}

int wave_axis(Chart *chart, Box box, int usual) {
    Point corner = point_mix(box.low, box.high, 0.9), size = point_sub(box.high, box.low);
    Bound bound = chart_bound(chart, chart->wave->phase, (Box){corner, corner});
    double along = interval_least(bound.slopes[usual]) * point_get(size, usual),
           across = interval_least(bound.slopes[!usual]) * point_get(size, !usual);
    return across > 4 * along ? !usual : usual;
}

static PeriodicTerm only_fast_term(Chart *chart, Box window) {
    const Tape *tape = chart->bounder.tape;
    bool *used = nodes_used(tape, chart->node);
    PeriodicTerm found = {.node = NO_NODE};
    int count = 0;
    for (int i = chart->node; i >= 0 && count < 2; i--) {
        PeriodicTerm term = used[i] ? term_of(tape, i) : (PeriodicTerm){.node = NO_NODE};
        Interval values;
        if (term.node != NO_NODE &&
            pace_of(chart, term.phase, term.period, window, &values).high >= BAND_PACE &&
            interval_width(values) > FEWEST_PERIODS * term.period) {
            found = term;
            count++;
        }
    }
    pool_release(chart->pool, used);
    return count == 1 ? found : (PeriodicTerm){.node = NO_NODE};
}

/* Whether the equation is linear in `outer`, and has the wave nowhere else. */
static bool is_linear_in(const Chart *chart, int outer, int wave) {
    int *degrees = POOL_NEW(chart->pool, int, (size_t)chart->node + 1);
    degrees[wave] = NOT_LINEAR;
    for (int i = wave + 1; i <= chart->node; i++) {
        const TapeNode *node = chart->bounder.tape->nodes.items + i;
        degrees[outer] = 1;
        for (int k = 0; k < MOST_OPERANDS && node->operands[k] != NO_NODE; k++) {
            int own = degrees[node->operands[k]];
            bool added = node->op == OP_ADD || node->op == OP_SUB ||
                         (node->op == OP_DIV && k == 0) || (op_is_if(node->op) && k > 0);
            own = node->op == OP_MUL ? degrees[i] + own : added || !own ? own : NOT_LINEAR;
            degrees[i] = own >= NOT_LINEAR ? NOT_LINEAR : own > degrees[i] ? own : degrees[i];
        }
    }
    bool linear = outer == chart->node || degrees[chart->node] == 1;
    pool_release(chart->pool, degrees);
    return linear;
}

/* The last node up to the equation's that is a function of the wave alone. */
static int outermost_of(const Chart *chart, int wave) {
    const TapeNode *nodes = chart->bounder.tape->nodes.items;
    bool *own = POOL_NEW(chart->pool, bool, (size_t)chart->node + 1);
    int last = wave;
    own[wave] = true;
    for (int i = wave + 1; i <= chart->node; i++) {
        bool any = false, all = true;
        for (int k = 0; k < MOST_OPERANDS && nodes[i].operands[k] != NO_NODE; k++) {
            int operand = nodes[i].operands[k];
            any = any || own[operand];
            all = all && (own[operand] || nodes[operand].op == OP_NUMBER);
        }
        own[i] = any && all;
        last = own[i] ? i : last;
    }
    pool_release(chart->pool, own);
    return last;
}

/* Of a function of the term alone; empty if that may skip values. */
static Interval range_of(Chart *chart, int outer, PeriodicTerm term) {
    Tape *tape = chart->bounder.tape;
    int function = nodes_substitute(tape, outer, term.node, NODE_X);
    Bounder bounder = {.tape = tape};
    bounder_aim(&bounder, (Box){{term.range.low, 0}, {term.range.high, 0}}, (bool[]){false, false});
    Interval range = INTERVAL_NONE;
    if (bounder_run(&bounder, function).rough || term.range.high == FAR)
        return range;
    for (int i = 0; i <= RANGE_STEPS; i++) {
        double at = parameter_mix(term.range.low, term.range.high, (double)i / RANGE_STEPS, false);
        range = interval_with(range, tape_at(tape, function, (Point){at, 0}));
    }
    return range;
}

static int between(Tape *tape, const int envelopes[2]) {
    int yes = tape_number(tape, 1), no = tape_number(tape, 0);
    int below = tape_if(tape, OP_IF_AT_MOST, envelopes[1], 0, yes, no),
        above = tape_if(tape, OP_IF_AT_LEAST, envelopes[1], 0, yes, no);
    return tape_if(tape, OP_IF_AT_LEAST, envelopes[0], 0, below,
                   tape_if(tape, OP_IF_BELOW, envelopes[0], 0, above, no));
}

const Wave *wave_find(Chart *chart, Box window) {
    Tape *tape = chart->bounder.tape;
    PeriodicTerm term = only_fast_term(chart, window);
    if (term.node == NO_NODE)
        return NULL;
    int outer = term.node;
    Interval range = term.range;
    if (!is_linear_in(chart, outer, term.node)) {
        outer = outermost_of(chart, term.node);
        range =
            is_linear_in(chart, outer, term.node) ? range_of(chart, outer, term) : INTERVAL_NONE;
    }
    if (interval_is_empty(range))
        return NULL;
    Wave *wave = POOL_NEW(chart->pool, Wave, 1);
    wave->phase = term.phase;
    wave->period = term.period;
    for (int i = 0; i < 2; i++)
        wave->envelopes[i] = nodes_substitute(tape, chart->node, outer,
                                              tape_number(tape, i ? range.high : range.low));
    wave->between = between(tape, wave->envelopes);
    return wave;
}
