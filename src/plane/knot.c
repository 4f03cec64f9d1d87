#include "plane/knot.h"

#include "math/solve.h"

enum {
    MOST_MATCHED = 32, /* crossings that are paired by their directions */
    DOT_PATIENCE =
        32, /* boxes in the search for a lone solution, within which its value must halve */
    MOST_BOXES = 600,
    MOST_ENDS = 2000, /* that are joined */
};

/* In radians, the most by which the ends of a straight link may miss it together. */
static const double STRAIGHT = 0.02;

/* In bp: how far from a crossing its direction is measured where the gradient vanishes on it, and
 * the box that is taken for a solution if no bound excludes it. */
static const double BESIDE = 2e-5, DOT_SIZE = 1e-9;

/* In bp, the farthest that ends are joined. */
static const double LONGEST_BRIDGE = 12;

typedef struct {
    Point at;
    Point heading; /* on the page, either way; zero if it is not known */
    bool strict;
} Arm;

static Point gradient_by_differences(Chart *chart, Point at) {
    double slopes[2];
    for (int axis = 0; axis < 2; axis++) {
        Point step = point_with((Point){0, 0}, axis, BESIDE / 4);
        slopes[axis] = chart_at(chart, chart_moved(chart, at, step)) -
                       chart_at(chart, chart_moved(chart, at, point_scale(step, -1)));
    }
    return (Point){slopes[0], slopes[1]};
}

static Point gradient_of(const Chart *chart, const Verdict *verdict) {
    const Interval *slopes = verdict->slopes;
    Point gradient = {(slopes[0].low + slopes[0].high) / chart->unit.x,
                      (slopes[1].low + slopes[1].high) / chart->unit.y};
    double spread =
        interval_width(slopes[0]) / chart->unit.x + interval_width(slopes[1]) / chart->unit.y;
    return spread < STRAIGHT * (fabs(gradient.x) + fabs(gradient.y)) ? gradient : (Point){0, 0};
}

static Arm arm_of(Chart *chart, const EdgeCrossing *crossing) {
    Arm arm = {.at = crossing->at};
    Point gradient = {0, 0}, step = point_with(gradient, crossing->axis, BESIDE);
    if (chart_is_region(chart) && !chart->blind) {
        Point reach = point_scale(step, 1e-3);
        Verdict verdict =
            chart_judge(chart, (Box){chart_moved(chart, arm.at, point_scale(reach, -1)),
                                     chart_moved(chart, arm.at, reach)});
        arm.strict = verdict.strict;
        gradient = gradient_of(chart, &verdict);
    } else if (!chart_is_region(chart) && chart->blind) {
        gradient = gradient_by_differences(chart, crossing->touch ? chart_moved(chart, arm.at, step)
                                                                  : arm.at);
    }
    /* On a multiple root, or the edge of the domain, it is taken from ever farther on either side.
     */
    static const double offsets[] = {0, 1, -1, 30, -30, 500, -500};
    for (size_t i = crossing->touch; i < COUNT_OF(offsets) && !chart_is_region(chart) &&
                                     !chart->blind && point_is_zero(gradient);
         i++) {
        Point at = chart_moved(chart, arm.at, point_scale(step, offsets[i]));
        Bound bound = chart_bound(chart, chart->node, (Box){at, at});
        if (!interval_is_empty(bound.value) && !bound.rough)
            gradient = gradient_of(chart, &(Verdict){.slopes = {bound.slopes[0], bound.slopes[1]}});
    }
    double size = greater(fabs(gradient.x), fabs(gradient.y));
    if (isnormal(size) && point_is_finite(gradient))
        arm.heading = point_unit(point_perp(point_scale(gradient, 1 / size)));
    return arm;
}

/* The angles, roughly, by which their directions miss the chord. One that is not known misses a
 * little. */
static Point angles_off(const Chart *chart, const Arm *a, const Arm *b) {
    Point chord = point_unit(chart_offset(chart, a->at, b->at)), angles = {0, 0};
    for (int i = 0; i < 2; i++) {
        Point heading = (i ? b : a)->heading;
        angles = point_with(angles, i,
                            point_is_zero(heading) ? 2 * STRAIGHT
                                                   : point_cross(heading, chord) *
                                                         copysign(1, point_dot(heading, chord)));
    }
    return angles;
}

