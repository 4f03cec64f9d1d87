#include "ode/orbit.h"

#include <float.h>
#include <string.h>

/* Over more than these an enclosure would cost much and prove little. */
enum { MOST_LEGS = 24 };

Quintic quintic_line(double base, double rise) {
    Quintic quintic = {.base = base};
    for (int i = 1; i <= QUINTIC; i++)
        quintic.rise[i] = (double)i / QUINTIC * rise;
    return quintic;
}

void quintic_scale(Quintic *quintic, int places) {
    quintic->base = ldexp(quintic->base, places);
    quintic->error = ldexp(quintic->error, places);
    for (int i = 1; i <= QUINTIC; i++)
        quintic->rise[i] = ldexp(quintic->rise[i], places);
}

double quintic_rise(const Quintic *quintic, double s, double *slope) {
    double b[QUINTIC + 1];
    memcpy(b, quintic->rise, sizeof b);
    for (int degree = QUINTIC; degree > 1; degree--)
        for (int i = 0; i < degree; i++)
            b[i] += s * (b[i + 1] - b[i]);
    if (slope)
        *slope = QUINTIC * (b[1] - b[0]);
    return b[0] + s * (b[1] - b[0]);
}

/* The hull of a polynomial's Bernstein coefficients over part of its interval. */
static Interval hull_between(const double *coefficients, int degree, double low, double high) {
    double b[QUINTIC + 1];
    memcpy(b, coefficients, (size_t)(degree + 1) * sizeof *b);
    for (int round = 1; round <= degree && high < 1; round++)
        for (int i = degree; i >= round; i--)
            b[i] = b[i - 1] + high * (b[i] - b[i - 1]);
    for (int round = degree; round > 0 && low > 0; round--)
        for (int i = 0; i < round; i++)
            b[i] += low / high * (b[i + 1] - b[i]);
    Interval hull = interval_of(b[0]);
    for (int i = 1; i <= degree; i++)
        hull = interval_with(hull, b[i]);
    return hull;
}

Jet quintic_enclose(const Quintic *quintic, double low, double high) {
    double b[QUINTIC + 1];
    Interval hulls[3];
    memcpy(b, quintic->rise, sizeof b);
    for (int degree = QUINTIC; degree > QUINTIC - 3; degree--) {
        Interval hull = hull_between(b, degree, low, high);
        hulls[QUINTIC - degree] = low == high ? interval_of(hull.low) : hull;
        for (int i = 0; i < degree; i++)
            b[i] = degree * (b[i + 1] - b[i]);
    }
    Interval value = interval_add(interval_of(quintic->base), hulls[0]);
    return (Jet){value, hulls[1], hulls[2], DBL_EPSILON * interval_most(value), 0};
}

Interval orbit_solved(const Orbit *orbit) {
    Leg first = orbit->legs.items[0], last = ARRAY_LAST(orbit->legs);
    return (Interval){lesser(first.from, first.to), greater(last.from, last.to)};
}

double orbit_shift(const Orbit *orbit, double t) {
    const double *periods = orbit->periods;
    Interval solved = orbit_solved(orbit);
    if (t > solved.high && periods[1] > 0)
        return periods[1] * ceil((t - solved.high) / periods[1]);
    return t < solved.low && periods[0] > 0 ? periods[0] * floor((t - solved.low) / periods[0]) : 0;
}

