#include "curves/drift.h"

#include <float.h>

#include "base/deadline.h"
#include "math/solve.h"

/* Legs that are searched on either side of a time: at first, and at last. */
enum { FEW_SEARCHED = 2, MOST_SEARCHED = 1000 };

/* Of a way across the plot area, in search of a point inside. */
enum { MOST_HALVINGS = 50 };

/* A solution that is early or late still draws the same line. So it is searched over this share of
 * the domain, which takes in a front much steeper than the page can show. */
static const double LAG = 1e-4;

/* In a leg shorter than this share of its time, the gaps between floats show on the page. */
static const double GRAINY = 1e5 * DBL_EPSILON;

/* In each leg: where its quintics err most. */
static const double PLACE = 0.75;

typedef struct {
    const Portrait *portrait;
    const Orbit *own, *other;
    const View *view;
    Interval domain;
    double allowed;
    Point sought;
    double shift; /* from the legs of the other to the times that are searched */
} Drift;

static Point page_at(const Drift *drift, const Orbit *orbit, double t) {
    deadline_tick(drift->portrait->system->plot->pool);
    return view_to_page(drift->view, portrait_at(drift->portrait, orbit, t));
}

static double nearness(void *context, double t) {
    const Drift *drift = context;
    return greater(-point_distance(page_at(drift, drift->other, t + drift->shift), drift->sought),
                   -INFINITY);
}

/* Whether the other solution passes the point that is sought, at about this time. */
static bool is_passed(Drift *drift, double t, size_t searched) {
    const Orbit *other = drift->other;
    double lag = LAG * interval_width(drift->domain), best = -INFINITY;
    Interval near =
        interval_meet(interval_meet((Interval){t - lag, t + lag}, other->span), drift->domain);
    if (interval_is_empty(near) || !other->legs.count)
        return false;
    drift->shift = orbit_shift(other, t);
    t -= drift->shift;
    near = interval_add(near, interval_of(-drift->shift));
    size_t middle = orbit_find(other, t), nearest = middle;
    size_t low = orbit_find(other, near.low), high = orbit_find(other, near.high);
    low = middle > low + searched ? middle - searched : low;
    for (size_t i = low; i <= high && i <= middle + searched; i++) {
        double own = nearness(drift, clamp(other->legs.items[i].to, near.low, near.high));
        nearest = own > best ? i : nearest;
        best = greater(own, best);
    }
    const Leg *before = other->legs.items + nearest - (nearest > 0),
              *after = other->legs.items + nearest + (nearest + 1 < other->legs.count);
    Interval around = interval_meet(near, interval_hull(interval_between(before->from, before->to),
                                                        interval_between(after->from, after->to)));
    solve_peak((Scalar){nearness, drift}, around.low,
               clamp(other->legs.items[nearest].to, around.low, around.high), around.high,
               drift->allowed / 4, &best);
    drift->shift = 0;
    return best >= -drift->allowed;
}

static bool shows(const Drift *drift, Point at) {
    return view_outside(drift->view, at) <= drift->allowed;
}

static bool may_cross(const Drift *drift, Point a, Point b) {
    Box box = box_including((Box){a, a}, b);
    return point_is_finite(a) && point_is_finite(b) && box_overlaps(box, view_box(drift->view));
}

/* Seeks the point at `to`; or if that is hidden, one since `from` that shows. Gives its time. */
static double seek(Drift *drift, double from, double to) {
    drift->sought = page_at(drift, drift->own, to);
    if (shows(drift, drift->sought))
        return to;
    Point start = page_at(drift, drift->own, from), end = drift->sought;
    for (int i = 0; i < MOST_HALVINGS && may_cross(drift, start, end); i++) {
        double t = from + (to - from) / 2;
        drift->sought = page_at(drift, drift->own, t);
        if (shows(drift, drift->sought))
            return t;
        bool earlier = may_cross(drift, start, drift->sought);
        *(earlier ? &to : &from) = t;
        *(earlier ? &end : &start) = drift->sought;
    }
    return NAN;
}

/* Whether the other passes what the own one draws on its way from `from` to `to`, in that leg. */
static bool agrees(Drift *drift, const Leg *leg, double from, double to, Point *searched) {
    double t = seek(drift, clamp(from, drift->domain.low, drift->domain.high), to);
    if (isnan(t) || fabs(leg->to - leg->from) <= GRAINY * fabs(t) ||
        !(nearness(drift, t) < -drift->allowed) ||
        point_distance(drift->sought, *searched) < drift->allowed / 2)
        return true;
    *searched = drift->sought;
    return is_passed(drift, t, FEW_SEARCHED) || is_passed(drift, t, MOST_SEARCHED);
}

/* The last time after `agreed` at which they agree, along the legs from `first` on, taken `shift`
 * later; or infinite. */
static double follow_legs(Drift *drift, int way, size_t first, double shift, double agreed) {
    const Orbit *own = drift->own, *other = drift->other;
    size_t count = way > 0 ? own->legs.count - first : first + 1;
    Point searched = {NAN, NAN};
    for (size_t i = 0; i <= count; i++) {
        size_t k = i - (i == count);
        const Leg *leg = own->legs.items + (way > 0 ? first + k : first - k);
        double to = clamp(shift + (i < count ? leg->from + PLACE * (leg->to - leg->from) : leg->to),
                          drift->domain.low, drift->domain.high);
        if (other->endings[way > 0] == ENDING_SPENT && !interval_has(other->span, to))
            break;
        if ((to - agreed) * way <= 0)
            continue;
        if (!agrees(drift, leg, agreed, to, &searched))
            return agreed;
        agreed = to;
    }
    return way * HUGE_VAL;
}

/* The last time at which they agree, going from the start; or infinite. If the own one repeats
 * itself, its last round is held against the other too, and the gap that it leaves at each seam is
 * added up, since a slow spiral may seem closed to both. */
static double last_agreed(Drift *drift, int way) {
    const Orbit *own = drift->own;
    double start = drift->portrait->system->problem.start.t, period = own->periods[way > 0];
    if (!own->legs.count)
        return way * HUGE_VAL;
    double agreed = follow_legs(drift, way, orbit_find(own, start), 0, start),
           seam = way > 0 ? orbit_solved(own).high : orbit_solved(own).low,
           end = way > 0 ? drift->domain.high : drift->domain.low,
           rounds = floor(way * (end - seam) / period);
    if (isfinite(agreed) || period == 0 || rounds < 1)
        return agreed;
    double gap = point_distance(page_at(drift, own, seam),
                                page_at(drift, own, nextafter(seam, way * HUGE_VAL))),
           shift = way * rounds * period, from = seam - way * period;
    if (rounds * gap > drift->allowed)
        return seam;
    return isfinite(follow_legs(drift, way, orbit_find(own, from), shift, from + shift))
               ? seam
               : way * HUGE_VAL;
}

Interval drift_agreement(const Portrait *portrait, const Orbit *first, const Orbit *second,
                         const View *view, Interval domain, double allowed) {
    Interval agreed = INTERVAL_ALL;
    for (int turn = 0; turn < 2; turn++) {
        Drift drift = {
            portrait, turn ? second : first, turn ? first : second, view, domain, allowed, {0, 0},
            0};
        agreed = interval_meet(agreed, (Interval){last_agreed(&drift, -1), last_agreed(&drift, 1)});
    }
    return agreed;
}
