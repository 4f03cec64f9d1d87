#include "ode/laps.h"

#include <float.h>

/* A round has several laps, in which a cycle that repels would show it. */
enum { FEWEST_PASSES = 8, FIRST_MARK = 32, HALVINGS = 56 };

/* Fewer rounds are as soon solved. More would build up too much of the error of one. */
static const double FEWEST_ROUNDS = 4, MOST_ROUNDS = 1000;

static void leave_mark(Laps *laps, const Orbit *orbit, const Phase *now) {
    double fastest = 0;
    for (size_t i = 0; i < orbit->count; i++) {
        double width = interval_width(laps->ranges[i]);
        if (fabs(now->slopes[i]) > fastest * width && width > 0) {
            fastest = fabs(now->slopes[i]) / width;
            laps->gate = i;
        }
        laps->ranges[i] = interval_of(now->y[i]);
    }
    laps->mark = *now;
    laps->steps = orbit->legs.count;
    laps->passes = 0;
}

static double miss_at(const Quintic *quintic, double share, double value) {
    return quintic->base - value + quintic_rise(quintic, share, NULL);
}

/* The share of the latest step at which it passes the gate as the mark did; or NaN. */
static double find_pass(const Laps *laps, const Quintic *quintic, double way) {
    double level = laps->mark.y[laps->gate],
           side = copysign(1, way * laps->mark.slopes[laps->gate]);
    Interval shares = {0, 1};
    if (!(side * miss_at(quintic, 0, level) < 0 && side * miss_at(quintic, 1, level) >= 0))
        return NAN;
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (shares.low + shares.high) / 2;
        *(side * miss_at(quintic, middle, level) < 0 ? &shares.low : &shares.high) = middle;
    }
    return shares.high;
}

double laps_period(Laps *laps, const Orbit *orbit, const Phase *now, double end, double error) {
    for (size_t i = 0; i < orbit->count; i++)
        laps->ranges[i] = interval_with(laps->ranges[i], now->y[i]);
    if (orbit->legs.count >= 2 * laps->steps + FIRST_MARK)
        leave_mark(laps, orbit, now);
    if (!laps->steps || laps->steps == orbit->legs.count)
        return 0;
    Leg leg = ARRAY_LAST(orbit->legs);
    const Quintic *quintics = ARRAY_END(orbit->quintics) - orbit->count;
    double share = find_pass(laps, quintics + laps->gate, leg.to - leg.from);
    if (isnan(share) || ++laps->passes < FEWEST_PASSES)
        return 0;
    for (size_t i = 0; i < orbit->count; i++)
        if (!(fabs(miss_at(quintics + i, share, laps->mark.y[i])) <=
              error * interval_width(laps->ranges[i]) + 4 * DBL_EPSILON * fabs(now->y[i])))
            return 0;
    double period = fabs(leg.from - laps->mark.t + share * (leg.to - leg.from)),
           rounds = fabs(end - now->t) / period;
    return rounds >= FEWEST_ROUNDS && rounds <= MOST_ROUNDS ? period : 0;
}