/* Noise moves the crossings of a multiple root aside, but leaves their directions parallel. So are
 * those of a cusp, which both lie on one edge. */
static double misfit(const Chart *chart, const Arm *a, const Arm *b) {
    Point angles = angles_off(chart, a, b), chord = chart_offset(chart, a->at, b->at);
    bool parallel_and_close =
        !chart_is_region(chart) && chord.x != 0 && chord.y != 0 &&
        fabs(point_dot(a->heading, b->heading)) > 1 - STRAIGHT * STRAIGHT / 2 &&
        fabs(point_cross(a->heading, chord)) <= PLANE_CHORD * chart->problem.tolerance;
    return lesser(fabs(angles.x) + fabs(angles.y), parallel_and_close ? STRAIGHT : 2);
}

/* An arc misses its chord by opposite angles. So where branches touch, each keeps its own bend. */
static double pairing_cost(const Chart *chart, const Arm *a, const Arm *b) {
    Point angles = angles_off(chart, a, b);
    double sum = fabs(angles.x) + fabs(angles.y);
    return lesser(sum > 1 ? 2 * sum : sum / 8 + fabs(angles.x + angles.y), 4);
}

typedef struct {
    Arm arms[MOST_MATCHED];
    int pairs[MOST_MATCHED / 2][2]; /* into the tile's crossings */
    size_t count;
    double worst;
} Matching;

/* Strokes may cross: the best pair first, and so on. */
static void match_strokes(const Chart *chart, size_t count, Matching *matching) {
    bool taken[MOST_MATCHED] = {false};
    for (; matching->count < count / 2; matching->count++) {
        int *pair = matching->pairs[matching->count];
        double least = INFINITY;
        for (int i = 0; i < (int)count; i++)
            for (int k = i + 1; k < (int)count && !taken[i]; k++) {
                double cost = taken[k]
                                  ? INFINITY
                                  : pairing_cost(chart, matching->arms + i, matching->arms + k);
                if (cost < least) {
                    least = cost;
                    pair[0] = i;
                    pair[1] = k;
                }
            }
        taken[pair[0]] = taken[pair[1]] = true;
        matching->worst = greater(
            matching->worst, misfit(chart, matching->arms + pair[0], matching->arms + pair[1]));
    }
}

/* Edges of a region may not: neighbours round the tile pair off, in the better of two ways. */
static void match_edges(const Chart *chart, size_t count, Matching *matching) {
    double worst[2] = {0, 0};
    for (size_t i = 0; i < count; i++)
        worst[i % 2] = greater(misfit(chart, matching->arms + i, matching->arms + (i + 1) % count),
                               worst[i % 2]);
    size_t shift = worst[1] < worst[0];
    for (size_t i = shift; matching->count < count / 2; i += 2, matching->count++) {
        matching->pairs[matching->count][0] = (int)i;
        matching->pairs[matching->count][1] = (int)((i + 1) % count);
    }
    matching->worst = worst[shift];
}

static void match(Web *web, Tile tile, Matching *matching) {
    Chart *chart = web->chart;
    if (chart_is_region(chart))
        web_sort(web, tile, AXIS_ROUND);
    for (size_t i = 0; i < tile.count; i++)
        matching->arms[i] = arm_of(chart, web->crossings.items + tile.crossings[i]);
    (chart_is_region(chart) ? match_edges : match_strokes)(chart, tile.count, matching);
}

/* Where the two directions meet, if that is in the box; otherwise halfway. */
static Point corner_between(const Chart *chart, Box box, const Arm *a, const Arm *b) {
    double reach = point_cross(chart_offset(chart, a->at, b->at), b->heading) /
                   point_cross(a->heading, b->heading);
    Point at = chart_moved(chart, a->at, point_scale(a->heading, reach));
    return box_outside(box, at) == 0 ? at : point_mix(a->at, b->at, 0.5);
}

