#include "figure/locate.h"

#include "math/solve.h"

/* In page units: how near zero a minimum must come to touch, and when two finds are one. */
static const double TOUCHING = 1e-7, SAME_POINT = 1e-3;

enum { MOST_FOUND = 10000, ZOOMS = 60 };

static Point curve_at(const Series *series, double t) {
    return series->curve.at(series->curve.context, t);
}

static void add_found(Pool *pool, Points *found, Point at) {
    for (size_t i = 0; i < found->count; i++)
        if (point_distance(found->items[i], at) < SAME_POINT)
            return;
    if (point_is_finite(at) && found->count < MOST_FOUND)
        ARRAY_PUSH(pool, *found, at);
}

/* sign * (a coordinate of the curve - a level, or the other graph's coordinate there) */
typedef struct {
    const Series *series, *other;
    int axis;
    double level, sign;
} Gap;

static double gap_at(void *context, double t) {
    const Gap *gap = context;
    Point at = curve_at(gap->series, t);
    double level = gap->level;
    if (gap->other)
        level = point_get(
            curve_at(gap->other, locate_parameter(gap->other, point_get(at, gap->other->along))),
            gap->axis);
    return gap->sign * (point_get(at, gap->axis) - level);
}

double locate_parameter(const Series *series, double page) {
    const Samples *samples = &series->trace.samples;
    int along = series->along;
    if (!samples->count)
        return NAN;
    if (!series_is_listed(series)) {
        double t = scale_from_page(series->probe.view.scales + along, page);
        Interval domain = series->function.domain;
        double inside = clamp(t, domain.low, domain.high);
        return fabs(probe_share(&series->probe, inside, t)) < 1e-12 ? inside : NAN;
    }
    size_t low = 0, high = samples->count - 1;
    Interval span = interval_between(point_get(samples->items[low].at, along),
                                     point_get(samples->items[high].at, along));
    bool rising = point_get(samples->items[low].at, along) == span.low;
    if (!interval_has(span, page))
        return NAN;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *((point_get(samples->items[middle].at, along) < page) == rising ? &low : &high) = middle;
    }
    Gap gap = {series, NULL, along, page, 1};
    return sample_is_joined(samples->items + high)
               ? solve_root((Scalar){gap_at, &gap}, samples->items[low].t, samples->items[high].t)
               : NAN;
}

/* A peak is flat, so comparing heights finds only half of its digits. The zero of a symmetric
 * difference gives more, unless the peak is a corner. */
static double refine_peak(Gap *gap, double low, double start, double high, double *height) {
    double t = solve_peak((Scalar){gap_at, gap}, low, start, high, 0, height);
    double h = 1e-3 * (high - low), left = gap_at(gap, t - h), right = gap_at(gap, t + h);
    double better = t + h * (right - left) / (2 * (2 * *height - left - right));
    return fabs(better - t) < h && gap_at(gap, better) >= *height - 1e-13 * (1 + fabs(*height))
               ? better
               : t;
}

typedef struct {
    double t, value;
    bool joined;
} Reading;

typedef ARRAY(Reading) Readings;

/* The gap at every sample; with two graphs, at the samples of both. */
static Readings take_readings(Pool *pool, Gap *gap) {
    const Samples *samples = &gap->series->trace.samples;
    Numbers extra = {0};
    for (size_t i = 0; gap->other && i < gap->other->trace.samples.count; i++) {
        double t = locate_parameter(
            gap->series, point_get(gap->other->trace.samples.items[i].at, gap->other->along));
        if (!isnan(t))
            ARRAY_PUSH(pool, extra, t);
    }
    numbers_sort(extra);
    Readings readings = {0};
    for (size_t i = 0, next = 0; i < samples->count; i++) {
        const Sample *sample = samples->items + i;
        for (; next < extra.count && extra.items[next] <= sample->t; next++)
            if (sample_is_joined(sample) && extra.items[next] < sample->t)
                ARRAY_PUSH(pool, readings,
                           (Reading){extra.items[next], gap_at(gap, extra.items[next]), true});
        ARRAY_PUSH(pool, readings,
                   (Reading){sample->t, gap_at(gap, sample->t), sample_is_joined(sample)});
    }
    return readings;
}

/* The next local extremum among the readings, or 0; a level stretch counts by its middle. */
static size_t next_turn(const Readings *readings, size_t from, size_t *before, size_t *after) {
    const Reading *r = readings->items;
    double heading = 0;
    for (size_t i = from + 1; i < readings->count; i++) {
        double rise = r[i].value - r[i - 1].value;
        if (!r[i].joined || isnan(rise)) {
            heading = 0;
        } else if (fabs(rise) > 1e-10) {
            *after = i;
            if (rise * heading < 0)
                return (*before + i) / 2;
            heading = rise;
            *before = i - 1;
        }
    }
    return 0;
}

