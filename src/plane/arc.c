#include "plane/arc.h"

/* A steeper graph is left to the other axis or to smaller cells. That bounds the work for an arc.
 */
static const double STEEPEST = 6;

/* A stretch without a bound on its bend holds a corner, if its slopes differ by this much. It is
 * narrowed to this share of the tolerance. */
static const double LEAST_KINK = 0.004, KINK_SIZE = 1e-3;

/* Where a stretch is halved. The corner of a symmetric one would hide between its true halves. */
static const double OFF_CENTRE = 0.4927;

/* One bound gives from FEW_CHORDS up to MANY_CHORDS, the more the costlier a better one would be;
 * or up to MOST_CHORDS if it knows the bend within this factor. */
enum { FEW_CHORDS = 10, MANY_CHORDS = 32, MOST_CHORDS = 64, NODES_FOR_CHORD = 8 };
static const double WELL_KNOWN = 3;

/* The share of a chord's room by which a bead may miss the graph. */
static const double BEAD_ERROR = 0.04;

enum { KNOWN_POINTS = 4, MOST_SECANTS = 4, MOST_DEPTH = 60, MOST_SAMPLED_DEPTH = 8 };

/* At a root, and not at a pole or a jump, the value is below this share of those beside it. */
static const double VANISHED = 1e-4;

typedef struct {
    Web *web;
    GuardLine guard;
    int along;     /* the axis that it is a graph over */
    double aspect; /* turns a slope in levels into one on the page */
} GraphArc;

static Point arc_point(const GraphArc *arc, double along, double across) {
    return arc->along ? (Point){across, along} : (Point){along, across};
}

/* The point of the graph at `along`, which lies within `height` and near `guess`. `rates` bounds
 * the guard's slope across, and `rate` is the latest estimate of that. */
static Point point_on(const GraphArc *arc, double along, double guess, Interval height,
                      Interval rates, double *rate) {
    Chart *chart = arc->web->chart;
    double close = BEAD_ERROR * PLANE_CHORD * chart->problem.tolerance /
                   point_get(chart->unit, !arc->along) * interval_least(rates);
    double at = clamp(guess, height.low, height.high), before = NAN, value_before = NAN;
    for (int step = 0; step < MOST_SECANTS && interval_has(height, at); step++) {
        double value = chart_guard_at(chart, arc->guard, arc_point(arc, along, at));
        double secant = (value - value_before) / (at - before);
        *rate = interval_has(rates, secant) ? secant : *rate;
        before = at;
        value_before = value;
        at -= value / *rate;
        if (fabs(value) <= close)
            return arc_point(arc, along, clamp(at, height.low, height.high));
    }
    Point a = arc_point(arc, along, height.low), b = arc_point(arc, along, height.high);
    double at_a = chart_guard_at(chart, arc->guard, a), at_b = chart_guard_at(chart, arc->guard, b);
    if ((at_a < 0) != (at_b < 0))
        return chart_guard_root(chart, arc->guard, a, at_a, b, at_b);
    return fabs(at_a) < fabs(at_b) ? a : b; /* it is there, but for rounding */
}

/* What slopes leave of the height, on the stretch `part` between a and b. */
static Interval narrowed(const GraphArc *arc, Point a, Point b, Interval part, Interval slope,
                         Interval height) {
    Interval tight = height;
    for (int i = 0; i < 2; i++) {
        Point end = i ? b : a;
        Interval run = interval_sub(part, interval_of(point_get(end, arc->along)));
        tight = interval_meet(tight, interval_add(interval_of(point_get(end, !arc->along)),
                                                  interval_mul(run, slope)));
    }
    return interval_between(tight.low, tight.high); /* rounding may cross its ends */
}

static Interval slope_of(const GraphArc *arc, const Verdict *verdict) {
    return interval_mul(interval_negate(verdict->slopes[arc->along]),
                        interval_reciprocal(verdict->slopes[!arc->along]));
}

/* Twice differentiating g(x, y(x)) = 0 gives y'' as the second derivative of g along the tangent,
 * divided by its slope across. The result is in levels, for a run of `width`. */
