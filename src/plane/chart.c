#include "plane/chart.h"

#include <float.h>

#include "math/solve.h"
#include "plane/quilt.h"

/* In bp: a point stands for this much around it, and a root is found no closer. */
static const double POINT_SIZE = 1e-25, ROOT_SIZE = 1e-13;

static int node_of(const PlaneProblem *problem) {
    Tape *tape = problem->surface.tape;
    int node = problem->surface.node;
    if (problem->seek == SEEK_TRUE)
        return node;
    if (problem->seek == SEEK_AT_LEAST || problem->seek == SEEK_AT_MOST)
        return tape_if(tape, problem->seek == SEEK_AT_MOST ? OP_IF_AT_MOST : OP_IF_AT_LEAST, node,
                       problem->level, tape_number(tape, 1), tape_number(tape, 0));
    return tape_binary(tape, OP_SUB, node, tape_number(tape, problem->level));
}

static void expand_polynomials(Chart *chart) {
    Box page = box_grown(view_box(&chart->problem.view), 4 * chart->problem.tolerance);
    int node = chart->atlas ? chart->problem.surface.node : chart->node;
    chart->bounder.expansions =
        expansions_find(chart->bounder.tape, node, chart_box_from_page(chart, page));
}

Chart *chart_open(Pool *pool, const PlaneProblem *problem, int node, Answer *answer) {
    Tape *tape = problem->surface.tape;
    const Scale *scales = problem->view.scales;
    Chart *chart = POOL_NEW(pool, Chart, 1);
    *chart = (Chart){.pool = pool,
                     .problem = *problem,
                     .node = tape && node == NO_NODE ? node_of(problem) : node,
                     .blind = !tape || problem->seek == SEEK_PLATEAU,
                     .logarithmic = {scales[0].log, scales[1].log},
                     .unit = {fabs(scales[0].factor), fabs(scales[1].factor)},
                     .bounder = {.tape = tape, .areas = problem->seek != SEEK_LEVEL},
                     .scan_cell = surface_scan_cell(&problem->surface),
                     .answer = answer};
    chart->first_work = chart_work(chart);
    if (tape && !chart->blind && problem->atlas && chart->node == node_of(problem))
        chart->atlas = problem->atlas;
    if (tape && !scales[0].log && !scales[1].log)
        expand_polynomials(chart);
    return chart;
}

size_t chart_work(const Chart *chart) {
    const PlaneProblem *problem = &chart->problem;
    size_t total = problem->surface.tape ? problem->surface.tape->work
                   : problem->quilt      ? quilt_work(problem->quilt)
                                         : chart->answer->evaluations * problem->surface.cost;
    return total - chart->first_work;
}

Point chart_to_page(const Chart *chart, Point at) {
    const Scale *scales = chart->problem.view.scales;
    return (Point){(at.x - scales[0].origin) * scales[0].factor,
                   (at.y - scales[1].origin) * scales[1].factor};
}

Point chart_from_page(const Chart *chart, Point page) {
    const Scale *scales = chart->problem.view.scales;
    return (Point){page.x / scales[0].factor + scales[0].origin,
                   page.y / scales[1].factor + scales[1].origin};
}

Point chart_to_plot(const Chart *chart, Point at) {
    return (Point){chart->logarithmic[0] ? exp(at.x) : at.x,
                   chart->logarithmic[1] ? exp(at.y) : at.y};
}

Box chart_box_to_page(const Chart *chart, Box box) {
    Point a = chart_to_page(chart, box.low), b = chart_to_page(chart, box.high);
    return box_hull((Box){a, a}, (Box){b, b});
}

Box chart_box_from_page(const Chart *chart, Box page) {
    Point a = chart_from_page(chart, page.low), b = chart_from_page(chart, page.high);
    return box_hull((Box){a, a}, (Box){b, b});
}

void chart_note(const Chart *chart, Box where, Box *trouble) {
    *trouble = box_hull(*trouble, chart_box_to_page(chart, where));
}

