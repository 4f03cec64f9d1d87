#include "plot/level.h"

/* Of the height: the least that the curves must keep, and the air beyond their extrema. */
static const double LEAST_FILL = 0.5, AIR = 0.02;

/* What a simple step, level zeros and the step that a range was made for are worth, against filling
 * the whole height. */
static const double SIMPLICITY_WORTH = 0.12, ZEROS_WORTH = 0.15, OWN_STEP_WORTH = 0.2;

/* Likewise one base for bars; and what ticks cost that miss the round numbers. */
static const double BASE_WORTH = 2, ODD_COST = 1;

/* In steps: rounding moves an end no more than this. */
static const double SLIP = 1e-6;

static bool has_even_ticks(const Reach *reach) {
    TickKind kind = reach->spec->tick_kind;
    return !reach->wish.log && reach->spec->time != 1 && kind != TICKS_NONE && kind != TICKS_LIST;
}

static bool is_rigid(const Reach *reach) {
    return reach_is_fixed(reach) || reach->tight || reach->shared;
}

static Steps steps_of(const Reach *reach) {
    if (reach->wish.step > 0)
        return (Steps){{step_given(reach->wish.step)}, 1};
    return steps_offer(interval_width(reach->range), reach->wish.pi);
}

/* Whether that end of the range may not move. */
static bool is_pinned(const Reach *reach, int end) {
    return is_rigid(reach) || isfinite(end ? reach->given.high : reach->given.low);
}

/* What the range must hold. */
static Interval needed(const Reach *reach) {
    const RangeWish *wish = &reach->wish;
    double width = interval_width(wish->data);
    if (width <
        LEAST_FILL * interval_width(reach->range)) /* a level line, in a window made for it */
        return reach->range;
    Interval airy = interval_meet(
        reach->range, (Interval){wish->data.low - AIR * width, wish->data.high + AIR * width});
    return (Interval){is_pinned(reach, 0) || wish->ends[0] == END_CUT ? reach->range.low : airy.low,
                      is_pinned(reach, 1) || wish->ends[1] == END_CUT ? reach->range.high
                                                                      : airy.high};
}

typedef struct {
    double merit, step;
    Interval range;
} LevelOffer;

/* So many steps from zero, without the last digits' noise. */
static double end_at(Step step, double multiple) {
    Step fine = {step.size * 1e-8, step.digits, step.exponent - 8, 1, 0};
    return step_times(fine, round(multiple * 1e8));
}

/* Multiples of 3 read well from zero, but not as 0.99, 1.02, 1.05. */
static bool is_odd(Step step, Interval range) {
    return fmod(step.digits, 3) == 0 && interval_least(range) > 4 * step.size;
}

/* The range is `span`, which counts the leader's steps, moved by a whole number of steps. */
static LevelOffer offer_for(const Reach *reach, Interval span, Step step, bool grounded) {
    Interval need = needed(reach);
    Interval moves = {ceil(need.high / step.size - span.high - SLIP),
                      floor(need.low / step.size - span.low + SLIP)};
    double move = is_pinned(reach, 0)      ? moves.high
                  : is_pinned(reach, 1)    ? moves.low
                  : interval_has(moves, 0) ? 0
                  : need.low >= 0          ? moves.high
                  : need.high <= 0         ? moves.low
                                           : round(moves.low / 2 + moves.high / 2);
    LevelOffer offer = {
        -INFINITY, step.size, {end_at(step, span.low + move), end_at(step, span.high + move)}};
    for (int end = 0; end < 2; end++) {
        double *bound = end ? &offer.range.high : &offer.range.low,
               own = end ? need.high : need.low;
        if (fabs(*bound - own) <= SLIP * step.size)
            *bound = own;
        else if (is_pinned(reach, end))
            return offer;
    }
    double fill = interval_width(need) / interval_width(offer.range);
    bool zeros = move == 0 && interval_has(span, 0);
    bool based = zeros && grounded;
    if (!interval_is_empty(moves) && fill >= (based ? LEAST_FILL / 2 : LEAST_FILL))
        offer.merit = fill + SIMPLICITY_WORTH * step.simplicity + ZEROS_WORTH * zeros +
                      BASE_WORTH * based - ODD_COST * is_odd(step, offer.range);
    return offer;
}

