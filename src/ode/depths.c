#include "ode/depths.h"

/* Lifted unknowns are kept between these, by moves of so many binary places. */
static const Interval KEPT = {1e-240, 1e-180};
enum { LIFT = 100 };

/* Of a slope, or of an unknown over the whole span: a smaller change is none. */
static const double UNFELT = 1e-13;

/* Whether the equations hold as well with these unknowns lifted once more. */
static bool is_liftable(const March *march, UnknownSet group) {
    size_t count = march->equations->count;
    Phase here = march->now, lifted = march->now;
    for (size_t i = 0; i < count; i++)
        lifted.y[i] = ldexp(here.y[i], unknowns_have(group, i) ? LIFT : 0);
    if (!equations_at(march->equations, &here) || !equations_at(march->equations, &lifted))
        return false;
    for (size_t i = 0; i < count; i++) {
        double slope = ldexp(lifted.slopes[i], unknowns_have(group, i) ? -LIFT : 0);
        if (fabs(slope - here.slopes[i]) > UNFELT * (fabs(slope) + fabs(here.y[i]) / march->span))
            return false;
    }
    return true;
}

static void lift(March *march, UnknownSet group, int places) {
    for (size_t i = 0; i < march->equations->count; i++)
        if (unknowns_have(group, i)) {
            march->depths[i] += places;
            march->now.y[i] = ldexp(march->now.y[i], places);
            march->now.carry[i] = 0;
        }
    equations_at(march->equations, &march->now);
    march->smooth = 0;
}

/* Those at that depth whose size is at most `most`. `largest` gets theirs. */
static UnknownSet group_at(const March *march, int depth, double most, double *largest) {
    UnknownSet group = 0;
    *largest = 0;
    for (size_t i = 0; i < march->equations->count; i++)
        if (march->depths[i] == depth && fabs(march->now.y[i]) <= most) {
            group |= unknowns_one(i);
            *largest = greater(fabs(march->now.y[i]), *largest);
        }
    return group;
}

static void adjust(March *march, size_t unknown) {
    int depth = march->depths[unknown];
    double largest = 0, own = fabs(march->now.y[unknown]);
    UnknownSet group = group_at(march, depth, depth ? INFINITY : KEPT.high, &largest);
    if (depth && !is_liftable(march, group))
        lift(march, group, -depth);
    else if (depth && own > KEPT.high)
        lift(march, is_liftable(march, unknowns_one(unknown)) ? unknowns_one(unknown) : group,
             -LIFT);
    else if (own == 0 || own > KEPT.low || !unknowns_have(march->returning, unknown))
        return;
    else if (is_liftable(march, unknowns_one(unknown)))
        lift(march, unknowns_one(unknown), LIFT);
    else if (largest < ldexp(KEPT.high, -LIFT) && is_liftable(march, group))
        lift(march, group, LIFT);
}

void depths_adjust(March *march) {
    for (size_t i = 0; i < march->equations->count && march->returning; i++)
        adjust(march, i);
}
