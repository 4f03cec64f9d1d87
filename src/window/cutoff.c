/* The window starts as the bulk of the values. It widens for branches and peaks outside it, narrows
 * if the flank of a pole is what made the bulk so wide, and leaves each pole room to be seen. */
#include "window/cutoff.h"

/* Each constant weighs how much of the curve is in view against how large its middle is drawn. */

/* The bulk's margin, in its widths. More shows more of a pole's flank, and flattens the rest; this
 * much gives tan(x) the -5 to 5 of textbooks. */
static const double BULK_MARGIN = 0.3;

/* A finite end is fetched from so many widths of the bulk: at worst that halves the curve's size.
 * An end that is farther off is itself a flank. */
static const double END_REACH = 1;

/* Likewise a peak. It is worth far more, since it is often what the plot is about; but beyond this
 * all else would be thinner than the pen. */
static const double PEAK_REACH = 100;

/* More turns and breaks than this beyond the bulk are an oscillation or stairs that grow without
 * bound. With fewer, the last peaks of a long finite series would be cut off. */
enum { FEW_PEAKS = 32 };

/* A branch that turns within this share of the domain from its pole is narrower than the pen, so
 * room for it would show nothing. It is just under 1/1000, so that rounding does not decide that.
 */
static const double HAIR = 0.0009;

/* A branch that the domain cuts short has its tip the farther out the shorter it is. From the first
 * share of the domain on it is fetched like a peak, since one would miss it. A shorter one would
 * flatten the plot for a stub, and earns only one width of the bulk for each SLIVER. */
static const double STUB = 0.0098, SLIVER = 0.0025;

/* A branch is followed this share of the way from its turn to its pole. Less would look like a
 * blunt cap; more soon takes any height. */
static const double FLANK = 0.8;

/* Even so it passes its turn and the median by at most this share of the distance between them,
 * since a pole of high order would else take most of the window. */
static const double FLANK_ROOM = 0.7;

/* The least that is shown beyond the tip of a branch, as a share of the window: enough to see which
 * way it opens. */
static const double TIP_ROOM = 0.1;

/* Likewise of a pole, beyond the median. With less it looks like the end of the curve. */
static const double POLE_ROOM = 0.15;

/* On a logarithmic axis that room is also this factor: short of a decade, so that a range is not
 * rounded out by a whole one more. */
static const double LOG_POLE_ROOM = 8;

/* Opposite a branch that was fetched, a pole gets this share of what that took. None would press
 * the middle against the frame, and all would halve its size. */
static const double BALANCE = 0.5;

/* The body of a curve holds its turns and this share of its values. It is below a half because the
 * flank of a pole may cover half the domain; far less would be the bottom of one well. */
static const double BODY = 0.4;

/* A pole that takes more than so many heights of the body leaves its wells too shallow to read, and
 * is cut back to CUT_FLANK heights. The gap between them keeps a window that is nearly right. */
static const double MOST_FLANK = 4, CUT_FLANK = 1.5;

/* Turns that span less than this share of the body are ripples, not what the curve is about, and no
 * pole is cut back for them. */
static const double LEAST_RELIEF = 0.3;

typedef struct {
    const CoarseTrace *coarse;
    const Landmarks *landmarks;
    Interval fixed, bulk;
    bool steep;
    double median;
    Interval tips; /* of the branches that are shown */
    Cutoff cutoff;
} Cutter;

static bool is_open(const Cutter *cutter, int end) {
    return isinf(outer_edge(cutter->fixed, end));
}

static bool is_pole(const Cutter *cutter, const Landmark *mark) {
    return mark && is_open(cutter, mark->end) &&
           (mark->kind == LANDMARK_POLE || (cutter->steep && mark->kind >= LANDMARK_STEEP));
}

/* A turn, or the end beside a jump or a gap. */
static bool is_peak(const Landmark *mark) {
    return mark->kind == LANDMARK_TURN || mark->kind == LANDMARK_BREAK;
}

/* Whether it stands for a column in which poles crowd. */
static bool is_crowded(const Cutter *cutter, const Landmark *mark) {
    return cutter->coarse->trace->unbounded && mark->sample->corner;
}

/* How far a level lies outside an interval; 0 within. */
static double beyond(Interval levels, double level) {
    return greater(greater(level - levels.high, levels.low - level), 0);
}

static void show(Cutter *cutter, double level) {
    cutter->cutoff.worth = interval_meet(interval_with(cutter->cutoff.worth, level), cutter->fixed);
}

