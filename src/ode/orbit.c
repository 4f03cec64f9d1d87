#include "ode/orbit.h"

#include <float.h>
#include <string.h>

/* Over more than these an enclosure would cost much and prove little. */
enum { MOST_LEGS = 24 };

Quintic quintic_line(double base, double rise) {
    return quintic_of_powers(base, (double[QUINTIC]){rise});
}

Quintic quintic_of_powers(double base, const double powers[QUINTIC]) {
    static const double binomials[QUINTIC] = {5, 10, 10, 5, 1};
    Quintic quintic = {.base = base};
    for (int i = 0; i < QUINTIC; i++)
        quintic.rise[i + 1] = powers[i] / binomials[i];
    for (int round = 1; round <= QUINTIC; round++)
        for (int i = QUINTIC; i >= round; i--)
            quintic.rise[i] += quintic.rise[i - 1];
    return quintic;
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

bool orbit_at(const Orbit *orbit, double t, size_t first, size_t count, double *y) {
    if (!orbit->legs.count || !interval_has(orbit->span, t))
        return false;
    size_t index = orbit_find(orbit, t);
    const Quintic *quintics = orbit->quintics.items + index * orbit->count + first;
    double s = share_of(orbit->legs.items + index, t);
    for (size_t i = 0; i < count; i++)
        y[i] = quintics[i].base + quintic_rise(quintics + i, s, NULL);
    return true;
}

/* One unknown over the legs from `low` to `high`. */
static Jet enclose_unknown(const Orbit *orbit, Jet t, size_t unknown, size_t low, size_t high) {
    Jet all = {INTERVAL_NONE, INTERVAL_NONE, INTERVAL_NONE, 0, 0};
    for (size_t index = low; index <= high; index++) {
        const Leg *leg = orbit->legs.items + index;
        const Quintic *quintic = orbit->quintics.items + index * orbit->count + unknown;
        Interval part = interval_between(share_of(leg, t.value.low), share_of(leg, t.value.high));
        Jet own = quintic_enclose(quintic, part.low, part.high);
        double rate = 1 / (leg->to - leg->from);
        own.bend = leg->straight && low < high
                       ? INTERVAL_ALL
                       : interval_scale(interval_scale(own.bend, rate), rate);
        all.value = interval_hull(all.value, own.value);
        all.slope = interval_hull(all.slope, interval_scale(own.slope, rate));
        all.bend = interval_hull(all.bend, own.bend);
        all.noise = greater(all.noise, own.noise + quintic->error);
    }
    Jet jet = jet_compose(t, all.value, all.slope, all.bend);
    jet.noise += all.noise;
    return jet;
}

Enclosure orbit_enclose(const Orbit *orbit, Jet t, size_t first, size_t count, Jet *y) {
    if (!orbit->legs.count || interval_is_empty(interval_meet(t.value, orbit->span))) {
        for (size_t i = 0; i < count; i++)
            y[i] = jet_constant(NAN);
        return ENCLOSED;
    }
    size_t low = orbit_find(orbit, t.value.low), high = orbit_find(orbit, t.value.high);
    bool beyond[2] = {orbit->span.low > t.value.low, t.value.high > orbit->span.high};
    if ((beyond[0] && !orbit->upright[0]) || (beyond[1] && !orbit->upright[1]) ||
        high - low > MOST_LEGS)
        return UNDECIDED;
    for (size_t i = 0; i < count; i++) {
        y[i] = enclose_unknown(orbit, t, first + i, low, high);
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
