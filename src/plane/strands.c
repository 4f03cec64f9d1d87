#include "plane/strands.h"

#include "base/deadline.h"

/* In tolerances, the two lengths of arm at which a turn is measured. A corner keeps most of its
 * turn on the shorter; a bend keeps a quarter. */
static const double SHORT_ARM = 2 * FINEST_CELL, LONG_ARM = 8 * FINEST_CELL, KEPT_TURN = 0.75;

/* In radians: a smaller corner is fitted as if it were smooth. */
static const double LEAST_TURN = 0.02;

enum { MOST_LOOKS = 200, SEAM_CANDIDATES = 48 };

typedef struct {
    Point at;        /* on the page */
    GuardLine guard; /* this and `strict` are of the edge that ends here */
    bool strict, suspect, corner;
} PolygonVertex;

typedef struct {
    PolygonVertex *items;
    size_t count, capacity;
    bool closed; /* the first follows the last */
} Polygon;

/* What a strand's curve needs, to find points between its samples. */
typedef struct {
    Chart *chart;
    const Sample *samples;
    GuardLine *guards;
    size_t count;
} StrandCurve;

static Point course_at(void *context, double t) {
    const StrandCurve *course = context;
    Chart *chart = course->chart;
    size_t i = (size_t)clamp(t, 0, (double)course->count - 2);
    Point from = course->samples[i].at, to = course->samples[i + 1].at;
    Point at = point_mix(from, to, t - (double)i);
    GuardLine guard = course->guards[i + 1];
    if (t == floor(t) || (guard.node == NO_NODE && chart_is_region(chart)))
        return at;
    Point across =
        point_scale(point_perp(point_unit(point_sub(to, from))), 2 * course->samples[i + 1].slack);
    Point a = chart_from_page(chart, point_add(at, across)),
          b = chart_from_page(chart, point_sub(at, across));
    double at_a = chart_guard_at(chart, guard, a), at_b = chart_guard_at(chart, guard, b);
    return (at_a < 0 && at_b >= 0) || (at_a >= 0 && at_b < 0)
               ? chart_to_page(chart, chart_guard_root(chart, guard, a, at_a, b, at_b))
               : at;
}

/* Takes the links from a crossing on, starting on one side of it, out of the web. */
static void walk(Web *web, int start, int side, Polygon *polygon) {
    const Chart *chart = web->chart;
    EdgeCrossing *crossing = web->crossings.items + start;
    polygon->count = 0;
    polygon->closed = false;
    ARRAY_PUSH(chart->pool, *polygon, (PolygonVertex){.at = chart_to_page(chart, crossing->at)});
    for (int here = start; crossing->links[side] != NO_LINK;) {
        int index = crossing->links[side];
        const WebLink *link = web->links.items + index;
        bool backward = link->ends[0] != here;
        PolygonVertex vertex = {.guard = {link->node, link->level}, .strict = link->strict};
        crossing->links[side] = NO_LINK;
        for (int i = 0; i < link->count; i++) {
            Bead bead = web->beads.items[link->first + (backward ? link->count - 1 - i : i)];
            vertex.at = chart_to_page(chart, bead.at);
            vertex.suspect = bead.suspect;
            ARRAY_PUSH(chart->pool, *polygon, vertex);
        }
        here = link->ends[!backward];
        crossing = web->crossings.items + here;
        side = crossing->links[0] == index;
        crossing->links[!side] = NO_LINK;
        vertex.at = chart_to_page(chart, crossing->at);
        vertex.suspect = link->ends[0] == link->ends[1];
        polygon->closed = here == start;
        if (polygon->closed)
            polygon->items[0] = vertex;
        else
            ARRAY_PUSH(chart->pool, *polygon, vertex);
    }
}

/* NULL beyond an end. */
static PolygonVertex *neighbour(const Polygon *polygon, const PolygonVertex *vertex, int step) {
    ptrdiff_t count = (ptrdiff_t)polygon->count, i = vertex - polygon->items + step;
    return polygon->closed       ? polygon->items + (i + count) % count
           : i >= 0 && i < count ? polygon->items + i
                                 : NULL;
}

