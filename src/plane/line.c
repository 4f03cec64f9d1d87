#include "plane/line.h"

#include <float.h>

#include "math/solve.h"
#include "plane/wave.h"

enum {
    PIECE_BOUNDS = 300,  /* for a piece of the line that is one tolerance long */
    PIECE_CROSSINGS = 8, /* likewise */
    CROWD_CROSSINGS = 2, /* and after a piece that had all it may */
    MOST_HALVINGS = 200,
    MOST_PROBED_HALVINGS = 2,
    SCAN_STEPS = 3,     /* along the side of its cell */
    FEWEST_SAMPLES = 4, /* of a scan */
};

/* In tolerances, the length on which a continuous function is taken to turn at most once. It is far
 * below the finest cell, so that the branches of a junction are told apart on that cell's edges. */
static const double SHORTEST = FINEST_CELL / 64, HURRIED_SHORTEST = FINEST_CELL / 2;

/* In bp: how closely a region's edge is found, and a break of an equation; at
 * zero, where floats are denser, it is followed further. */
static const double EDGE_SIZE = 1e-10, BREAK_SIZE = 1e-11, ZERO_SIZE = 1e-60;

/* Of a break, the values are compared at its own width, this many times that, and the square. */
static const double ZOOM = 1e3;

/* A value is worth a closer look for being zero if it is below this share of those around. */
static const double SMALL = 1e-9;

/* A value that is this many times its noise is surely not zero. */
static const double CLEAR = 1e4;

typedef struct {
    Chart *chart;
    Point origin;
    int axis;
    double unit, tolerance; /* the latter in levels */
    EdgeCrossings *found;
    Interval span;
    const bool *inside; /* at its ends, or NULL */
    size_t first;       /* this line's first crossing */
    double run;         /* where the noise began that the latest crossing stands for */
    bool in_piece;      /* see PIECE_BOUNDS */
    int bounds_left, crossings_left;
    double crowd_end; /* of the latest piece, if that had all the crossings it may */
    double sign;      /* of the values between which a dip is sought */
} LineSearch;

typedef struct {
    double t, value;
} LinePoint;

static Point point_at(const LineSearch *line, double t) {
    return point_with(line->origin, line->axis, t);
}

static LinePoint end_at(const LineSearch *line, double t) {
    if (line->inside && (t == line->span.low || t == line->span.high))
        return (LinePoint){t, line->inside[t == line->span.high]};
    return (LinePoint){t, chart_at(line->chart, point_at(line, t))};
}

static Box box_of(const LineSearch *line, double a, double b) {
    return (Box){point_at(line, a), point_at(line, b)};
}

/* -1, 1, or 0 for undefined. A region is 1 inside. */
static int class_of(const LineSearch *line, LinePoint end) {
    if (chart_is_region(line->chart))
        return end.value > 0 ? 1 : -1;
    return isnan(end.value) ? 0 : end.value < 0 ? -1 : 1;
}

static bool changes_sign(const LineSearch *line, LinePoint a, LinePoint b) {
    return class_of(line, a) * class_of(line, b) < 0;
}

static bool is_zero(const LineSearch *line, double t) {
    return !line->chart->blind &&
           chart_judge_point(line->chart, point_at(line, t)).kind == BOX_GUARDED;
}

/* Roots with nothing but noise between them are one. */
static bool merges(LineSearch *line, double t, bool touch) {
    if (line->found->count == line->first || chart_is_region(line->chart))
        return false;
    EdgeCrossing *last = &ARRAY_LAST(*line->found);
    double end = 2 * point_get(last->at, line->axis) - line->run;
    if (t - end > 8 * DBL_EPSILON * fabs(t) + EDGE_SIZE / line->unit &&
        ((t - end) * line->unit > SCAN_CELL || !is_zero(line, end + 0.47 * (t - end))))
        return false;
    last->at = point_at(line, line->run + (t - line->run) / 2);
    last->touch = last->touch == touch;
    last->clear = false;
    return true;
}

static void add(LineSearch *line, double t, bool touch, LinePoint before) {
    line->crossings_left--;
    if (merges(line, t, touch))
        return;
    line->run = t;
    ARRAY_PUSH(line->chart->pool, *line->found,
               (EdgeCrossing){point_at(line, t),
                              {NO_LINK, NO_LINK},
                              (unsigned char)line->axis,
                              touch,
                              before.value > 0,
                              false});
}

