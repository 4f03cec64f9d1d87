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
               (Wrap){{before.t, after.t},
                      {before.t - spare, after.t + spare},
                      vanishes ? before.value + offset : NAN,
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
    return ARRAY_RANK(unwrapping->wraps, between.high, nextafter(t, INFINITY));
}

double unwrap_value(const Unwrapping *unwrapping, double t, double value) {
    const Wrap *wraps = unwrapping->wraps.items;
    size_t passed = wraps_until(unwrapping, t);
    for (size_t i = passed - (passed > 0); i <= passed && i < unwrapping->wraps.count; i++)
        if (interval_has(wraps[i].zone, t) && !isnan(wraps[i].level))
            return value - whole_turns(value - wraps[i].level, unwrapping->period);
    return passed ? value + wraps[passed - 1].offset : value;
}

/* The unwrapped graph on one side of a jump, in the parameter of the whole stretch. */
static bool enclose_side(const Unwrapping *unwrapping, WrappedGraph graph, Interval whole,
                         Interval side, Jet *value) {
    Probe measure = {.function = &(Function){.domain = whole, .geometric = graph.geometric}};
    double share = probe_share(&measure, side.low, side.high);
    if (!(share > 0) ||
        unwrap_enclose(unwrapping, graph, jet_variable(side.low, side.high, graph.geometric),
                       value) != ENCLOSED)
        return false;
    value->slope = interval_scale(value->slope, 1 / share);
    return !value->flags && !jet_is_undefined(*value);
}

/* Across a jump that vanishes, it is continuous and has the slopes of both sides. */
static bool enclose_across(const Unwrapping *unwrapping, WrappedGraph graph, const Wrap *wrap,
                           Interval t, Jet *value) {
    Jet sides[2];
    if (isnan(wrap->level) ||
        !enclose_side(unwrapping, graph, t, (Interval){t.low, wrap->between.low}, sides) ||
        !enclose_side(unwrapping, graph, t, (Interval){wrap->between.high, t.high}, sides + 1))
        return false;
    *value = jet_rough(interval_hull(sides[0].value, sides[1].value), 0);
    value->slope = interval_hull(sides[0].slope, sides[1].slope);
    return true;
}

Enclosure unwrap_enclose(const Unwrapping *unwrapping, WrappedGraph graph, Jet t, Jet *value) {
    const Wrap *wraps = unwrapping->wraps.items;
    size_t first = wraps_until(unwrapping, t.value.low),
           last = wraps_until(unwrapping, t.value.high);
    if (last == first + 1 && enclose_across(unwrapping, graph, wraps + first, t.value, value))
        return ENCLOSED;
    Enclosure outcome = graph.enclose(graph.context, t, value);
    if (outcome != ENCLOSED || !unwrapping->wraps.count || jet_is_undefined(*value))
        return outcome;
    if (first == last && !value->flags) {
        double middle = value->value.low / 2 + value->value.high / 2;
        *value = jet_affine(*value, 1, unwrap_value(unwrapping, t.value.low, middle) - middle);
        return ENCLOSED;
    }
    Interval offsets = INTERVAL_NONE;
    for (size_t i = first; i <= last; i++)
        offsets = interval_with(offsets, i ? wraps[i - 1].offset : 0);
    *value = jet_rough(interval_add(value->value, offsets),
                       value->flags | (first < last ? JET_BROKEN : 0));
    return ENCLOSED;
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
