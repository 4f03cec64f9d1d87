/* The range is first searched for points at which the enclosure fails, however narrow it is.
 * Between them the integrand is smooth. A jump needs only the cut; a singular point is the end of a
 * tail. */
#include "quadrature/quadrature.h"

#include <float.h>

#include "quadrature/tail.h"

/* The error that is accepted, as a share of the integral's size. */
static const double TOLERABLE = 1e-4;

/* As a share of the range, what counts as zero: floats crowd there. */
static const double NOTHING = 1e-30;

/* Where floats fail on less than this share of the range, as beside the hole of 0 / 0, that counts
 * as one singular point. */
static const double SLIVER = 1e-7;

/* The ratio of the ends of a vast range. */
static const double VAST = 1e6;

/* A shorter range holds nothing. */
static const double SHORTEST = 1e-250;

/* The search may take this many enclosures, which finds about a thousand jumps. */
static const size_t MOST_SEARCHED = 100000;

typedef struct {
    double at;
    bool singular;
} PieceEnd;

typedef struct {
    Quadrature *q;
    Interval range;
    Fade fade;
    PieceEnd reached; /* everything before it is in `total` */
    Interval zone;    /* the latest trouble, which may still grow; or empty */
    Sum total;
} BreakSearch;

static void add_tail(BreakSearch *search, double origin, double start) {
    Sum tail = tail_sum(search->q, (Tail){origin, start, false, quadrature_cells});
    tail.faded = tail.value * fade_at(search->fade, origin);
    sum_add(&search->total, tail);
}

static void add_piece(BreakSearch *search, PieceEnd from, PieceEnd to) {
    double width = to.at - from.at, share = from.singular && to.singular ? 0.5 : 1;
    /* Too few floats for a tail. Cells leave out what lies within one float of the point. */
    if (!(from.singular || to.singular) || width <= 1e-11 * greater(fabs(from.at), fabs(to.at))) {
        sum_add(&search->total, quadrature_cells(search->q, from.at, to.at, search->fade));
        return;
    }
    if (from.singular)
        add_tail(search, from.at, share * width);
    if (to.singular)
        add_tail(search, to.at, -share * width);
}

/* Whether the integrand grows toward `edge` from the side of `away`. */
static bool grows_toward(const Quadrature *q, double edge, double away) {
    double near = fabs(q->f.at(q->f.context, edge));
    return !(near <= 1.05 * fabs(q->f.at(q->f.context, edge + away)) + DBL_MIN) && !isnan(near);
}

static bool is_singular(BreakSearch *search, Interval zone) {
    Jet jet;
    if (interval_has(zone, 0) || interval_width(zone) > 1e-12 * interval_most(zone))
        return true;
    if (quadrature_enclose(search->q, zone.low, zone.high, &jet) == ENCLOSED)
        return isinf(interval_most(jet.value));
    double away = 1000 * interval_width(zone);
    return (zone.low - away > search->range.low && grows_toward(search->q, zone.low, -away)) ||
           (zone.high + away < search->range.high && grows_toward(search->q, zone.high, away));
}

static void close_zone(BreakSearch *search) {
    Interval zone = search->zone, range = search->range;
    if (interval_is_empty(zone))
        return;
    bool singular = is_singular(search, zone);
    if (singular)
        zone = interval_of(zone.low <= range.low     ? range.low
                           : zone.high >= range.high ? range.high
                           : interval_has(zone, 0)   ? 0
                                                     : zone.low + interval_width(zone) / 2);
    add_piece(search, search->reached, (PieceEnd){lesser(zone.low, range.high), singular});
    search->reached = (PieceEnd){greater(zone.high, range.low), singular};
    search->zone = INTERVAL_NONE;
}

static void search_in(BreakSearch *search, double a, double b, int depth) {
    Quadrature *q = search->q;
    Jet jet;
    if (q->status || q->enclosures > MOST_SEARCHED)
        return;
    Enclosure outcome = quadrature_enclose(q, a, b, &jet);
    if (outcome == UNSUPPORTED || (outcome == ENCLOSED && (!jet.flags || jet_is_undefined(jet))))
        return;
    double middle = quadrature_split(a, b), width = b - a;
    double range = interval_width(search->range);
    bool opaque = depth % 4 == 3 && width > 1e-12 * fabs(middle) && quadrature_is_opaque(q, a, b);
    if (opaque && width > SLIVER * range)
        return;
    if (!opaque && middle > a && middle < b && greater(-a, b) > NOTHING * range) {
        if (a == 0 || b == 0) /* most trouble here is at zero itself */
            middle = (a + b) / 256;
        search_in(search, a, middle, depth + 1);
        search_in(search, middle, b, depth + 1);
        return;
    }
    if (a > search->zone.high + 64 * DBL_EPSILON * fabs(a) + (opaque ? width : 0))
        close_zone(search);
    search->zone = interval_hull(search->zone, (Interval){a, b});
}

/* Without enclosures only the ends can be known to be singular. */
static PieceEnd end_at(const Quadrature *q, double t) {
    return (PieceEnd){t, !q->f.enclose && !isfinite(q->f.at(q->f.context, t))};
}

static Sum over_finite(Quadrature *q, double a, double b, Fade fade) {
    BreakSearch search = {
        .q = q, .range = {a, b}, .fade = fade, .reached.at = a, .zone = INTERVAL_NONE};
    /* A little further, since the float for pi/2 falls short of the pole of tan. */
    search_in(&search, a - 2 * DBL_EPSILON * fabs(a), b + 2 * DBL_EPSILON * fabs(b), 0);
    close_zone(&search);
    if (search.reached.at == a && !search.reached.singular)
        search.reached = end_at(q, a);
    if (search.reached.at < b)
        add_piece(&search, search.reached, end_at(q, b));
    return search.total;
}

/* What counts as a single point depends on the range, so a vast one is taken a few decades at a
 * time. */
static Sum over_vast(Quadrature *q, double a, double b) {
    double far = greater(-a, b), near = greater(interval_least((Interval){a, b}), 1);
    if (far <= VAST * near)
        return over_finite(q, a, b, (Fade){0, 0});
    double cut = far / sqrt(VAST);
    Sum total = over_vast(q, greater(a, -cut), lesser(b, cut));
    if (a < -cut)
        sum_add(&total, over_finite(q, a, -cut, (Fade){0, 0}));
    if (b > cut)
        sum_add(&total, over_finite(q, cut, b, (Fade){0, 0}));
    return total;
}

static Sum over_any(Quadrature *q, double a, double b) {
    double low = isinf(a) ? lesser(2 * lesser(b, 0), -1) : a;
    double high = isinf(b) ? greater(2 * greater(a, 0), 1) : b;
    Sum total = over_vast(q, low, high);
    if (isinf(a))
        sum_add(&total, tail_sum(q, (Tail){0, low, true, over_finite}));
    if (isinf(b))
        sum_add(&total, tail_sum(q, (Tail){0, high, true, over_finite}));
    return total;
}

Integral quadrature(Integrand f, double a, double b) {
    if (isnan(a) || isnan(b))
        return (Integral){NAN, 0, 0, INTEGRAL_UNDEFINED};
    Quadrature q = {.f = f};
    Sum total = !(fabs(b - a) > SHORTEST) ? (Sum){0} : over_any(&q, lesser(a, b), greater(a, b));
    if (!q.status && !(total.error <= TOLERABLE * q.size + 1e-280 && isfinite(total.value)))
        q.status = INTEGRAL_DIVERGENT;
    return (Integral){q.status ? NAN
                      : a < b  ? total.value
                               : 0 - total.value,
                      total.error, q.size, q.status};
}