static Interval bend_of(const GraphArc *arc, const Verdict *verdict, double width) {
    const Interval *bends = verdict->bends.by;
    int along = arc->along, across = !along;
    Interval rise = interval_scale(slope_of(arc, verdict), width);
    Interval twist = interval_mul(interval_scale(bends[1], 2 * width), rise);
    Interval sum = interval_add(
        interval_scale(interval_scale(bends[along + along], width), width),
        interval_add(twist, interval_mul(interval_mul(bends[across + across], rise), rise)));
    return interval_mul(sum, interval_reciprocal(verdict->slopes[across]));
}

static void add_bead(const GraphArc *arc, Point at, bool suspect) {
    ARRAY_PUSH(arc->web->chart->pool, arc->web->beads, (Bead){at, suspect});
}

/* How a stretch of the graph is to be followed. */
typedef struct {
    int chords;  /* of even runs; 0 if it must be halved first */
    bool kinked; /* its bend has no bound, and it is not straight */
} ChordPlan;

static ChordPlan plan_of(const GraphArc *arc, const Verdict *verdict, double width) {
    const Chart *chart = arc->web->chart;
    Interval slope = slope_of(arc, verdict),
             bend = verdict->sharpened ? bend_of(arc, verdict, width) : INTERVAL_ALL;
    double tolerance = chart->problem.tolerance,
           length = width * point_get(chart->unit, arc->along);
    double spread = interval_width(slope) * arc->aspect, tilt = interval_least(slope) * arc->aspect;
    double allowed = (1 - 2 * BEAD_ERROR) * PLANE_CHORD * tolerance * sqrt(1 + tilt * tilt);
    double sag = interval_most(bend) / 8 * point_get(chart->unit, !arc->along);
    if (!isfinite(sag) && spread > LEAST_KINK)
        return (ChordPlan){length <= KINK_SIZE * tolerance, true};
    if (length * spread / 4 <= allowed)
        return (ChordPlan){1, false};
    double chords = greater(ceil(sqrt(lesser(sag, INFINITY) / allowed)), 1);
    bool known = interval_most(bend) <= WELL_KNOWN * interval_least(bend);
    double usual =
        lesser(FEW_CHORDS + (double)chart->problem.surface.node / NODES_FOR_CHORD, MANY_CHORDS);
    return (ChordPlan){chords <= (known ? MOST_CHORDS : usual) ? (int)chords : 0, false};
}

/* The height at `along` of the polynomial through up to four points, by Neville's scheme. */
static double guess_at(const GraphArc *arc, const Point *known, int count, double along) {
    double runs[KNOWN_POINTS], heights[KNOWN_POINTS] = {0};
    for (int i = 0; i < count; i++) {
        runs[i] = point_get(known[i], arc->along) - along;
        heights[i] = point_get(known[i], !arc->along);
    }
    for (int span = 1; span < count; span++)
        for (int i = 0; i + span < count; i++)
            heights[i] += (heights[i] - heights[i + 1]) * (runs[i] / (runs[i + span] - runs[i]));
    return heights[0];
}

/* Adds the beads between a and b, where the graph keeps within `height` and the verdict holds. */
static void follow(const GraphArc *arc, Point a, Point b, Verdict verdict, Interval height,
                   int depth) {
    Chart *chart = arc->web->chart;
    Interval span = {point_get(a, arc->along), point_get(b, arc->along)};
    ChordPlan plan = plan_of(arc, &verdict, interval_width(span));
    height = narrowed(arc, a, b, span, slope_of(arc, &verdict), height);
    if (!plan.chords) {
        /* A margin keeps the box of a level stretch from being a line. */
        double margin = KINK_SIZE * chart->problem.tolerance / point_get(chart->unit, !arc->along);
        Interval room =
            interval_width(height) > 0 ? height : (Interval){height.low, height.high + margin};
        chart_sharpen(
            chart, (Box){arc_point(arc, span.low, room.low), arc_point(arc, span.high, room.high)},
            &verdict);
        plan = plan_of(arc, &verdict, interval_width(span));
        height = narrowed(arc, a, b, span, slope_of(arc, &verdict), height);
    }
    if (plan.kinked && plan.chords)
        add_bead(arc, a, true);
    if (plan.chords == 1 || depth == MOST_DEPTH)
        return;
    Interval slope = slope_of(arc, &verdict), rates = verdict.slopes[!arc->along];
    double rate = copysign(sqrt(interval_least(rates)) * sqrt(interval_most(rates)), rates.low);
    int count = plan.chords ? plan.chords : 2;
    Point from = a, known[KNOWN_POINTS] = {b, a}; /* the far end, and the latest beads */
    for (int i = 1; i <= count; i++) {
        double t =
            parameter_mix(span.low, span.high, plan.chords ? (double)i / count : OFF_CENTRE, false);
        Point to =
            i == count
                ? b
                : point_on(arc, t, guess_at(arc, known, i < KNOWN_POINTS ? i + 1 : KNOWN_POINTS, t),
                           narrowed(arc, from, b, interval_of(t), slope, height), rates, &rate);
        if (!plan.chords && !chart_is_spent(chart))
            follow(arc, from, to, verdict, height, depth + 1);
        else if (!plan.chords)
            chart_note(chart, (Box){from, to}, &chart->answer->unresolved);
        if (i < count)
            add_bead(arc, to, false);
        known[1 + i % (KNOWN_POINTS - 1)] = to;
        from = to;
    }
}