/* The guard's value at an end. */
static double guard_at(const LineSearch *line, GuardLine guard, LinePoint end) {
    return chart_is_region(line->chart) ? chart_guard_at(line->chart, guard, point_at(line, end.t))
                                        : end.value;
}

static void add_guard_root(LineSearch *line, GuardLine guard, LinePoint a, double at_a, LinePoint b,
                           double at_b) {
    Point root =
        chart_guard_root(line->chart, guard, point_at(line, a.t), at_a, point_at(line, b.t), at_b);
    add(line, clamp(point_get(root, line->axis), nextafter(a.t, b.t), nextafter(b.t, a.t)), false,
        a);
}

/* Of an equation. */
static void add_root(LineSearch *line, LinePoint a, LinePoint b) {
    add_guard_root(line, (GuardLine){line->chart->node, 0}, a, a.value, b, b.value);
}

/* Between ends of opposite signs, where the verdict proves that the guard rises or falls. */
static void add_simple_root(LineSearch *line, const Verdict *verdict, LinePoint a, double at_a,
                            LinePoint b, double at_b) {
    size_t before = line->found->count;
    add_guard_root(line, verdict->guard, a, at_a, b, at_b);
    EdgeCrossing *root = &ARRAY_LAST(*line->found);
    double t = point_get(root->at, line->axis), reach = line->tolerance / 2;
    root->clear = line->found->count > before && t - reach >= a.t && t + reach <= b.t &&
                  reach * interval_least(verdict->slopes[line->axis]) > CLEAR * verdict->noise;
}

/* NaN if there is no room. Breaks at zero are common, and floats go on there for many decades. */
static double middle_of(const LineSearch *line, double a, double b) {
    bool at_zero = interval_least((Interval){a, b}) < b - a && !line->chart->blind;
    double least = (chart_is_region(line->chart) ? EDGE_SIZE
                    : at_zero                    ? ZERO_SIZE
                                                 : BREAK_SIZE) /
                   line->unit;
    if (b - a <= 2 * least + 2 * DBL_EPSILON * fabs(a))
        return NAN;
    if (b - a > SHORTEST * line->tolerance || chart_is_region(line->chart))
        return a + (b - a) / 2;
    if (a < 0 && b > 0)
        return 0;
    double near = greater(lesser(fabs(a), fabs(b)), least), far = greater(fabs(a), fabs(b));
    return far > 4 * near ? copysign(sqrt(near) * sqrt(far), a + b) : a + (b - a) / 2;
}

/* Whether the values tend to zero toward a break, from the side on which `step` lies: as a power
 * does, or as a logarithm that has run out of floats. */
static bool tends_to_zero(const LineSearch *line, LinePoint end, double step) {
    double near = end_at(line, end.t + ZOOM * step).value,
           far = end_at(line, end.t + ZOOM * ZOOM * step).value;
    double first = fabs(near) - fabs(end.value), second = fabs(far) - fabs(near);
    return fabs(end.value) <= first ||
           (first > second / 2 && second > 0 && first > SMALL * fabs(near));
}

/* The ends are as close as floats go, and the function may not be continuous between them. */
static void settle_break(LineSearch *line, LinePoint a, LinePoint b) {
    double width = b.t - a.t;
    if (!isfinite(a.value))
        a = end_at(line, a.t - width);
    if (!isfinite(b.value))
        b = end_at(line, b.t + width);
    bool before = tends_to_zero(line, a, -width), after = tends_to_zero(line, b, width);
    bool solves = line->chart->blind
                      ? (before && after) || (before && isnan(b.value)) || (after && isnan(a.value))
                      : (before || after || a.value == 0 || b.value == 0) &&
                            chart_may_attain(line->chart, box_of(line, a.t, b.t));
    if (solves)
        add(line, fabs(b.value) < fabs(a.value) || isnan(a.value) ? b.t : a.t,
            !changes_sign(line, a, b), a);
}

/* By values alone, each change of class that halving meets. */
static void bisect(LineSearch *line, LinePoint a, LinePoint b, int depth) {
    if (class_of(line, a) == class_of(line, b))
        return;
    double t = depth < MOST_HALVINGS ? middle_of(line, a.t, b.t) : NAN;
    if (isnan(t) && chart_is_region(line->chart)) {
        add(line, a.t + (b.t - a.t) / 2, false, a);
    } else if (isnan(t)) {
        settle_break(line, a, b);
    } else {
        LinePoint middle = end_at(line, t);
        bisect(line, a, middle, depth + 1);
        bisect(line, middle, b, depth + 1);
    }
}