static LevelOffer best_offer(const Reach *leader, double step, const Reach *follower,
                             bool grounded) {
    Interval span = leader->wish.log ? interval_map(log10, leader->range) : leader->range;
    span = interval_scale(span, (leader->reversed == follower->reversed ? 1 : -1) / step);
    Steps steps = steps_of(follower);
    LevelOffer best = {.merit = -INFINITY};
    for (int i = 0; i < steps.count; i++) {
        LevelOffer offer = offer_for(follower, span, steps.items[i], grounded);
        best = offer.merit > best.merit ? offer : best;
    }
    return best;
}

/* A logarithmic axis leads if it is likely to have a tick at each decade. */
static void follow_decades(const Reach *leader, Reach *follower) {
    static const double FEWEST = 2, MOST_CROWDED = 1.4; /* decades; times the wanted ticks */
    double decades = log10(leader->range.high / leader->range.low);
    if (leader->spec->tick_kind != TICKS_AUTO || decades < FEWEST ||
        decades > MOST_CROWDED * (leader->wish.wanted - 1) || !has_even_ticks(follower))
        return;
    LevelOffer best = best_offer(leader, 1, follower, false);
    if (isfinite(best.merit)) {
        follower->step = best.step;
        follower->range = best.range;
    }
}

/* Moves the leader's zero toward the follower's, where that could not follow it, or only by
 * shrinking its bars to stubs. */
static void meet_halfway(Reach *leader, const Reach *follower) {
    static const double FAR_APART = 0.25; /* of the height */
    Interval *range = &leader->range;
    double own = -range->low / interval_width(*range),
           other = -follower->range.low / interval_width(follower->range), goal = (own + other) / 2;
    if (!interval_has(*range, 0) || !interval_has(follower->range, 0) || own == other ||
        !(leader->step > 0) || leader->reversed != follower->reversed ||
        is_pinned(leader, own > other) || (own > 0 && own < 1 && fabs(own - other) < FAR_APART))
        return;
    Step step = step_given(leader->step);
    if (own < other)
        range->low = -step_times(step, ceil(range->high * goal / (1 - goal) / step.size));
    else
        range->high = step_times(step, ceil(-range->low * (1 - goal) / goal / step.size));
}

void level_axes(Reach *first, Reach *second, bool grounded) {
    static const double MOST_LOSS = 0.6; /* of the merit of the leader's best step */
    if (first->wish.log != second->wish.log)
        follow_decades(first->wish.log ? first : second, first->wish.log ? second : first);
    if (!has_even_ticks(first) || !has_even_ticks(second))
        return;
    bool swapped = is_rigid(second) && !is_rigid(first);
    Reach *leader = swapped ? second : first, *follower = swapped ? first : second;
    if (grounded)
        meet_halfway(leader, follower);
    Steps steps = steps_of(leader);
    double merits[MOST_STEPS], top = -INFINITY, chosen = 0;
    for (int i = 0; i < steps.count; i++) {
        merits[i] = step_merit(steps.items[i], leader->range, leader->range, leader->wish.wanted) +
                    OWN_STEP_WORTH * (steps.items[i].size == leader->step);
        top = greater(top, merits[i]);
    }
    LevelOffer best = {.merit = -INFINITY};
    for (int i = 0; i < steps.count; i++) {
        if (!(merits[i] > top - MOST_LOSS))
            continue;
        LevelOffer offer = best_offer(leader, steps.items[i].size, follower, grounded);
        offer.merit += merits[i];
        chosen = offer.merit > best.merit ? steps.items[i].size : chosen;
        best = offer.merit > best.merit ? offer : best;
    }
    if (chosen == 0)
        return;
    leader->step = chosen;
    follower->step = best.step;
    follower->range = best.range;
}