bool arcs_link(Web *web, Tile tile, const Verdict *verdict) {
    Point unit = web->chart->unit;
    const Interval *slopes = verdict->slopes;
    int along = interval_least(slopes[0]) / unit.x > interval_least(slopes[1]) / unit.y;
    if (verdict->kind != BOX_GUARDED || !(interval_least(slopes[!along]) > 0) || tile.count % 2)
        return false;
    GraphArc arc = {web, verdict->guard, along, point_get(unit, !along) / point_get(unit, along)};
    Interval height = {point_get(tile.box.low, !along), point_get(tile.box.high, !along)};
    if (tile.count && !(interval_most(slope_of(&arc, verdict)) * arc.aspect <= STEEPEST))
        return false;
    for (size_t i = 0; i < tile.count; i++)
        if (web->crossings.items[tile.crossings[i]].touch)
            return false;
    if (tile.count)
        web_sort(web, tile, along);
    for (size_t i = 0; i < tile.count; i += 2) {
        const int *ends = tile.crossings + i;
        size_t first = web->beads.count;
        follow(&arc, web->crossings.items[ends[0]].at, web->crossings.items[ends[1]].at, *verdict,
               height, 0);
        web_link(web, tile.box, false, ends, first, verdict);
    }
    return true;
}

/* Adds the beads between a and b, where the arc sags by no more than `most_sag` bp. Each halving of
 * a smooth arc leaves a quarter of its sag; at a corner or a jump more remains. */
static bool sample(Web *web, Box box, Point a, Point b, double most_sag, int depth) {
    Chart *chart = web->chart;
    Point way = chart_offset(chart, a, b), middle = point_mix(a, b, OFF_CENTRE);
    Point across = point_scale(point_perp(point_unit(way)), most_sag);
    Point left = chart_moved(chart, middle, across),
          right = chart_moved(chart, middle, point_scale(across, -1));
    double at_left = chart_at(chart, left), at_right = chart_at(chart, right);
    if (depth == MOST_SAMPLED_DEPTH || isnan(at_left + at_right) || (at_left < 0) == (at_right < 0))
        return false;
    Point root = chart_guard_root(chart, (GuardLine){NO_NODE, 0}, left, at_left, right, at_right);
    double sag = point_length(chart_offset(chart, middle, root)),
           chord = PLANE_CHORD * chart->problem.tolerance;
    if (box_outside(box, root) > 0 ||
        !(fabs(chart_at(chart, root)) <= VANISHED * fabs(at_left - at_right)))
        return false;
    bool done = sag <= 3 * chord && (depth > 0 || sag <= chord / 4);
    double rest = sag / 2.6 + chord / 2;
    if (!done && !sample(web, box, a, root, rest, depth + 1))
        return false;
    ARRAY_PUSH(chart->pool, web->beads, (Bead){root, false});
    return done || sample(web, box, root, b, rest, depth + 1);
}

bool arcs_link_sampled(Web *web, Tile tile) {
    if (tile.count != 2 || chart_is_region(web->chart))
        return false;
    Point a = web->crossings.items[tile.crossings[0]].at,
          b = web->crossings.items[tile.crossings[1]].at;
    size_t first = web->beads.count;
    if (!sample(web, tile.box, a, b, point_length(chart_offset(web->chart, a, b)) / 8, 0)) {
        web->beads.count = first;
        return false;
    }
    web_link(web, tile.box, false, tile.crossings, first, &(Verdict){.kind = BOX_MIXED});
    return true;
}
