#include "curves/outlook.h"

/* A change by less than this share of a graph's height is hardly seen. */
static const double UNMOVED = 0.01;

/* A logarithmic axis spans at least this factor. */
static const double LEAST_DECADES = 1000;

/* A past that is this many times as high as the future would flatten it. */
static const double DWARFING = 1000;

/* Solutions agree within this share of their extent, and one has run off at so many times it. */
static const double ROUGHLY = 1e-3, ASTRAY = 4;

static double level_at(const Portrait *portrait, const Orbit *orbit, double t, int axis,
                       bool logarithmic) {
    double value = point_get(portrait_at(portrait, orbit, t), axis);
    return logarithmic ? log(value) : value;
}

double outlook_onset(const Portrait *portrait, const Orbit *orbit, double end, bool log) {
    log = log && portrait_at(portrait, orbit, 0).y > 0;
    double first = level_at(portrait, orbit, 0, 1, log), height = 0, onset = end;
    if (!isfinite(first))
        return NAN;
    for (size_t i = 0; i < orbit->legs.count; i++) {
        double t = lesser(orbit->legs.items[i].to, end),
               change = fabs(level_at(portrait, orbit, t, 1, log) - first);
        if (t > 0 && isfinite(change))
            height = greater(change, height);
    }
    for (size_t i = 0; i < orbit->legs.count && onset == end; i++) {
        double t = orbit->legs.items[i].to;
        if (t > 0 && fabs(level_at(portrait, orbit, t, 1, log) - first) > UNMOVED * height)
            onset = lesser(t, end);
    }
    onset = pow(10, floor(log10(lesser(onset, end / LEAST_DECADES))));
    while (onset > 1e-30 * end &&
           fabs(level_at(portrait, orbit, onset, 1, log) - first) > UNMOVED * height)
        onset = pow(10, round(log10(onset)) - 1);
    return onset;
}

bool outlook_is_dwarfed_by_past(const Portrait *portrait, const Orbit *orbit, Interval domain) {
    double start = portrait->system->problem.start.t;
    if (!(domain.low < start && start < domain.high))
        return false;
    Interval heights[2] = {INTERVAL_NONE, INTERVAL_NONE};
    for (size_t i = 0; i < orbit->legs.count; i++) {
        const Leg *leg = orbit->legs.items + i;
        double y = portrait_at(portrait, orbit, leg->from).y;
        bool later = leg->to > start;
        if (isfinite(y) && interval_has(domain, leg->from))
            heights[later] = interval_with(heights[later], y);
    }
    return orbit->endings[0] != ENDING_SINGULAR && interval_width(heights[1]) > 0 &&
           interval_width(heights[0]) > DWARFING * interval_width(heights[1]);
}

/* One coordinate of two solutions, on one side of their start. */
typedef struct {
    const Portrait *portrait;
    const Orbit *finer, *coarser;
    Interval domain;
    int axis, way;
    bool log;
} Comparison;

/* Goes from the start, and widens `agreed` by the levels on which the two agree. Gives the last
 * time of that before the finer leaves `bounds`; infinite if it never does. */
static double follow(const Comparison *pair, Interval bounds, Interval *agreed) {
    const Orbit *finer = pair->finer;
    double start = pair->portrait->system->problem.start.t, last = start;
    size_t first = orbit_find(finer, start),
           count = pair->way > 0 ? finer->legs.count - first : first + 1;
    for (size_t i = 0; i < count; i++) {
        double t = finer->legs.items[pair->way > 0 ? first + i : first - i].to;
        t = clamp(t, pair->domain.low, pair->domain.high);
        double level = level_at(pair->portrait, finer, t, pair->axis, pair->log);
        if ((t - start) * pair->way <= 0 || !isfinite(level))
            continue;
        if (!interval_has(bounds, level))
            return last;
        Interval wider = interval_with(*agreed, level);
        double gap =
            fabs(level - level_at(pair->portrait, pair->coarser, t, pair->axis, pair->log));
        if (interval_has(finer->sound, t) &&
            gap <= ROUGHLY * greater(interval_width(wider), ROUGHLY * fabs(level))) {
            *agreed = wider;
            last = t;
        }
    }
    return pair->way * HUGE_VAL;
}

Interval outlook_credible(const Portrait *portrait, const Orbit *finer, const Orbit *coarser,
                          Interval domain, const bool logs[2]) {
    Interval exists = interval_meet(finer->span, domain), credible = domain;
    for (int axis = 0; axis < 2 && finer->legs.count; axis++) {
        Comparison pair = {portrait, finer, coarser, domain, axis, 0, logs[axis]};
        Interval agreed = INTERVAL_NONE;
        for (pair.way = -1; pair.way <= 1; pair.way += 2)
            follow(&pair, INTERVAL_ALL, &agreed);
        double room = ASTRAY * interval_width(agreed);
        for (pair.way = -1; pair.way <= 1 && room > 0; pair.way += 2) {
            Interval again = INTERVAL_NONE;
            double last = follow(&pair, (Interval){agreed.low - room, agreed.high + room}, &again),
                   rest = pair.way > 0 ? exists.high - last : last - exists.low;
            if (rest > ROUGHLY * interval_width(exists)) /* close to a pole they always part */
                credible = interval_meet(credible, pair.way > 0 ? (Interval){-INFINITY, last}
                                                                : (Interval){last, INFINITY});
        }
    }
    return credible.low < credible.high ? credible : domain;
}

Interval outlook_first_rounds(const Portrait *portrait, const Orbit *orbit, Interval domain) {
    const double *periods = orbit->periods;
    if (!portrait->timeless || !orbit->legs.count)
        return domain;
    Interval solved = orbit_solved(orbit);
    double high = greater(solved.high, domain.low + periods[1]);
    if (periods[1] > 0 && domain.high > high)
        domain.high = high + fmod(domain.high - high, periods[1]);
    double low = lesser(solved.low, domain.high - periods[0]);
    if (periods[0] > 0 && domain.low < low)
        domain.low = low - fmod(low - domain.low, periods[0]);
    return domain;
}
