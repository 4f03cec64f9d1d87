#include "solve/unwrap.h"

#include "solve/profile.h"

/* As a share of the period: rounding does not decide a jump of one half, nor leave part of one. */
static const double ROUNDING = 1e-6;

/* The least steps on either side of a jump that count as its zone. */
enum { ZONE_STEPS = 4096 };

/* The multiple of the period that is taken from a jump. */
static double whole_turns(double jump, double period) {
    return period * copysign(ceil(fabs(jump / period) - 0.5 - ROUNDING), jump);
}

static void add_wrap(Pool *pool, const Signal *signal, SignalValue before, SignalValue after,
                     Unwrapping *unwrapping) {
    double jump = after.value - before.value, period = unwrapping->period;
    double turns = whole_turns(jump, period), spare = ZONE_STEPS * signal_step(signal, after.t);
    /* Beside a pole, a value says nothing of the turn that it is on. */
    double drift = fabs(signal_at(signal, before.t - spare) - before.value) +
                   fabs(signal_at(signal, after.t + spare) - after.value);
    if (turns == 0 || drift > period / 4)
        return;
    double offset = unwrapping->wraps.count ? ARRAY_LAST(unwrapping->wraps).offset : 0;
    bool vanishes = fabs(jump - turns) < ROUNDING * period + drift && after.t - before.t < spare;
    ARRAY_PUSH(pool, unwrapping->wraps,
               (Wrap){{before.t - spare, after.t + spare},
                      vanishes ? before.value + offset : NAN,
                      after.t,
                      offset - turns});
}

Unwrapping unwrap_graph(Pool *pool, const Function *graph, double period) {
    Search search = search_start(pool);
    Subject subject = subject_of(&search, graph);
    Height height = {&subject, NULL, 1 - graph->along, 0};
    Signal signal = signal_of_height(&height);
    Profile stops = profile_take(&signal, WANT_PIECES);
    Unwrapping unwrapping = {period, .doubted = search.found.doubted[graph->along]};
    for (size_t i = 1; i < stops.count; i++)
        if (!stops.items[i].joined)
            add_wrap(pool, &signal, stops.items[i - 1].reading, stops.items[i].reading,
                     &unwrapping);
    ARRAY_RELEASE(pool, stops);
    return unwrapping;
}

/* How many jumps lie at or before t. */
static size_t wraps_until(const Unwrapping *unwrapping, double t) {
    size_t low = 0, high = unwrapping->wraps.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (unwrapping->wraps.items[middle].t <= t)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

double unwrap_value(const Unwrapping *unwrapping, double t, double value) {
    const Wrap *wraps = unwrapping->wraps.items;
    size_t passed = wraps_until(unwrapping, t);
    for (size_t i = passed - (passed > 0); i <= passed && i < unwrapping->wraps.count; i++)
        if (interval_has(wraps[i].zone, t) && !isnan(wraps[i].level))
            return value - whole_turns(value - wraps[i].level, unwrapping->period);
    return passed ? value + wraps[passed - 1].offset : value;
}

Jet unwrap_jet(const Unwrapping *unwrapping, Interval t, Jet value) {
    const Wrap *wraps = unwrapping->wraps.items;
    size_t first = wraps_until(unwrapping, t.low), last = wraps_until(unwrapping, t.high);
    if (!unwrapping->wraps.count || jet_is_undefined(value))
        return value;
    if (!value.flags) { /* it is continuous, and so is the unwrapped one, unless a jump is missed */
        double middle = value.value.low / 2 + value.value.high / 2;
        if (first == last)
            return jet_affine(value, 1, unwrap_value(unwrapping, t.low, middle) - middle);
    }
    Interval offsets = INTERVAL_NONE;
    for (size_t i = first; i <= last; i++)
        offsets = interval_with(offsets, i ? wraps[i - 1].offset : 0);
    return jet_rough(interval_add(value.value, offsets),
                     value.flags | (first < last ? JET_BROKEN : 0));
}

void unwrap_points(Points points, double period) {
    double before = NAN;
    for (Point *point = points.items; point < ARRAY_END(points); point++) {
        if (!point_is_finite(*point))
            continue;
        point->y -= isnan(before) ? 0 : whole_turns(point->y - before, period);
        before = point->y;
    }
}
