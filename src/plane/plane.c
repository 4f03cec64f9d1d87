#include "plane/plane.h"

#include "math/solve.h"
#include "plane/factors.h"
#include "plane/rewrite.h"
#include "plane/strands.h"
#include "plane/tiles.h"
#include "plane/wave.h"

/* The view and a few tolerances around, so that no curve runs along the window's edge or touches
 * it. The margins are irregular for the same reason. */
static Box window_of(const Chart *chart) {
    double tolerance = chart->problem.tolerance;
    Point size = chart->problem.view.size;
    Point a = chart_from_page(chart, (Point){-2.137 * tolerance, -2.419 * tolerance}),
          b = chart_from_page(chart,
                              (Point){size.x + 2.293 * tolerance, size.y + 2.071 * tolerance});
    return box_hull((Box){a, a}, (Box){b, b});
}

static bool is_near(Strands strands, Point at, double within) {
    for (const Strand *strand = strands.items; strand < ARRAY_END(strands); strand++)
        for (size_t i = 1; i < strand->samples.count; i++) {
            Point a = strand->samples.items[i - 1].at, b = strand->samples.items[i].at;
            if (at.x > lesser(a.x, b.x) - within && at.x < greater(a.x, b.x) + within &&
                segment_distance(at, a, b) <= within)
                return true;
        }
    return false;
}

/* Factors may share a component, as x and sin(x) do. */
static void drop_repeated(Pool *pool, Strands *strands, size_t first, double tolerance) {
    Strands earlier = {strands->items, first, first};
    size_t kept = first;
    for (size_t i = first; i < strands->count; i++) {
        const Strand *strand = strands->items + i;
        size_t count = strand->samples.count, probes = first ? 2 * count - 1 : 0;
        bool repeated = first > 0;
        for (size_t k = 0; k < probes && repeated; k++) {
            deadline_tick(pool);
            repeated = is_near(earlier, strand->curve.at(strand->curve.context, (double)k / 2),
                               2 * PLANE_CHORD * tolerance);
        }
        if (!repeated)
            strands->items[kept++] = *strand;
    }
    strands->count = kept;
}

static bool is_near_any(Boxes boxes, Point at, double within) {
    for (size_t i = 0; i < boxes.count; i++)
        if (box_overlaps(box_grown(boxes.items[i], within), (Box){at, at}))
            return true;
    return false;
}

/* Such a dot is a crumb of a needle that is thinner than floats. */
static bool is_on_pole(Chart *chart, Point at) {
    const double reach = 1e-9; /* in bp: more than the error of a root */
    Point low = chart_moved(chart, at, (Point){-reach, -reach}),
          high = chart_moved(chart, at, (Point){reach, reach});
    return isinf(
        chart_at(chart, (Point){solve_plainest(low.x, high.x), solve_plainest(low.y, high.y)}));
}

/* A dot on a stroke, or beside another dot, adds nothing. */
static void add_dots(Chart *chart, Points dots) {
    Answer *answer = chart->answer;
    double within = 0.9 * chart->problem.tolerance;
    Points places = {0};
    for (size_t i = 0; i < dots.count; i++) {
        Point at = chart_to_page(chart, dots.items[i]);
        bool known = false;
        deadline_tick(chart->pool);
        for (size_t k = places.count; k-- && !known;)
            known = fabs(places.items[k].x - at.x) < within &&
                    point_distance(places.items[k], at) < within;
        if (known || is_near_any(answer->crowded, at, 10 * within) ||
            is_near_any(answer->banded, at, 10 * within) || is_near(answer->strands, at, within))
            continue;
        if (is_on_pole(chart, dots.items[i])) {
            chart_note(chart, (Box){dots.items[i], dots.items[i]}, &answer->noisy);
            continue;
        }
        ARRAY_PUSH(chart->pool, places, at);
        ARRAY_PUSH(chart->pool, answer->dots, chart_to_plot(chart, dots.items[i]));
    }
    ARRAY_RELEASE(chart->pool, places);
}

/* Fills in the web for a box, and moves its strands to `strands`. */
static void solve_box(Web *web, Box box, Strands *strands) {
    Pool *pool = web->chart->pool;
    tiles_solve(web, box);
    strands_gather(web, strands);
    ARRAY_RELEASE(pool, web->crossings);
    ARRAY_RELEASE(pool, web->links);
    ARRAY_RELEASE(pool, web->beads);
}

