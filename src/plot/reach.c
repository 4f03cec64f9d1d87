#include "plot/reach.h"

static const Interval DEFAULT_DOMAIN = {-5, 5}, DEFAULT_LOG_DOMAIN = {0.1, 10};

/* Beyond this, the default domain around an anchor grows with it, so that floats resolve it. */
static const double FAR = 1e9;

/* Beyond this, the width of a range would overflow. */
static const Interval LARGEST = {-1e300, 1e300};

bool reach_is_fixed(const Reach *reach) {
    return isfinite(reach->given.low) && isfinite(reach->given.high);
}

bool reach_read(const Plot *plot, int axis, double length, Reach *reach) {
    const AxisSpec *spec = plot->spec->axis + axis;
    double ends[2] = {-INFINITY, INFINITY};
    for (int end = 0; end < 2; end++) {
        if (!plot_coordinate(plot, axis, spec->range[end], NULL, ends + end))
            return false;
        if (spec->range[end].text &&
            !interval_has(spec->log ? (Interval){1e-300, LARGEST.high} : LARGEST, ends[end]))
            return diag_error(plot->diag, spec->range[end].place,
                              spec->log ? "a logarithmic axis needs a range above zero"
                                        : "a range must lie within the limit of 1e300");
    }
    *reach = (Reach){.spec = spec,
                     .tight = spec->tight,
                     .given = interval_between(ends[0], ends[1]),
                     .anchors = INTERVAL_NONE,
                     .reversed = ends[0] > ends[1] || spec->downward};
    reach->wish = (RangeWish){.data = INTERVAL_NONE,
                              .kept = INTERVAL_NONE,
                              .bounded = INTERVAL_NONE,
                              .log = spec->log,
                              .binary = spec->binary,
                              .wanted = steps_wanted(length, plot->font_size),
                              .pi = spec->tick_kind == TICKS_PI};
    if (reach_is_fixed(reach) &&
        interval_width(reach->given) <= greater(1e-12 * interval_most(reach->given), 1e-304))
        return diag_error(plot->diag, spec->range[0].place,
                          "the ends of the range are equal, or agree to 12 digits");
    return spec->log || plot_number(plot, spec->step, NULL, &reach->wish.step);
}

bool reach_join(const Plot *plot, Reach *reach, const Reach *other) {
    const AxisSpec *spec = other->spec;
    if (reach->wish.log != other->wish.log) {
        diag_error(
            plot->diag, (spec->log ? spec : reach->spec)->place,
            "a shared axis has one scale, but this one is log and another panel's is linear");
        return diag_hint(plot->diag, "give the scale at the top level, or do not share this axis");
    }
    Interval a = reach->given, b = other->given, both = interval_meet(a, b);
    bool differ =
        (isfinite(a.low) && isfinite(b.low) && a.low != b.low) ||
        (isfinite(a.high) && isfinite(b.high) && a.high != b.high) ||
        (reach_is_fixed(reach) && reach_is_fixed(other) && reach->reversed != other->reversed);
    if (differ || !(both.low < both.high)) {
        diag_error(plot->diag, spec->place,
                   "a shared axis has one range, but another panel gives a different one");
        return diag_hint(plot->diag, "give the range at the top level");
    }
    reach->given = both;
    reach->reversed |= other->reversed;
    reach->tight |= other->tight;
    reach->shared = true;
    if (reach->spec->tick_kind == TICKS_AUTO && spec->tick_kind != TICKS_AUTO &&
        spec->tick_kind != TICKS_NONE) {
        reach->spec = spec;
        reach->wish.pi = other->wish.pi;
        reach->wish.step = other->wish.step;
    }
    return true;
}

static void include_end(RangeWish *wish, int end, double value, EndKind kind) {
    double *bound = end ? &wish->data.high : &wish->data.low,
           beyond = end ? value - *bound : *bound - value;
    if (!isfinite(value) || (wish->log && value <= 0))
        return;
    if (kind != END_CUT)
        wish->kept = interval_with(wish->kept, value);
    if (beyond > 0 || (beyond == 0 && kind < wish->ends[end])) {
        *bound = clamp(value, wish->log ? 1e-300 : LARGEST.low, LARGEST.high);
        wish->ends[end] = kind;
    }
}