static double dip_at(void *context, double t) {
    const LineSearch *line = context;
    return -line->sign * end_at(line, t).value;
}

/* Between ends of one sign, the values turn back near `start`: short of zero, on it, or beyond. */
static void settle_dip(LineSearch *line, LinePoint a, double start, LinePoint b, Interval wanted) {
    double height = 0;
    line->sign = class_of(line, a);
    double t = solve_peak((Scalar){dip_at, line}, a.t, start, b.t, 0, &height);
    /* A needle may be too thin for that search, and then stands at a plain number. */
    double plain = solve_plainest(a.t, b.t), there = dip_at(line, plain);
    if (there > height && there > 0 && plain > a.t && plain < b.t) {
        t = plain;
        height = there;
    }
    LinePoint bottom = {t, -line->sign * height};
    bool touches = line->chart->blind ? fabs(height) <= SMALL * lesser(fabs(a.value), fabs(b.value))
                                      : is_zero(line, t);
    if (touches && interval_has(wanted, t)) {
        add(line, t, true, a);
    } else if (!touches && height > 0 && line->chart->blind) {
        bisect(line, a, bottom, 0);
        bisect(line, bottom, b, 0);
    } else if (!touches && height > 0) {
        add_root(line, a, bottom);
        add_root(line, bottom, b);
    }
}

static double slope_at(const LineSearch *line, double t) {
    Interval slope =
        chart_bound(line->chart, line->chart->node, box_of(line, t, t)).slopes[line->axis];
    return slope.low / 2 + slope.high / 2;
}

static void settle_continuous(LineSearch *line, LinePoint a, LinePoint b) {
    double sign = class_of(line, a);
    if (changes_sign(line, a, b))
        add_root(line, a, b);
    else if (!(sign * slope_at(line, a.t) > 0) && !(sign * slope_at(line, b.t) < 0))
        settle_dip(line, a, a.t + (b.t - a.t) / 2, b, INTERVAL_ALL);
}

static bool is_flat(const LineSearch *line, LinePoint end) {
    return chart_is_flat(line->chart, point_at(line, end.t), end.value);
}

static void divide(LineSearch *line, LinePoint a, LinePoint b) {
    Chart *chart = line->chart;
    bool region = chart_is_region(chart),
         brief = b.t - a.t <= (chart_is_hurried(chart) && !region ? HURRIED_SHORTEST : SHORTEST) *
                                  line->tolerance;
    if (!line->in_piece && b.t - a.t <= line->tolerance) {
        line->in_piece = true;
        line->bounds_left = PIECE_BOUNDS;
        line->crossings_left = a.t == line->crowd_end ? CROWD_CROSSINGS : PIECE_CROSSINGS;
        divide(line, a, b);
        line->in_piece = false;
        line->crowd_end = line->crossings_left <= 0 ? b.t : NAN;
        return;
    }
    if (line->in_piece &&
        (line->bounds_left-- <= 0 || line->crossings_left <= 0 || chart_is_spent(chart))) {
        if (region || line->crossings_left > 0)
            bisect(line, a, b, 0);
        return;
    }
    Verdict verdict = chart_judge_shared(chart, box_of(line, a.t, b.t));
    double t = middle_of(line, a.t, b.t);
    if (verdict_is_level(&verdict, line->axis))
        verdict.kind = BOX_OUTSIDE;
    if (verdict.kind == BOX_GUARDED && interval_has(verdict.slopes[line->axis], 0) && !isnan(t) &&
        !verdict.sharpened && (b.t - a.t) * line->unit <= SHARPENED_SIZE)
        chart_sharpen(chart, box_of(line, a.t, b.t), &verdict);
    bool convex = interval_least(verdict.bends.by[line->axis + line->axis]) > 0;
    if (verdict.kind == BOX_GUARDED && interval_least(verdict.slopes[line->axis]) > 0) {
        if (changes_sign(line, a, b))
            add_simple_root(line, &verdict, a, guard_at(line, verdict.guard, a), b,
                            guard_at(line, verdict.guard, b));
    } else if (verdict_is_uniform(&verdict) || region) {
        if (!verdict_is_uniform(&verdict) && !brief && !isnan(t)) {
            LinePoint middle = end_at(line, t);
            divide(line, a, middle);
            divide(line, middle, b);
        } else if (region) {
            bisect(line, a, b, 0);
        }
    } else if (chart->wave && wave_pace(chart, box_of(line, a.t, b.t)).low >= UNSEARCHED_PACE) {
        chart->unsearched = true;
    } else if (verdict.kind == BOX_GUARDED && (brief || convex || isnan(t))) {
        settle_continuous(line, a, b);
    } else if (isnan(t)) {
        settle_break(line, a, b);
    } else {
        LinePoint middle = end_at(line, t);
        bool small = fabs(a.value) + fabs(middle.value) + fabs(b.value) <=
                         SMALL * interval_width(verdict.value) &&
                     !verdict.rough;
        if (small && (b.t - a.t) * line->unit <= SCAN_CELL && b.t - a.t > line->tolerance / 4 &&
            is_flat(line, middle) && is_flat(line, a) && is_flat(line, b))
            return;
        divide(line, a, middle);
        divide(line, middle, b);
    }
}