/* Whether the chart's node is zero within a tolerance of one of the strand's samples. */
static bool runs_close(Chart *chart, const Strand *strand) {
    double reach = chart->problem.tolerance;
    for (const Sample *sample = strand->samples.items; sample < ARRAY_END(strand->samples);
         sample++)
        for (int axis = 0; axis < 2; axis++) {
            Point step = point_with((Point){0, 0}, axis, reach);
            double before = chart_at(chart, chart_from_page(chart, point_sub(sample->at, step))),
                   after = chart_at(chart, chart_from_page(chart, point_add(sample->at, step)));
            if (interval_has(interval_between(before, after), 0))
                return true;
        }
    return false;
}

/* The part of each cell that lies between the wave's envelopes. Where those close in on each other
 * no area may be left to fill, so there one of them is drawn as well. */
static void add_bands(const Chart *fast, Boxes cells) {
    Pool *pool = fast->pool;
    Answer *answer = fast->answer;
    PlaneProblem problem = fast->problem;
    problem.atlas = NULL;
    Chart *first = chart_open(pool, &problem, fast->wave->envelopes[0], answer),
          *second = chart_open(pool, &problem, fast->wave->envelopes[1], answer);
    problem.seek = SEEK_TRUE;
    Chart *between = chart_open(pool, &problem, fast->wave->between, answer);
    Web area = {.chart = between}, edge = {.chart = first};
    Strands edges = {0};
    bool plateau = answer->plateau;
    for (size_t i = 0; i < cells.count; i++) {
        ARRAY_PUSH(pool, answer->banded, chart_box_to_page(fast, cells.items[i]));
        solve_box(&area, cells.items[i], &answer->bands);
        solve_box(&edge, cells.items[i], &edges);
    }
    answer->plateau =
        plateau; /* an envelope that is zero throughout is no plateau of the equation */
    for (size_t i = 0; i < edges.count; i++)
        if (runs_close(second, edges.items + i))
            ARRAY_PUSH(pool, answer->strands, edges.items[i]);
}

static Chart *open_part(Pool *pool, const PlaneProblem *part, int node, Box window,
                        Answer *answer) {
    Chart *chart = chart_open(pool, part, node, answer);
    if (chart->blind)
        return chart;
    int better = rewrite_for_window(chart, window);
    if (better != node)
        chart = chart_open(pool, part, better, answer);
    if (part->seek == SEEK_LEVEL)
        chart->wave = wave_find(chart, window);
    return chart;
}

Answer plane_solve(Pool *pool, const PlaneProblem *problem) {
    /* The strands' curves go on counting their evaluations here. */
    Answer *answer = POOL_NEW(pool, Answer, 1);
    answer->unresolved = answer->noisy = BOX_NONE;
    answer->plain = true;
    Chart *whole = chart_open(pool, problem, NO_NODE, answer);
    Box window = window_of(whole);
    IndexList factors = {0};
    if (problem->seek == SEEK_LEVEL && problem->surface.tape)
        factors = factors_find(whole, window);
    else
        ARRAY_PUSH(pool, factors, whole->node);
    Points dots = {0};
    for (size_t i = 0; i < factors.count; i++) {
        PlaneProblem part = *problem;
        size_t left = chart_is_spent(whole) ? 0 : problem->most_work - chart_work(whole);
        part.most_work = i + 1 < factors.count ? left / 2 : left;
        Web web = {.chart = open_part(pool, &part, factors.items[i], window, answer), .dots = dots};
        size_t first = answer->strands.count;
        solve_box(&web, window, &answer->strands);
        answer->plain &= !web.chart->bounder.grazed && box_is_empty(answer->unresolved);
        drop_repeated(pool, &answer->strands, first, problem->tolerance);
        if (web.banded.count)
            add_bands(web.chart, web.banded);
        dots = web.dots;
    }
    if (problem->seek == SEEK_LEVEL)
        add_dots(whole, dots);
    ARRAY_RELEASE(pool, dots);
    answer->work = chart_work(whole);
    return *answer;
}

Box plane_overflow(Pool *pool, const PlaneProblem *problem) {
    enum { STEPS = 16 };
    Surface surface = problem->surface;
    if (surface.tape) {
        PlaneProblem zeros = {.surface = surface, .view = problem->view};
        Chart *chart = chart_open(pool, &zeros, surface.node, POOL_NEW(pool, Answer, 1));
        surface.node = rewrite_for_window(chart, window_of(chart));
    }
    Point step = point_scale(problem->view.size, 1.0 / STEPS);
    Box found = BOX_NONE;
    for (int row = 0; row <= STEPS; row++)
        for (int column = 0; column <= STEPS; column++) {
            Point page = {step.x * column, step.y * row}, at = view_from_page(&problem->view, page);
            if (isnan(surface_height(&surface, at)) &&
                surface_is_strained(&surface, surface.node, at))
                found = box_hull(found, (Box){point_sub(page, step), point_add(page, step)});
        }
    return found;
}