static void keep(Cutter *cutter, double level) {
    show(cutter, level);
    cutter->cutoff.kept = interval_with(cutter->cutoff.kept, level);
}

/* The pole to which a branch runs from this tip on `side`, if it is a branch to be shown. */
static const Landmark *pole_from(const Cutter *cutter, const Landmark *tip, int side) {
    const Landmark *pole = landmarks_beside(cutter->landmarks, tip, side);
    if (is_pole(cutter, tip) || !is_pole(cutter, pole) || is_crowded(cutter, pole))
        return NULL;
    double share = fabs(probe_share(cutter->coarse->probe, tip->sample->t, pole->sample->t));
    if (tip->kind == LANDMARK_TURN)
        return share > HAIR ? pole : NULL;
    double reach = share / SLIVER * (share > STUB ? PEAK_REACH : 1);
    return beyond(cutter->bulk, tip->level) < reach * interval_width(cutter->bulk) ? pole : NULL;
}

static void find_tips(Cutter *cutter) {
    cutter->tips = interval_of(cutter->median);
    for (size_t i = 0; i < cutter->landmarks->count; i++) {
        const Landmark *tip = cutter->landmarks->items + i;
        if (pole_from(cutter, tip, -1) || pole_from(cutter, tip, 1))
            cutter->tips = interval_with(cutter->tips, tip->level);
    }
}

/* Of turns that grow without bound, the first is shown. */
static void show_nearest_turn(Cutter *cutter, double reach) {
    double nearest = NAN;
    for (size_t i = 0; i < cutter->landmarks->count; i++) {
        const Landmark *mark = cutter->landmarks->items + i;
        if (mark->kind == LANDMARK_TURN && !mark->sample->corner &&
            beyond(cutter->bulk, mark->level) < reach) {
            nearest = mark->level;
            reach = beyond(cutter->bulk, nearest);
        }
    }
    if (!isnan(nearest))
        keep(cutter, nearest);
}

static void show_peaks(Cutter *cutter, int end) {
    const Landmarks *landmarks = cutter->landmarks;
    double edge = outer_edge(cutter->bulk, end), span = interval_width(cutter->bulk);
    double reach = PEAK_REACH * greater(span, interval_width(cutter->tips));
    int peaks = 0;
    bool countless = false;
    for (size_t i = 0; i < landmarks->count; i++) {
        const Landmark *mark = landmarks->items + i;
        if (outward(end) * mark->level > edge) {
            peaks += is_peak(mark);
            countless |= peaks > FEW_PEAKS || is_crowded(cutter, mark);
        }
    }
    if (countless)
        show_nearest_turn(cutter, reach);
    for (size_t i = 0; i < landmarks->count; i++) {
        const Landmark *mark = landmarks->items + i;
        double height = outward(end) * mark->level - edge;
        bool near = height < END_REACH * span;
        bool fetched = !near && is_peak(mark) && !countless && height < reach;
        if (fetched || (near && height >= -span && mark->kind == LANDMARK_TURN))
            keep(cutter, mark->level);
        else if (near && height >= -span)
            show(cutter, mark->level);
    }
}

/* The span of the turns and breaks in the window. */
static Interval find_turns(const Cutter *cutter) {
    Interval turns = INTERVAL_NONE, seen = interval_hull(cutter->cutoff.worth, cutter->tips);
    for (size_t i = 0; i < cutter->landmarks->count; i++) {
        const Landmark *mark = cutter->landmarks->items + i;
        if (is_peak(mark) && interval_has(seen, mark->level))
            turns = interval_with(turns, mark->level);
    }
    return turns;
}

/* With the ends that follow them, which give a single well its depth. An end that climbs far
 * away is no rim. */
static Interval with_rims(const Cutter *cutter, Interval turns, Interval body) {
    Interval relief = turns;
    for (size_t i = 0; i < cutter->landmarks->count; i++) {
        const Landmark *rim = cutter->landmarks->items + i;
        if (is_peak(rim) || is_pole(cutter, rim))
            continue;
        const Landmark *inner = rim + (rim->joined ? -1 : 1);
        bool near = beyond(body, rim->level) < MOST_FLANK * interval_width(body);
        if (near && is_peak(inner) && interval_has(turns, inner->level))
            relief = interval_with(relief, rim->level);
    }
    return relief;
}