static void add_root(Pool *pool, Gap *gap, double a, double b, Points *found) {
    double t = solve_root((Scalar){gap_at, gap}, a, b);
    if (fabs(gap_at(gap, t)) < gap->series->fit.tolerance) /* and not a jump of the other curve */
        add_found(pool, found, curve_at(gap->series, t));
}

/* Between readings on one side, the curve may still touch zero, or dip through it and back. */
static void add_touches(Pool *pool, Gap *gap, const Readings *readings, Points *found) {
    const Reading *r = readings->items;
    for (size_t before = 0, after = 0, turn = 0;
         (turn = next_turn(readings, after - (after > 0), &before, &after));) {
        Gap toward = *gap;
        toward.sign = r[turn].value > r[before].value ? 1 : -1;
        if (toward.sign * r[turn].value > TOUCHING ||
            fabs(r[turn].value) > gap->series->fit.tolerance)
            continue;
        double height = 0, t = refine_peak(&toward, r[before].t, r[turn].t, r[after].t, &height);
        if (fabs(height) <= TOUCHING) {
            add_found(pool, found, curve_at(gap->series, t));
        } else if (height > 0) {
            add_root(pool, gap, r[before].t, t, found);
            add_root(pool, gap, t, r[after].t, found);
        }
    }
}

static void sort_points(Points points) {
    for (size_t i = 1; i < points.count; i++)
        for (Point *p = points.items + i; p > points.items && p[-1].x > p->x; p--) {
            Point moved = *p;
            *p = p[-1];
            p[-1] = moved;
        }
}

static Points find_zeros(Pool *pool, Gap gap) {
    Readings readings = take_readings(pool, &gap);
    const Reading *r = readings.items;
    Points found = {0};
    size_t sided = 0; /* the latest reading of this run that is clearly on one side, plus one */
    for (size_t i = 0; i < readings.count; i++) {
        bool first = !r[i].joined, last = i + 1 == readings.count || !r[i + 1].joined;
        sided = first || isnan(r[i].value) ? 0 : sided;
        if (fabs(r[i].value) > TOUCHING) {
            if (sided && r[i].value * r[sided - 1].value < 0)
                add_root(pool, &gap, r[sided - 1].t, r[i].t, &found);
            sided = i + 1;
        } else if (first != last && fabs(r[first ? i + 1 : i - 1].value) > TOUCHING &&
                   fabs(r[i].value) < 1e-11) {
            add_found(pool, &found, curve_at(gap.series, r[i].t)); /* at an end */
        }
    }
    add_touches(pool, &gap, &readings, &found);
    ARRAY_RELEASE(pool, readings);
    sort_points(found);
    return found;
}

Points locate_level(Pool *pool, const Series *series, int axis, double level) {
    return find_zeros(pool, (Gap){series, NULL, axis, level, 1});
}

Points locate_extrema(Pool *pool, const Series *series, int axis) {
    Gap gap = {series, NULL, axis, 0, 1};
    Readings readings = take_readings(pool, &gap);
    const Reading *r = readings.items;
    Points found = {0};
    for (size_t before = 0, after = 0, turn = 0;
         (turn = next_turn(&readings, after - (after > 0), &before, &after));) {
        double height = 0;
        gap.sign = r[turn].value > r[before].value ? 1 : -1;
        add_found(pool, &found,
                  curve_at(series, refine_peak(&gap, r[before].t, r[turn].t, r[after].t, &height)));
    }
    ARRAY_RELEASE(pool, readings);
    return found;
}

/* Where the lines through two chords meet, as shares of each. */
static Point meeting_shares(Point a, Point b, Point c, Point d) {
    Point first = point_sub(b, a), second = point_sub(d, c), offset = point_sub(c, a);
    return point_scale((Point){point_cross(offset, second), point_cross(offset, first)},
                       1 / point_cross(first, second));
}