/* A place, and the value there of a guard less its level. */
typedef struct {
    LinePoint end;
    double guard;
} GuardedPoint;

static GuardedPoint probe_at(const LineSearch *line, const Verdict *around, double t) {
    double guard = chart_guard_at(line->chart, around->guard, point_at(line, t));
    if (!chart_is_region(line->chart))
        return (GuardedPoint){{t, guard}, guard};
    bool given = line->inside && (t == line->span.low || t == line->span.high);
    return (GuardedPoint){
        given ? end_at(line, t) : (LinePoint){t, (guard > 0) == around->inside_above}, guard};
}

/* The bend that is known around the line, with the values at two places, bounds the values and the
 * slope between them. A few more values cost far less than a bound of the line's own. */
static void divide_within(LineSearch *line, const Verdict *around, GuardedPoint a, GuardedPoint b,
                          int depth) {
    int axis = line->axis;
    Interval bend = around->bends.by[axis + axis];
    double length = b.end.t - a.end.t, noise = CLEAR * around->noise;
    double spread = interval_most(bend) * length / 2 + noise / length,
           secant = (b.guard - a.guard) / length;
    Interval sag = interval_scale(interval_scale(interval_with(bend, 0), length), -length / 8);
    Interval values = interval_add(interval_add(interval_between(a.guard, b.guard), sag),
                                   (Interval){-noise, noise});
    Verdict verdict = *around;
    verdict.slopes[axis] =
        interval_meet((Interval){secant - spread, secant + spread}, around->slopes[axis]);
    bool sound = isfinite(secant) && isfinite(spread) && !interval_is_empty(verdict.slopes[axis]) &&
                 changes_sign(line, a.end, b.end) == ((a.guard < 0) != (b.guard < 0));
    if (sound && interval_least(verdict.slopes[axis]) > 0) {
        if (changes_sign(line, a.end, b.end))
            add_simple_root(line, &verdict, a.end, a.guard, b.end, b.guard);
    } else if (!sound || interval_has(values, 0)) {
        if (!sound || depth == MOST_PROBED_HALVINGS || length <= 2 * line->tolerance) {
            divide(line, a.end, b.end);
            return;
        }
        GuardedPoint middle = probe_at(line, around, a.end.t + length / 2);
        divide_within(line, around, a, middle, depth + 1);
        divide_within(line, around, middle, b, depth + 1);
    }
}

/* Most changes of sign are simple roots, which take far fewer evaluations than halving. */
static bool add_plain_root(LineSearch *line, LinePoint a, LinePoint b) {
    if (!changes_sign(line, a, b))
        return false;
    Point root = chart_guard_root(line->chart, (GuardLine){NO_NODE, 0}, point_at(line, a.t),
                                  a.value, point_at(line, b.t), b.value);
    bool plain = fabs(chart_at(line->chart, root)) <= SMALL * lesser(fabs(a.value), fabs(b.value));
    if (plain)
        add(line, point_get(root, line->axis), false, a);
    return plain;
}