static void narrow_to_turns(Cutter *cutter) {
    Interval turns = find_turns(cutter), *worth = &cutter->cutoff.worth;
    if (interval_is_empty(turns))
        return;
    Interval body = coarse_densest(cutter->coarse, BODY, turns),
             relief = with_rims(cutter, turns, body);
    if (!(interval_width(relief) > LEAST_RELIEF * interval_width(body)))
        return;
    cutter->cutoff.turning = true;
    body = interval_hull(body, relief);
    for (size_t i = 0; i < cutter->landmarks->count; i++) {
        const Landmark *tip = cutter->landmarks->items + i;
        if (pole_from(cutter, tip, -1) || pole_from(cutter, tip, 1))
            body = interval_with(body, tip->level);
    }
    for (int end = 0; end < 2; end++)
        if (!is_open(cutter, end))
            body = interval_with(body, outward(end) * outer_edge(cutter->fixed, end));
    double height = interval_width(body);
    if (!(beyond(body, worth->low) > MOST_FLANK * height ||
          beyond(body, worth->high) > MOST_FLANK * height))
        return;
    *worth = interval_meet(
        *worth, interval_add(body, interval_scale((Interval){-1, 1}, CUT_FLANK * height)));
    cutter->cutoff.kept = interval_meet(cutter->cutoff.kept, *worth);

    cutter->median = clamp(cutter->median, body.low, body.high);
    cutter->tips = interval_meet(cutter->tips, body);
}

static void show_branch(Cutter *cutter, const Landmark *tip, const Landmark *pole, double least) {
    double sign = outward(pole->end);
    keep(cutter, tip->level + sign * TIP_ROOM * fabs(tip->level - cutter->median));
    keep(cutter, tip->level);
    show(cutter, tip->level + sign * least);
    if (tip->kind != LANDMARK_TURN)
        return;
    double t = parameter_mix(tip->sample->t, pole->sample->t, FLANK,
                             cutter->coarse->probe->function->geometric);
    double flank = sign * coarse_level_at(cutter->coarse, t);
    Interval passed = interval_between(tip->level, cutter->median);
    if (!isnan(flank))
        show(cutter, sign * lesser(flank, outer_edge(passed, pole->end) +
                                              FLANK_ROOM * interval_width(passed)));
}

static void show_branches(Cutter *cutter) {
    Interval before = cutter->cutoff.worth;
    double least = TIP_ROOM * interval_width(interval_hull(before, cutter->tips));
    for (size_t i = 0; i < cutter->landmarks->count; i++)
        for (int side = -1; side <= 1; side += 2) {
            const Landmark *tip = cutter->landmarks->items + i,
                           *pole = pole_from(cutter, tip, side);
            if (pole)
                show_branch(cutter, tip, pole, least);
        }
    Interval after = cutter->cutoff.worth;
    for (int end = 0; end < 2; end++) {
        double middle = outward(end) * cutter->median;
        if (outer_edge(after, end) > outer_edge(before, end) &&
            outer_edge(cutter->tips, end) > middle)
            show(cutter,
                 cutter->median - outward(end) * BALANCE * (outer_edge(after, end) - middle));
    }
}

Cutoff cutoff_choose(const CoarseTrace *coarse, const Landmarks *landmarks, Interval fixed,
                     bool steep) {
    Cutter cutter = {coarse, landmarks, fixed, coarse_bulk(coarse), .steep = steep};
    Interval middle = coarse->levels.count ? coarse_middle(coarse, 0) : cutter.bulk;
    cutter.median = middle.low / 2 + middle.high / 2;
    cutter.cutoff = (Cutoff){INTERVAL_NONE, INTERVAL_NONE, false};
    keep(&cutter, cutter.median);
    find_tips(&cutter);
    for (int end = 0; end < 2; end++) {
        double margin = outer_edge(cutter.bulk, end) + BULK_MARGIN * interval_width(cutter.bulk);
        show(&cutter, outward(end) * (is_open(&cutter, end) ? margin : outer_edge(fixed, end)));
        show_peaks(&cutter, end);
    }
    narrow_to_turns(&cutter);
    show_branches(&cutter);
    double room = POLE_ROOM * interval_width(cutter.cutoff.worth);
    if (coarse->axes[coarse->axis].log)
        room = greater(room, log(LOG_POLE_ROOM));
    for (int end = 0; end < 2; end++)
        show(&cutter, cutter.median + outward(end) * room);
    return cutter.cutoff;
}