static void link_pairs(Web *web, Tile tile, const Matching *matching) {
    Chart *chart = web->chart;
    for (size_t i = 0; i < matching->count; i++) {
        const int *pair = matching->pairs[i];
        const Arm *a = matching->arms + pair[0], *b = matching->arms + pair[1];
        size_t first = web->beads.count;
        if (misfit(chart, a, b) > STRAIGHT)
            ARRAY_PUSH(chart->pool, web->beads,
                       (Bead){corner_between(chart, tile.box, a, b), true});
        web_link(web, tile.box, false, (int[]){tile.crossings[pair[0]], tile.crossings[pair[1]]},
                 first,
                 &(Verdict){.kind = chart_is_region(chart) ? BOX_MIXED : BOX_GUARDED,
                            .guard = {chart->node, 0},
                            .strict = a->strict});
    }
}

bool knot_link_straight(Web *web, Tile tile) {
    if (tile.count % 2 || tile.count > MOST_MATCHED)
        return false;
    Matching matching = {0};
    match(web, tile, &matching);
    if (matching.worst <= STRAIGHT)
        link_pairs(web, tile, &matching);
    return matching.worst <= STRAIGHT;
}

void knot_link(Web *web, Tile tile) {
    if (tile.count <= MOST_MATCHED) {
        Matching matching = {0};
        match(web, tile, &matching);
        link_pairs(web, tile, &matching);
        return;
    }
    web_sort(web, tile, AXIS_ROUND);
    for (size_t i = 0; i + 1 < tile.count; i += 2)
        web_link(web, tile.box, false, tile.crossings + i, web->beads.count,
                 &(Verdict){.kind = BOX_MIXED});
}

static Point plainest_in(Box box) {
    return (Point){solve_plainest(box.low.x, box.high.x), solve_plainest(box.low.y, box.high.y)};
}

/* Whether the equation holds at a point, and fails around it by more than the noise. The open end
 * of a jump does not count, although rounding may close it. */
static bool is_lone(Chart *chart, Point at, Verdict verdict) {
    if (verdict.kind != BOX_GUARDED && chart_at(chart, at) != 0)
        return false;
    Point speck = {DOT_SIZE, DOT_SIZE};
    if (!chart_may_attain(chart, (Box){chart_moved(chart, at, point_scale(speck, -1)),
                                       chart_moved(chart, at, speck)}))
        return false;
    double noise = verdict.kind == BOX_GUARDED ? interval_width(verdict.value) : 0;
    double reach = chart->problem.tolerance / 2;
    bool clear = false, defined = false;
    for (int i = 0; i < 4; i++) {
        Point beside =
            chart_moved(chart, at, (Point){i % 2 ? reach : -reach, i / 2 ? reach : -0.7 * reach});
        double value = chart_at(chart, beside);
        if (chart_is_flat(chart, beside, value))
            return false;
        clear = clear || fabs(value) > 4 * noise;
        defined = defined || !isnan(value);
    }
    return clear || !defined;
}

typedef struct {
    Chart *chart;
    Point best;
    double least, mark; /* the value there, and the one that is to be halved */
    int patience, boxes;
} Descent;

/* Depth first, into the half with the smaller value, for as long as the values fall. */
static void descend(Descent *descent, Box box) {
    Chart *chart = descent->chart;
    Point size = chart_offset(chart, box.low, box.high);
    int axis = size.y > size.x;
    double cut = point_get(point_mix(box.low, box.high, 0.5), axis);
    if (descent->patience-- <= 0 || descent->boxes++ > MOST_BOXES ||
        chart_judge(chart, box).kind == BOX_OUTSIDE)
        return;
    if (point_get(size, axis) <= DOT_SIZE || cut <= point_get(box.low, axis) ||
        cut >= point_get(box.high, axis)) {
        Verdict verdict = chart_judge(chart, box);
        Point at = verdict.rough ? plainest_in(box) : point_mix(box.low, box.high, 0.5);
        Point margin = point_sub(box.high, box.low);
        if (chart_may_attain(chart,
                             (Box){point_sub(box.low, margin), point_add(box.high, margin)}) &&
            is_lone(chart, at, verdict.rough ? chart_judge_point(chart, at) : verdict))
            *descent = (Descent){chart, at, -1, 0, 0, 0};
        return;
    }
    Box halves[2] = {{box.low, point_with(box.high, axis, cut)},
                     {point_with(box.low, axis, cut), box.high}};
    double values[2];
    for (int i = 0; i < 2; i++) {
        Point middle = point_mix(halves[i].low, halves[i].high, 0.5);
        values[i] = lesser(fabs(chart_at(chart, middle)), INFINITY);
        descent->best = values[i] < descent->least ? middle : descent->best;
        descent->least = lesser(values[i], descent->least);
    }
    if (descent->least < descent->mark) {
        descent->mark = descent->least / 2;
        descent->patience = DOT_PATIENCE;
    }
    descend(descent, halves[values[1] < values[0]]);
    descend(descent, halves[!(values[1] < values[0])]);
}