/* Without bounds. One sample beyond either end shows the dips that lie near it. */
static void scan(LineSearch *line, double from, double to) {
    bool region = chart_is_region(line->chart);
    int count = (int)greater(ceil((to - from) * line->unit / line->chart->scan_cell * SCAN_STEPS),
                             FEWEST_SAMPLES);
    LinePoint ends[3] = {{NAN, NAN}, {NAN, NAN}, {NAN, NAN}};
    for (int i = region ? 0 : -1; i <= count + !region; i++) {
        ends[0] = ends[1];
        ends[1] = ends[2];
        ends[2] = end_at(line, parameter_mix(from, to, (double)i / count, false));
        if (!region && class_of(line, ends[0]) == class_of(line, ends[2]) &&
            class_of(line, ends[1]) == class_of(line, ends[2]) &&
            2 * fabs(ends[1].value) < greater(fabs(ends[0].value), fabs(ends[2].value)) &&
            fabs(ends[1].value) < fabs(ends[0].value) && fabs(ends[1].value) <= fabs(ends[2].value))
            settle_dip(line, ends[0], ends[1].t, ends[2], (Interval){from, to});
        if (i > 0 && i <= count && (region || !add_plain_root(line, ends[1], ends[2])))
            bisect(line, ends[1], ends[2], 0);
    }
}

/* Whether the value at exactly this point surely has another sign than beside it. */
static bool is_pierced(const LineSearch *line, double t, LinePoint beside) {
    if (line->chart->blind)
        return false;
    Interval value = chart_bound(line->chart, line->chart->node, box_of(line, t, t)).value;
    return !interval_is_empty(value) && (beside.value < 0 ? value.low > 0 : value.high < 0);
}

/* A root counts if the values beside it rise clear of its noise. The edge of a plateau is none. */
static bool is_clear(const LineSearch *line, const EdgeCrossing *root) {
    Chart *chart = line->chart;
    double t = point_get(root->at, line->axis);
    LinePoint a = end_at(line, t - line->tolerance / 2), b = end_at(line, t + line->tolerance / 2);
    Verdict verdict = chart_judge_point(chart, root->at);
    double noise = verdict.kind == BOX_GUARDED ? interval_width(verdict.value) : 0;
    double small = verdict.kind == BOX_GUARDED ? noise : INFINITY;
    if ((fabs(a.value) <= small && is_flat(line, a)) ||
        (fabs(b.value) <= small && is_flat(line, b)))
        return false;
    double blur = 4 * noise / interval_least(verdict.slopes[line->axis]);
    if (verdict.kind == BOX_MIXED && !chart->blind && end_at(line, t / 2).value == 0)
        blur = BREAK_SIZE / line->unit / 2; /* all floats near zero give the same */
    if (blur > 0 && blur < BREAK_SIZE / line->unit &&
        !chart_may_attain(chart, box_of(line, t - blur, t + blur)))
        return false; /* rounding has closed an open end */
    if (root->touch && verdict.kind != BOX_GUARDED && isfinite(a.value + b.value) &&
        !(2 * fabs(end_at(line, t).value) < greater(fabs(a.value), fabs(b.value))))
        return false;
    if (!(fabs(a.value) <= 4 * noise) || !(fabs(b.value) <= 4 * noise))
        return true;
    double reach = 4 * SCAN_CELL / line->unit;
    /* Noise that only a point has is a pole's, unless it is the depth of a needle. */
    if (!is_zero(line, a.t) && !is_zero(line, b.t))
        return !root->touch || verdict.rough || is_pierced(line, t, a);
    chart_note(chart, box_of(line, a.t, b.t), &chart->answer->noisy);
    return !is_zero(line, t - reach) && !is_zero(line, t + reach);
}

void line_search(Chart *chart, Point from, int axis, double to, const bool inside[2],
                 const Verdict *around, EdgeCrossings *found) {
    double unit = point_get(chart->unit, axis), start = point_get(from, axis);
    LineSearch line = {.chart = chart,
                       .origin = from,
                       .axis = axis,
                       .unit = unit,
                       .tolerance = chart->problem.tolerance / unit,
                       .found = found,
                       .span = {start, to},
                       .inside = inside,
                       .crowd_end = NAN,
                       .first = found->count};
    if (chart->blind)
        scan(&line, start, to);
    else if (around && around->kind == BOX_GUARDED && around->sharpened)
        divide_within(&line, around, probe_at(&line, around, start), probe_at(&line, around, to),
                      0);
    else
        divide(&line, end_at(&line, start), end_at(&line, to));
    size_t kept = line.first;
    for (size_t i = line.first; i < found->count; i++)
        if (chart_is_region(chart) ||
            (interval_has((Interval){start, to}, point_get(found->items[i].at, axis)) &&
             (found->items[i].clear || is_clear(&line, found->items + i))))
            found->items[kept++] = found->items[i];
    found->count = kept;
}