/* The point at which the polygon, going by `step`, is first `reach` away. NaN if it never is. */
static Point arm_end(const Polygon *polygon, const PolygonVertex *vertex, int step, double reach) {
    const PolygonVertex *near = vertex, *far = neighbour(polygon, vertex, step);
    for (int looks = 0; far && looks < MOST_LOOKS; looks++) {
        double before = point_distance(near->at, vertex->at),
               after = point_distance(far->at, vertex->at);
        if (after >= reach)
            return point_mix(near->at, far->at, (reach - before) / (after - before));
        near = far;
        far = neighbour(polygon, far, step);
    }
    return (Point){NAN, NAN};
}

static double turn_at(const Polygon *polygon, const PolygonVertex *vertex, double reach) {
    Point back = arm_end(polygon, vertex, -1, reach), ahead = arm_end(polygon, vertex, 1, reach);
    return isnan(back.x + ahead.x)
               ? 0
               : direction_turn(point_sub(vertex->at, back), point_sub(ahead, vertex->at));
}

/* Of the vertices near a suspect, the one that turns most. */
static PolygonVertex *sharpest_near(const Polygon *polygon, PolygonVertex *suspect, double reach) {
    PolygonVertex *best = suspect;
    double most = turn_at(polygon, suspect, reach);
    for (int step = -1; step <= 1; step += 2) {
        PolygonVertex *other = neighbour(polygon, suspect, step);
        for (int looks = 0;
             other && looks < MOST_LOOKS && point_distance(other->at, suspect->at) < reach;
             looks++) {
            double turn = turn_at(polygon, other, reach);
            if (other->corner)
                return other;
            if (turn > most + 1e-6) {
                most = turn;
                best = other;
            }
            other = neighbour(polygon, other, step);
        }
    }
    return best;
}

static void find_corners(const Polygon *polygon, double tolerance) {
    for (PolygonVertex *vertex = polygon->items; vertex < ARRAY_END(*polygon); vertex++) {
        if (!vertex->suspect || turn_at(polygon, vertex, SHORT_ARM * tolerance) <= LEAST_TURN / 2)
            continue;
        PolygonVertex *sharpest = sharpest_near(polygon, vertex, SHORT_ARM * tolerance);
        double turn = turn_at(polygon, sharpest, SHORT_ARM * tolerance);
        double wide = turn_at(polygon, sharpest, LONG_ARM * tolerance),
               widest = turn_at(polygon, sharpest, 4 * LONG_ARM * tolerance);
        bool noise = widest > 0 && widest < turn / 4; /* which fades on longer arms */
        sharpest->corner |= turn > LEAST_TURN && turn > KEPT_TURN * wide && !noise;
    }
}

static bool is_line(const Polygon *polygon, double tolerance) {
    for (size_t i = 1; i + 1 < polygon->count; i++)
        if (polygon->items[i].corner || polygon->items[i].strict != polygon->items[i + 1].strict ||
            segment_distance(polygon->items[i].at, polygon->items[0].at, ARRAY_LAST(*polygon).at) >
                PLANE_CHORD * tolerance)
            return false;
    return !polygon->closed;
}

/* A loop is opened outside the view, or else at a corner, or else where it is straightest. */
static size_t seam_of(const Polygon *polygon, const PlaneProblem *problem) {
    size_t best = 0, stride = 1 + polygon->count / SEAM_CANDIDATES, measured = 0;
    double most = -INFINITY;
    for (size_t i = 0; i < polygon->count && polygon->closed && most < 2; i++) {
        const PolygonVertex *v = polygon->items + i;
        double merit = view_outside(&problem->view, v->at) > problem->tolerance ? 2 : v->corner;
        if (merit == 0 && (most > 0 || measured++ % stride))
            continue;
        if (merit == 0)
            merit = -turn_at(polygon, v, 30 * problem->tolerance);
        best = merit > most + 1e-9 ? i : best;
        most = greater(most, merit);
    }
    return best;
}