/* The secant method on both curves at once, with chords that shrink around the estimate. */
static void refine_crossing(Pool *pool, const Series *const series[2], const Sample *const from[2],
                            Point shares, Points *found) {
    double t[2], h[2];
    for (int i = 0; i < 2; i++) {
        h[i] = from[i][1].t - from[i]->t;
        t[i] = from[i]->t + point_get(shares, i) * h[i];
        h[i] *= point_get(shares, i) < 0.5 ? 1e-4 : -1e-4;
    }
    for (int step = 0; step < ZOOMS; step++) {
        Point at[2] = {curve_at(series[0], t[0]), curve_at(series[1], t[1])};
        if (point_distance(at[0], at[1]) < 1e-10) {
            add_found(pool, found, at[0]);
            return;
        }
        shares = meeting_shares(at[0], curve_at(series[0], t[0] + h[0]), at[1],
                                curve_at(series[1], t[1] + h[1]));
        for (int i = 0; i < 2 && point_is_finite(shares); i++)
            t[i] = clamp(t[i] + point_get(shares, i) * h[i], series[i]->trace.samples.items[0].t,
                         ARRAY_LAST(series[i]->trace.samples).t);
    }
}

static Box bounds_of(const Sample *samples, size_t edges) {
    Box box = {samples->at, samples->at};
    for (size_t i = 1; i <= edges; i++) {
        Point at = samples[i].at;
        box = (Box){{lesser(box.low.x, at.x), lesser(box.low.y, at.y)},
                    {greater(box.high.x, at.x), greater(box.high.y, at.y)}};
    }
    return box;
}

static void cross_edges(Pool *pool, const Series *const series[2], const Sample *a, size_t a_edges,
                        const Sample *b, size_t b_edges, Points *found) {
    if (found->count == MOST_FOUND ||
        !box_overlaps(box_grown(bounds_of(a, a_edges), a[1].slack + b[1].slack + 1e-9),
                      bounds_of(b, b_edges)))
        return;
    if (a_edges > 1 && a_edges >= b_edges) {
        cross_edges(pool, series, a, a_edges / 2, b, b_edges, found);
        cross_edges(pool, series, a + a_edges / 2, a_edges - a_edges / 2, b, b_edges, found);
    } else if (b_edges > 1) {
        cross_edges(pool, series, a, a_edges, b, b_edges / 2, found);
        cross_edges(pool, series, a, a_edges, b + b_edges / 2, b_edges - b_edges / 2, found);
    } else if (sample_is_joined(a + 1) && sample_is_joined(b + 1) &&
               (series[0] != series[1] || b > a + 1)) {
        Point shares = meeting_shares(a->at, a[1].at, b->at, b[1].at);
        Point within = box_clamp((Box){{0, 0}, {1, 1}}, shares);
        /* Chords that only come close may belong to curves that touch. */
        if (point_distance(point_mix(a->at, a[1].at, within.x),
                           point_mix(b->at, b[1].at, within.y)) <=
            (series[0] == series[1] ? 0 : a[1].slack + b[1].slack) + 1e-9)
            refine_crossing(pool, series, (const Sample *[]){a, b}, within, found);
    }
}

Points locate_crossings(Pool *pool, const Series *first, const Series *second) {
    if (first->along != NO_AXIS && first->along == second->along)
        return find_zeros(pool, (Gap){first, second, 1 - first->along, 0, 1});
    const Samples *a = &first->trace.samples, *b = &second->trace.samples;
    Points found = {0};
    if (a->count > 1 && b->count > 1)
        cross_edges(pool, (const Series *[]){first, second}, a->items, a->count - 1, b->items,
                    b->count - 1, &found);
    sort_points(found);
    return found;
}

/* From one side, by differences of third order over a step that shows as about 0.01 bp. */
static Point one_sided(const Series *series, double t, double h) {
    Point at = curve_at(series, t);
    for (int i = 0; i < ZOOMS && !(point_distance(curve_at(series, t + h), at) < 0.01); i++)
        h /= 2;
    const double weights[] = {18, -9, 2};
    Point sum = {0, 0};
    for (int i = 0; i < 3; i++)
        sum = point_step(sum, point_sub(curve_at(series, t + (i + 1) * h), at), weights[i]);
    return point_unit(point_scale(sum, h > 0 ? 1 : -1));
}

Point locate_tangent(const Series *series, double t) {
    const Samples *samples = &series->trace.samples;
    Interval span = {samples->items[0].t, ARRAY_LAST(*samples).t};
    double h = 1e-5 * (series->function.geometric ? t : interval_width(span));
    Point sides[2];
    for (int i = 0; i < 2; i++)
        sides[i] = interval_has(span, t + (i ? 3 : -3) * h) ? one_sided(series, t, i ? h : -h)
                                                            : (Point){NAN, NAN};
    if (!point_is_finite(sides[0]) || !point_is_finite(sides[1]))
        sides[0] = sides[1] = sides[!point_is_finite(sides[0])];
    return direction_turn(sides[0], sides[1]) < 0.01 ? point_unit(point_add(sides[0], sides[1]))
                                                     : (Point){0, 0};
}