size_t orbit_find(const Orbit *orbit, double t) {
    size_t low = 0, high = orbit->legs.count - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        const Leg *leg = orbit->legs.items + middle;
        if (t < greater(leg->from, leg->to))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static double share_of(const Leg *leg, double t) {
    return clamp((t - leg->from) / (leg->to - leg->from), 0, 1);
}

bool orbit_at(const Orbit *orbit, double t, UnknownSet wanted, double *y) {
    if (!orbit->legs.count || !interval_has(orbit->span, t))
        return false;
    t -= orbit_shift(orbit, t);
    size_t index = orbit_find(orbit, t);
    const Quintic *quintics = orbit->quintics.items + index * orbit->count;
    double s = share_of(orbit->legs.items + index, t);
    for (wanted &= unknowns_below(orbit->count); wanted; wanted &= wanted - 1) {
        size_t i = unknowns_first(wanted);
        y[i] = quintics[i].base + quintic_rise(quintics + i, s, NULL);
    }
    return true;
}

/* Widens `all` by an unknown and its derivatives by the time. False across very many legs. */
static bool add_stretch(const Orbit *orbit, Interval times, size_t unknown, Jet *all) {
    size_t low = orbit_find(orbit, times.low), high = orbit_find(orbit, times.high);
    if (high - low > MOST_LEGS)
        return false;
    for (size_t index = low; index <= high; index++) {
        const Leg *leg = orbit->legs.items + index;
        const Quintic *quintic = orbit->quintics.items + index * orbit->count + unknown;
        Interval part = interval_between(share_of(leg, times.low), share_of(leg, times.high));
        Jet own = quintic_enclose(quintic, part.low, part.high);
        double rate = 1 / (leg->to - leg->from);
        own.bend = leg->straight && low < high
                       ? INTERVAL_ALL
                       : interval_scale(interval_scale(own.bend, rate), rate);
        all->value = interval_hull(all->value, own.value);
        all->slope = interval_hull(all->slope, interval_scale(own.slope, rate));
        all->bend = interval_hull(all->bend, own.bend);
        all->noise = greater(all->noise, own.noise + quintic->error);
    }
    return true;
}

/* Where in the legs these times lie: in one stretch, in two across a seam, or (0) in more. */
static size_t fold(const Orbit *orbit, Interval times, Interval stretches[2]) {
    double shifts[2] = {orbit_shift(orbit, times.low), orbit_shift(orbit, times.high)};
    stretches[0] = stretches[1] = (Interval){times.low - shifts[0], times.high - shifts[1]};
    if (shifts[0] == shifts[1])
        return 1;
    bool above = shifts[1] > 0;
    double period = orbit->periods[above];
    Interval solved = orbit_solved(orbit);
    stretches[0].high = above ? solved.high : solved.low + period;
    stretches[1].low = above ? solved.high - period : solved.low;
    stretches[0].low = lesser(stretches[0].low, stretches[0].high);
    stretches[1].high = greater(stretches[1].high, stretches[1].low);
    return shifts[1] - shifts[0] < 1.5 * period ? 2 : 0;
}

Enclosure orbit_enclose(const Orbit *orbit, Jet t, UnknownSet wanted, Jet *y) {
    if (!orbit->legs.count || interval_is_empty(interval_meet(t.value, orbit->span))) {
        for (size_t i = 0; i < orbit->count; i++)
            y[i] = jet_constant(NAN);
        return ENCLOSED;
    }
    Interval stretches[2];
    size_t parts = fold(orbit, t.value, stretches);
    bool beyond[2] = {orbit->span.low > t.value.low, t.value.high > orbit->span.high};
    if ((beyond[0] && !orbit->upright[0]) || (beyond[1] && !orbit->upright[1]) || !parts)
        return UNDECIDED;
    for (size_t i = 0; i < orbit->count; i++) {
        if (!unknowns_have(wanted, i))
            continue;
        Jet all = {INTERVAL_NONE, INTERVAL_NONE, INTERVAL_NONE, 0, 0};
        for (size_t part = 0; part < parts; part++)
            if (!add_stretch(orbit, stretches[part], i, &all))
                return UNDECIDED;
        y[i] = jet_compose(t, all.value, all.slope, all.bend);
        y[i].noise += all.noise;
        if (beyond[0] || beyond[1]) { /* as a root at the edge of its domain */
            y[i].flags |= JET_PARTIAL;
            y[i].value = interval_add(y[i].value, (Interval){-y[i].noise, y[i].noise});
            y[i].slope = y[i].bend = INTERVAL_ALL;
        }
    }
    return ENCLOSED;
}

void orbit_release(Pool *pool, Orbit *orbit) {
    ARRAY_RELEASE(pool, orbit->legs);
    ARRAY_RELEASE(pool, orbit->quintics);
}