/* The tangent at the start of a closed strand. */
static Point seam_tangent(const Strand *strand) {
    const Samples *samples = &strand->samples;
    double last = (double)samples->count - 1,
           step =
               lesser(point_distance(samples->items[0].at, samples->items[1].at),
                      point_distance(samples->items[0].at, samples->items[samples->count - 2].at)) /
               2;
    Point ahead = strand->curve.at(
        strand->curve.context, step / point_distance(samples->items[0].at, samples->items[1].at));
    Point back = strand->curve.at(
        strand->curve.context,
        last - step / point_distance(samples->items[0].at, samples->items[samples->count - 2].at));
    return point_unit(point_sub(ahead, back));
}

static void add_strand(Chart *chart, const Polygon *polygon, bool backward, Strands *strands) {
    Pool *pool = chart->pool;
    double slack = PLANE_CHORD * chart->problem.tolerance;
    Strand strand = {.closed = polygon->closed};
    ARRAY(GuardLine) guards = {0};
    size_t count = polygon->count, seam = seam_of(polygon, &chart->problem);
    const PolygonVertex *edge = NULL; /* that holds the guard of the edge that comes next */
    for (size_t k = 0; count && k < count + polygon->closed; k++) {
        size_t i =
            !backward ? (seam + k) % count : (seam + 2 * count - k - !polygon->closed) % count;
        const PolygonVertex *v = polygon->items + i;
        edge = backward && edge ? edge : v;
        /* An edge without a length would have no direction. */
        if (k && point_is_zero(point_sub(v->at, ARRAY_LAST(strand.samples).at))) {
            ARRAY_LAST(strand.samples).corner |= v->corner;
        } else {
            ARRAY_PUSH(pool, strand.samples,
                       (Sample){(double)strand.samples.count, v->at, slack,
                                k ? LINK_SOLID : LINK_GAP, v->corner});
            ARRAY_PUSH(pool, strand.strict, edge->strict);
            ARRAY_PUSH(pool, guards, edge->guard);
        }
        edge = v;
    }
    if (strand.samples.count < 2)
        return;
    StrandCurve *course = POOL_NEW(pool, StrandCurve, 1);
    *course = (StrandCurve){chart, strand.samples.items, guards.items, guards.count};
    strand.curve = (PageCurve){course_at, course, false};
    if (strand.closed && strand.samples.count > 2 && !strand.samples.items[0].corner)
        strand.seam = seam_tangent(&strand);
    ARRAY_PUSH(pool, *strands, strand);
}

static void finish(Web *web, Polygon *polygon, Strands *strands) {
    Chart *chart = web->chart;
    const PlaneProblem *problem = &chart->problem;
    Box extent = BOX_NONE;
    for (size_t i = 0; i < polygon->count; i++)
        extent = box_hull(extent, (Box){polygon->items[i].at, polygon->items[i].at});
    if (point_distance(extent.low, extent.high) < problem->tolerance) {
        ARRAY_PUSH(chart->pool, web->dots,
                   chart_from_page(chart, point_mix(extent.low, extent.high, 0.5)));
        return;
    }
    find_corners(polygon, problem->tolerance);
    if (is_line(polygon, problem->tolerance)) {
        polygon->items[1] = ARRAY_LAST(*polygon);
        polygon->count = 2;
    }
    const Scale *scales = problem->view.scales;
    add_strand(chart, polygon,
               chart_is_region(chart) && (scales[0].factor < 0) != (scales[1].factor < 0), strands);
}

void strands_gather(Web *web, Strands *strands) {
    bool region = chart_is_region(web->chart);
    Polygon polygon = {0};
    for (int loops = 0; loops < 2; loops++)
        for (size_t i = 0; i < web->crossings.count; i++) {
            const EdgeCrossing *crossing = web->crossings.items + i;
            int side = region ? crossing_ahead(crossing) : crossing->links[0] == NO_LINK;
            if (crossing->links[side] == NO_LINK || (!loops && crossing->links[!side] != NO_LINK))
                continue;
            deadline_tick(web->chart->pool);
            walk(web, (int)i, side, &polygon);
            finish(web, &polygon, strands);
        }
    ARRAY_RELEASE(web->chart->pool, polygon);
}