/* The equation's two sides apart; for other problems, what chart_at gives. */
static double plain_at(Chart *chart, Point at) {
    const PlaneProblem *problem = &chart->problem;
    deadline_tick(chart->pool);
    chart->answer->evaluations++;
    if (problem->surface.tape)
        return tape_at(problem->surface.tape, chart->node, chart_to_plot(chart, at));
    double value = problem->quilt
                       ? quilt_at(problem->quilt, chart_to_plot(chart, at),
                                  chart_to_page(chart, at), problem->level)
                       : problem->surface.at(problem->surface.context, chart_to_plot(chart, at));
    return problem->seek == SEEK_TRUE       ? value
           : problem->seek == SEEK_AT_LEAST ? value >= problem->level
           : problem->seek == SEEK_AT_MOST  ? value <= problem->level
                                            : value - problem->level;
}

Box chart_speck(const Chart *chart, Point at) {
    Point radius = {2 * DBL_EPSILON * fabs(at.x) + POINT_SIZE / chart->unit.x,
                    2 * DBL_EPSILON * fabs(at.y) + POINT_SIZE / chart->unit.y};
    return (Box){point_sub(at, radius), point_add(at, radius)};
}

Bound chart_bound(Chart *chart, int node, Box box) {
    chart->answer->enclosures++;
    bounder_aim(&chart->bounder, box, chart->logarithmic);
    return bounder_run(&chart->bounder, node);
}

static bool may_be_flat(const Bound *bound) {
    return interval_has(bound->value, 0) && interval_has(bound->slopes[0], 0) &&
           interval_has(bound->slopes[1], 0);
}

static bool underflows(Chart *chart, Point at) {
    return surface_is_strained(&chart->problem.surface, chart->node, chart_to_plot(chart, at));
}

static bool seems_flat(Chart *chart, Point at, double value) {
    if (!chart->bounder.tape || !isfinite(value))
        return value == 0;
    Bound bound = chart_bound(chart, chart->node, chart_speck(chart, at));
    /* Beside a pole, too, rounding can hide anything; but there the noise is large. */
    return may_be_flat(&bound) && !bound.rough &&
           interval_width(bound.slopes[0]) / chart->unit.x +
                   interval_width(bound.slopes[1]) / chart->unit.y <=
               1e3 * interval_width(bound.value);
}

bool chart_is_flat(Chart *chart, Point at, double value) {
    if (!seems_flat(chart, at, value))
        return false;
    if (underflows(chart, at))
        chart_note(chart, (Box){at, at}, &chart->answer->noisy);
    else
        chart->answer->plateau = true;
    return true;
}

double chart_at(Chart *chart, Point at) {
    double value = plain_at(chart, at);
    return chart->problem.seek != SEEK_PLATEAU
               ? value
               : seems_flat(chart, at, value) && !underflows(chart, at);
}

double chart_guard_at(Chart *chart, GuardLine guard, Point at) {
    if (guard.node == NO_NODE)
        return plain_at(chart, at);
    chart->answer->evaluations++;
    return tape_at(chart->bounder.tape, guard.node, chart_to_plot(chart, at)) - guard.level;
}

typedef struct {
    Chart *chart;
    GuardLine guard;
    Point from, way;
} GuardWalk;

static double guard_along(void *context, double share) {
    const GuardWalk *walk = context;
    return chart_guard_at(walk->chart, walk->guard, point_step(walk->from, walk->way, share));
}

Point chart_guard_root(Chart *chart, GuardLine guard, Point a, double at_a, Point b, double at_b) {
    GuardWalk walk = {chart, guard, a, point_sub(b, a)};
    double precision = ROOT_SIZE / point_length(chart_offset(chart, a, b)) + DBL_EPSILON;
    return point_step(a, walk.way,
                      solve_bracket((Scalar){guard_along, &walk}, 0, at_a, 1, at_b, precision));
}