void knot_find_dot(Web *web, Box box) {
    Chart *chart = web->chart;
    Point at = plainest_in(box);
    if (!is_lone(chart, at, chart_judge_point(chart, at))) {
        Descent descent = {chart, at, INFINITY, INFINITY, DOT_PATIENCE, 0};
        descend(&descent, box);
        at = descent.best;
        if (descent.least >= 0 && !is_lone(chart, at, chart_judge_point(chart, at)))
            return;
    }
    Point reach = {BESIDE, BESIDE};
    Point plain = plainest_in(
        (Box){chart_moved(chart, at, point_scale(reach, -1)), chart_moved(chart, at, reach)});
    ARRAY_PUSH(chart->pool, web->dots,
               is_lone(chart, plain, chart_judge_point(chart, plain)) ? plain : at);
}

/* Whether there are solutions all along the way, or that is too short to show. */
static bool is_bridge(Chart *chart, Point from, Point to) {
    Point way = chart_offset(chart, from, to);
    double tolerance = chart->problem.tolerance, reach = FINEST_CELL * tolerance;
    int axis = fabs(way.x) > fabs(way.y), count = (int)(point_length(way) / (tolerance / 3));
    Point across = point_with((Point){0, 0}, axis, reach);
    EdgeCrossings found = {0};
    bool whole = true;
    for (int i = 1; i <= count && whole; i++) {
        Point at = point_mix(from, to, i / (count + 1.0));
        found.count = 0;
        line_search(chart, chart_moved(chart, at, point_scale(across, -1)), axis,
                    point_get(chart_moved(chart, at, across), axis), NULL, NULL, &found);
        whole = found.count > 0;
    }
    ARRAY_RELEASE(chart->pool, found);
    return whole;
}

static bool is_end(const EdgeCrossing *crossing) {
    return (crossing->links[0] == NO_LINK) != (crossing->links[1] == NO_LINK);
}

/* The nearest other end; -1 if there is none within reach. */
static int partner_of(const Web *web, IndexList ends, int end) {
    const EdgeCrossing *all = web->crossings.items;
    double least = LONGEST_BRIDGE;
    int partner = -1;
    for (const int *other = ends.items; other < ARRAY_END(ends); other++) {
        double distance = point_length(chart_offset(web->chart, all[end].at, all[*other].at));
        if (*other != end && distance < least && is_end(all + *other)) {
            least = distance;
            partner = *other;
        }
    }
    return partner;
}

void knot_join_ends(Web *web, Box window) {
    Chart *chart = web->chart;
    IndexList ends = {0};
    for (size_t i = 0; i < web->crossings.count; i++) {
        Point at = web->crossings.items[i].at;
        if (is_end(web->crossings.items + i) && at.x > window.low.x && at.x < window.high.x &&
            at.y > window.low.y && at.y < window.high.y)
            ARRAY_PUSH(chart->pool, ends, (int)i);
    }
    for (size_t i = 0; i < ends.count && ends.count <= MOST_ENDS; i++) {
        EdgeCrossing *all = web->crossings.items, *from = all + ends.items[i];
        int partner = is_end(from) ? partner_of(web, ends, ends.items[i]) : -1;
        if (partner < 0 || !is_bridge(chart, from->at, all[partner].at))
            continue;
        EdgeCrossing *to = all + partner;
        from->links[from->links[0] != NO_LINK] = to->links[to->links[0] != NO_LINK] =
            (int)web->links.count;
        ARRAY_PUSH(
            chart->pool, web->links,
            (WebLink){{ends.items[i], partner}, (int)web->beads.count, 2, chart->node, false, 0});
        ARRAY_PUSH(chart->pool, web->beads, (Bead){from->at, true});
        ARRAY_PUSH(chart->pool, web->beads, (Bead){to->at, true});
    }
    ARRAY_RELEASE(chart->pool, ends);
}