void reach_include(Reach *reach, double value, EndKind kind) {
    include_end(&reach->wish, 0, value, kind);
    include_end(&reach->wish, 1, value, kind);
}

void reach_include_datum(Reach *reach, double value, EndKind kind) {
    reach_include(reach, value, kind);
    if (!reach->wish.log || value > 0)
        reach->wish.bounded = interval_with(reach->wish.bounded, value);
}

void reach_include_extent(Reach *reach, const Extent *extent) {
    RangeWish *wish = &reach->wish;
    if (interval_is_empty(extent->whole))
        return;
    Interval whole = wish->log ? interval_map(exp, extent->whole) : extent->whole;
    include_end(wish, 0, greater(whole.low, wish->log ? 1e-300 : LARGEST.low),
                extent->cut[0] ? END_CUT : END_AIRY);
    include_end(wish, 1, lesser(whole.high, LARGEST.high), extent->cut[1] ? END_CUT : END_AIRY);
    if (!interval_is_empty(extent->kept))
        wish->kept =
            interval_hull(wish->kept, wish->log ? interval_map(exp, extent->kept) : extent->kept);
    if (!extent->cut[0] && !extent->cut[1])
        wish->bounded = interval_hull(wish->bounded, whole);
    wish->noise = greater(wish->noise, 8 * extent->noise * (wish->log ? whole.low : 1));
}

/* Widened to hold the anchors, or moved to them if it meets none. */
static Interval anchored_default(const Reach *reach) {
    Interval domain = reach->wish.log ? DEFAULT_LOG_DOMAIN : DEFAULT_DOMAIN,
             anchors = interval_meet(reach->anchors, reach->given);
    if (interval_is_empty(anchors))
        return domain;
    if (!interval_is_empty(interval_meet(anchors, domain)))
        return interval_hull(domain, anchors);
    if (reach->wish.log)
        return (Interval){anchors.low * domain.low, anchors.high * domain.high};
    return interval_add(anchors, interval_scale(domain, greater(interval_most(anchors) / FAR, 1)));
}

/* The default domain, moved to meet a given end. */
static void include_default(Reach *reach) {
    bool log = reach->wish.log;
    Interval domain = anchored_default(reach), given = reach->given;
    if (given.low >= domain.high)
        domain.high = log ? given.low * 100 : given.low + greater(10, given.low);
    if (given.high <= domain.low)
        domain.low = log ? given.high / 100 : given.high - greater(10, -given.high);
    reach->wish.data = domain;
    reach->wish.ends[0] = reach->wish.ends[1] = END_EXACT;
}

void reach_close_curves(Reach *reach) {
    reach->drawn = interval_width(reach->wish.data);
    if (interval_is_empty(interval_meet(reach->wish.data, reach->given)))
        include_default(reach);
}

/* Round numbers mean nothing among dates or named places. */
static Interval unrounded(const Reach *reach) {
    static const double AIR = 0.03, LONE_TIME = 3600;
    Interval range = reach->wish.data;
    double width = interval_width(range);
    for (int end = 0; end < 2; end++) {
        double *bound = end ? &range.high : &range.low, side = end ? 1 : -1;
        EndKind kind = reach->wish.ends[end];
        if (kind != END_EXACT && reach->spec->named)
            *bound = side * greater(ceil(side * *bound - 0.5) + 0.6, side * *bound);
        else if (width == 0 || kind >= END_AIRY)
            *bound += side * (width == 0 ? LONE_TIME : AIR * width);
    }
    return range;
}

void reach_settle(Reach *reach) {
    RangeWish *wish = &reach->wish;
    for (int end = 0; end < 2; end++) {
        double given = end ? reach->given.high : reach->given.low;
        if (isfinite(given))
            *(end ? &wish->data.high : &wish->data.low) = given;
        if (isfinite(given) || reach->tight)
            wish->ends[end] = END_EXACT;
    }
    reach->range = reach_is_fixed(reach) ? reach->given
                   : reach->spec->time == 1 || reach->spec->named
                       ? unrounded(reach)
                       : range_choose(*wish, &reach->step);
    reach->settled = true;
}
