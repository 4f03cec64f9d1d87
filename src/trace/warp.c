#include "trace/warp.h"

#include "math/solve.h"

/* The curve is looked at from 1e-15 to 1e15 beyond the origin. */
enum { DECADES = 15, LOOKS_IN_DECADE = 4, LOOKS = 2 * DECADES * LOOKS_IN_DECADE };

/* In radians: a curve that has turned so far has bent. One that turns less than the second is
 * straight. */
static const double BENT = 0.8, STRAIGHT = 0.01;

/* A step below this share of a point's coordinates has a direction that rounding decides. */
static const double LEAST_STEP = 1e-9;

static double distance_of_look(int look) {
    return pow(10, (double)look / LOOKS_IN_DECADE - DECADES);
}

Warp warp_choose(Point (*at)(void *context, double t), void *context, Interval domain) {
    double origin = isfinite(domain.low) ? domain.low : isfinite(domain.high) ? domain.high : 0;
    double way = isinf(domain.high) ? 1 : -1, turned[LOOKS] = {0};
    Point before = {NAN, NAN}, heading = {0, 0};
    int last = 0;
    while (++last < LOOKS && turned[last - 1] < BENT) {
        Point here = at(context, origin + way * distance_of_look(last));
        Point step = point_unit(point_sub(here, before));
        bool moves = point_distance(here, before) > LEAST_STEP * point_length(here);
        turned[last] = turned[last - 1];
        if (moves && point_is_finite(step)) {
            turned[last] += point_is_zero(heading) ? 0 : direction_turn(heading, step);
            heading = step;
        }
        before = here;
    }
    double whole = turned[last - 1];
    int half = 0;
    while (turned[half] < whole / 2)
        half++;
    return (Warp){
        origin, greater(whole > STRAIGHT ? distance_of_look(half) : 1, LEAST_STEP * fabs(origin))};
}

/* 1 - u^8, to its last digit. */
static double room_at(double u) {
    return (1 - u) * (1 + u) * (1 + u * u) * (1 + u * u * u * u);
}

double warp_out(Warp warp, double u) {
    double room = room_at(u);
    return warp.scale == 0 ? u : warp.origin + warp.scale * u / (room * room);
}

Interval warp_out_interval(Warp warp, Interval u) {
    return interval_is_empty(u) ? u : (Interval){warp_out(warp, u.low), warp_out(warp, u.high)};
}

/* The first derivative rises with |u|, and the second with u. */
static double unit_slope(double u) {
    return (1 + 15 * pow(u, 8)) / pow(room_at(u), 3);
}

static double unit_bend(double u) {
    return 48 * pow(u, 7) * (3 + 5 * pow(u, 8)) / pow(room_at(u), 4);
}

Jet warp_out_jet(Warp warp, Jet u) {
    if (warp.scale == 0)
        return u;
    Interval within = interval_meet(u.value, (Interval){-1, 1});
    if (!(interval_least(within) < 1))
        return jet_constant(NAN);
    if (interval_most(within) == 1)
        return jet_rough(warp_out_interval(warp, within), JET_PARTIAL | JET_BROKEN);
    Interval slope = {unit_slope(interval_least(within)), unit_slope(interval_most(within))};
    return jet_compose(u, warp_out_interval(warp, within), interval_scale(slope, warp.scale),
                       interval_scale(interval_map(unit_bend, within), warp.scale));
}

/* Changes sign where u / (1 - u^8)^2 passes the given value, and has no pole. */
static double beyond(void *context, double u) {
    const double *value = context;
    double room = room_at(u);
    return u - *value * room * room;
}

double warp_in(Warp warp, double t) {
    if (warp.scale == 0)
        return t;
    double value = (t - warp.origin) / warp.scale, end = copysign(1, value);
    return isinf(value) ? end : solve_root((Scalar){beyond, &value}, 0, end);
}

Interval warp_in_interval(Warp warp, Interval t) {
    return (Interval){warp_in(warp, t.low), warp_in(warp, t.high)};
}
