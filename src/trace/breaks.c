#include "trace/breaks.h"

#include <float.h>

#include "base/deadline.h"
#include "math/solve.h"
#include "trace/cell.h"
#include "trace/limit.h"
#include "trace/sampler.h"

/* As shares of the domain: what counts as a single point, and as a break instead of a gap. */
static const double POINTLIKE = 1e-13, NARROW = 1e-6;

/* A run shorter than this share may owe its length to rounding. */
static const double ROUNDED = 1e-4;

/* Parameters below this share of the domain count as zero: formulas underflow there. */
static const double NOTHING = 1e-30;

/* Shorter edges have no direction to speak of, in page units. */
static const double SHORTEST_EDGE = 1e-6;

/* The steepest slope across a stretch of noise that is not taken for a jump. */
static const double STEEPEST_BRIDGE = 8;

enum { CALMED = 4 }; /* chords */

typedef struct {
    Pool *pool;
    Probe *probe;
    TraceOptions options;
    Trace *trace;
    Samples out;
    bool sharpened;
} Breaks;

/* Whether the curve underflows at t, or overflows with no pole before `other`. Toward a pole the
 * logarithm of its logarithm grows ever faster, and its slope and bend tell the distance. */
static bool only_leaves_floats(const Probe *probe, double t, double other, int axis) {
    const Function *function = probe->function;
    double edge = fabs(point_get(function->at(function->context, t), axis)), heights[3];
    if (edge <= 1e290) /* so near zero, x^3 has its root */
        return edge < 1e-290 && !(fabs(probe_share(probe, 0, t)) < NARROW);
    /* A pole at zero may have a wide gap behind it. */
    double gap = fabs(t - other), step = copysign(lesser(gap, fabs(t)) / 100, t - other);
    for (int i = 0; i < 3; i++) {
        double there = clamp(t + i * step, function->domain.low, function->domain.high);
        heights[i] = log(log(fabs(point_get(function->at(function->context, there), axis))));
    }
    double fall = heights[0] - heights[1], bend = fall - (heights[1] - heights[2]);
    return isfinite(bend) && 3 * gap * bend < fall * fabs(step);
}

/* If the curve has a pole beside this sample, records it and gives the point to which the branch
 * runs on. The sample lies on `side` of a zone that reaches to `other`. */
static bool find_pole(Breaks *breaks, const Sample *sample, double other, int side,
                      Sample *beyond) {
    Probe *probe = breaks->probe;
    const Function *function = probe->function;
    bool narrow = fabs(probe_share(probe, sample->t, other)) < NARROW, found = false;
    *beyond = (Sample){.t = sample->t, .at = sample->at, .slack = sample->slack};
    for (int axis = 0; axis < 2; axis++) {
        int sign = axis == function->along
                       ? 0
                       : probe_diverges(probe, sample->t, narrow ? fabs(other - sample->t) : 0,
                                        side, axis);
        if (!sign)
            continue;
        Point value = function->at(function->context, sample->t);
        Interval zone = interval_between(
            sample->t, narrow || fabs(point_get(value, axis)) > 1e290 ? other : sample->t);
        double spare = 1e-15 * interval_most(zone),
               t = solve_plainest(zone.low - spare, zone.high + spare);
        value = function->along == NO_AXIS ? value : point_with(value, function->along, t);
        bool apparent = !narrow && only_leaves_floats(probe, sample->t, other, axis);
        ARRAY_PUSH(breaks->pool, breaks->trace->poles,
                   (Pole){t, point_with(value, axis, copysign(INFINITY, sign)), axis, apparent});
        double end =
            sign * probe->view.scales[axis].factor > 0 ? point_get(probe->view.size, axis) : 0;
        end += copysign(10 * breaks->options.tolerance, end - 1e-9);
        if (!breaks->options.everywhere &&
            view_outside(&probe->view, beyond->at) < breaks->options.tolerance)
            beyond->at = point_with(beyond->at, axis, end);
        found = true;
    }
    return found;
}

static void add(Breaks *breaks, Sample sample) {
    Sample *last = breaks->out.count ? &ARRAY_LAST(breaks->out) : NULL;
    if (!last || !sample_is_joined(&sample) ||
        point_distance(last->at, sample.at) > SHORTEST_EDGE) {
        ARRAY_PUSH(breaks->pool, breaks->out, sample);
        return;
    }
    last->corner = last->corner || sample.corner;
    if (sample_is_joined(last)) { /* so a run keeps its true ends */
        last->link = sample.link == LINK_HOLE ? LINK_HOLE : last->link;
        last->t = sample.t;
        last->at = sample.at;
    } else if (probe_share(breaks->probe, last->t, sample.t) > NARROW) {
        ARRAY_PUSH(breaks->pool, breaks->out, sample); /* the curve stands still */
    }
}

/* The link from a to b, between which nothing could be drawn. */
static Link link_between(const Breaks *breaks, const Sample *a, const Sample *b, Link provisional) {
    double share = probe_share(breaks->probe, a->t, b->t), tolerance = breaks->options.tolerance;
    double distance = point_distance(a->at, b->at), reach = tolerance;
    int along = breaks->probe->function->along;
    if (provisional == LINK_HOLE && along != NO_AXIS) {
        double width = fabs(point_get(point_sub(b->at, a->at), along));
        if (width > WIDEST_BRIDGE * tolerance)
            return LINK_GAP;
        reach += STEEPEST_BRIDGE * width;
    } else if (share > NARROW) {
        return distance <= tolerance && share < 1e-3 ? LINK_HOLE : LINK_GAP;
    }
    return distance > reach ? LINK_JUMP : provisional == LINK_JUMP ? LINK_SOLID : LINK_HOLE;
}

/* The sample at the end of a run, moved to the curve's limit. It lies on `side` of `other`. */
static Sample at_limit(const Breaks *breaks, const Sample *sample, double other, int side) {
    Sample end = *sample;
    bool narrow = fabs(probe_share(breaks->probe, sample->t, other)) < POINTLIKE;
    end.at = limit_beside(breaks->probe, sample, narrow ? fabs(other - sample->t) : 0, side,
                          breaks->options.chord);
    end.corner |= point_distance(end.at, sample->at) > 0;
    return end;
}

/* A value between two runs that are joined is no lone one, if it lies on the curve. */
static void drop_lone(Breaks *breaks, const Sample *end) {
    Samples *lone = &breaks->trace->lone;
    while (lone->count && ARRAY_LAST(*lone).t >= end->t &&
           point_distance(ARRAY_LAST(*lone).at, end->at) <= breaks->options.tolerance)
        lone->count--;
}

/* A run too short for an edge is still drawn, as the dot that the pen makes. */
static void keep_short_run(Breaks *breaks, const Sample *end) {
    if (end && !sample_is_joined(&ARRAY_LAST(breaks->out)))
        ARRAY_PUSH(breaks->pool, breaks->out, (Sample){end->t, end->at, 0, LINK_SOLID, false});
}

/* Ends the run at a and begins the next at b; either is NULL at an end of the domain. */
static void add_break(Breaks *breaks, const Sample *a, const Sample *b, Link provisional) {
    Interval domain = breaks->probe->function->domain;
    double before = a ? a->t : domain.low, after = b ? b->t : domain.high;
    Sample end = {0}, start;
    bool pole = a && find_pole(breaks, a, after, -1, &end);
    if (a && !pole)
        end = at_limit(breaks, a, after, -1);
    end.link = LINK_SOLID;
    if (a && (pole || point_distance(end.at, a->at) > 0))
        add(breaks, end);
    if (!b) {
        keep_short_run(breaks, a);
        return;
    }
    bool rising = find_pole(breaks, b, before, 1, &start);
    if (!rising)
        start = at_limit(breaks, b, before, 1);
    start.link =
        a ? link_between(breaks, pole ? a : &end, rising ? b : &start, provisional) : LINK_GAP;
    if ((pole || rising) && start.link != LINK_GAP)
        start.link = LINK_POLE;
    if (sample_is_joined(&start)) {
        drop_lone(breaks, &end);
        if (provisional != LINK_HOLE)
            start.slack = greater(start.slack, point_distance(end.at, start.at) / 2);
    } else {
        keep_short_run(breaks, a);
    }
    add(breaks, start);
    if (rising || point_distance(start.at, b->at) > 0)
        add(breaks, (Sample){b->t, b->at, b->slack, LINK_SOLID, b->corner});
}

static bool is_few_floats(const Sample *first, const Sample *last) {
    return last->t - first->t <= 64 * DBL_EPSILON * fabs(last->t);
}

/* Floats give cos(x) as 1 on a short stretch, where in truth floor(cos(x)) has a lone value. */
static bool is_rounded_point(Breaks *breaks, const Sample *first, const Sample *last) {
    Probe *probe = breaks->probe;
    const Function *function = probe->function;
    if (!function->sharpen || probe_share(probe, first->t, last->t) > ROUNDED ||
        point_distance(first->at, last->at) > breaks->options.chord * 8 ||
        cell_is_hidden(&probe->view, breaks->options, interval_of(first->at.x),
                       interval_of(first->at.y)))
        return false;
    /* An enclosure of the run lets the function see that, and it then gives the true values. */
    Jet xy[2];
    double third = (last->t - first->t) / 3;
    probe_enclose(probe, first->t + third, last->t - third, xy);
    Point inside = probe_at(probe, first->t + 1.1 * third);
    bool changed = !(point_distance(inside, first->at) <= breaks->options.tolerance);
    breaks->sharpened |= changed;
    return changed;
}

/* `noisy` if the run borders on rounding noise, of which it may be a part. */
static bool is_pointlike(Breaks *breaks, const Sample *first, const Sample *last, bool noisy) {
    const Function *function = breaks->probe->function;
    if (probe_share(breaks->probe, first->t, last->t) >= POINTLIKE)
        return is_rounded_point(breaks, first, last);
    bool nothing = !function->geometric &&
                   greater(-first->t, last->t) < NOTHING * interval_width(function->domain);
    return is_few_floats(first, last) ||
           ((noisy || nothing) &&
            (last - first < 2 || point_distance(first->at, last->at) < breaks->options.chord)) ||
           is_rounded_point(breaks, first, last);
}

/* Steps that crowd toward zero are not lone values, and their loss is reported. */
static void note_lone(Breaks *breaks, const Sample *first, const Sample *last) {
    Samples *lone = &breaks->trace->lone;
    double step = lone->count && !is_few_floats(first, last) && first->link == LINK_JUMP &&
                          probe_share(breaks->probe, ARRAY_LAST(*lone).t, first->t) < POINTLIKE
                      ? point_distance(ARRAY_LAST(*lone).at, first->at)
                      : 0;
    if (step > breaks->options.tolerance && step < point_length(breaks->probe->view.size) &&
        view_outside(&breaks->probe->view, first->at) <= 0)
        trouble_note(&breaks->trace->unresolved, first->t, last->t, step);
    ARRAY_PUSH(breaks->pool, *lone, *first);
    ARRAY_LAST(*lone).t = solve_plainest(first->t, last->t);
}

/* Beside a bridge over noise the samples tremble by up to a chord, which would pass for corners. So
 * those within a few chords of it go, and its ends are made one. */
static void calm_bridges(Samples *samples, Numbers bridges, double chord) {
    Sample *all = samples->items;
    size_t kept = 0, next = 0;
    for (size_t i = 0; i < samples->count; i++) {
        bool reached = next < bridges.count && all[i].t >= bridges.items[next];
        next += reached;
        all[kept++] = all[i];
        Point at = all[i].at;
        if (!reached || all[i].link != LINK_HOLE || kept < 2 ||
            point_distance(all[kept - 2].at, at) > CALMED * chord)
            continue;
        while (kept > 2 && sample_is_joined(all + kept - 3) && sample_is_joined(all + kept - 2) &&
               point_distance(all[kept - 3].at, at) < CALMED * chord) {
            all[kept - 3] = all[kept - 2];
            all[kept - 2] = all[kept - 1];
            kept--;
        }
        all[kept - 2].at = at;
        all[kept - 2].slack = all[kept - 1].slack = 1.01 * chord;
        while (i + 2 < samples->count && sample_is_joined(all + i + 1) &&
               sample_is_joined(all + i + 2) &&
               point_distance(all[i + 1].at, at) < CALMED * chord) {
            i++;
            next += next < bridges.count && all[i].t >= bridges.items[next];
        }
    }
    samples->count = kept;
}

/* Noise that could not be bridged has left a gap in the curve. */
static void report_drowned(Trace *trace) {
    const Samples *samples = &trace->samples;
    size_t next = 0;
    for (size_t i = 0; i < trace->drowned.count; i++) {
        Interval zone = trace->drowned.items[i];
        while (next < samples->count && samples->items[next].t < zone.high)
            next++;
        if (next == samples->count || !sample_is_joined(samples->items + next))
            trouble_note(&trace->noisy, zone.low, zone.high, INFINITY);
    }
}

bool breaks_classify(Pool *pool, Probe *probe, TraceOptions options, Trace *trace) {
    Breaks breaks = {pool, probe, options, trace, {0}, false};
    ARRAY_RESERVE(pool, breaks.out, trace->samples.count);
    const Sample *previous = NULL, *samples = trace->samples.items;
    Link provisional = LINK_JUMP;
    Numbers bridges = {0};
    for (size_t first = 0, last = 0; first < trace->samples.count; first = last + 1) {
        for (last = first; last + 1 < trace->samples.count && samples[last + 1].link == LINK_SOLID;)
            last++;
        deadline_tick(pool);
        if (provisional != LINK_HOLE && samples[first].link != LINK_JUMP)
            provisional = samples[first].link;
        bool noisy = samples[first].link == LINK_HOLE ||
                     (last + 1 < trace->samples.count && samples[last + 1].link == LINK_HOLE);
        if (is_pointlike(&breaks, samples + first, samples + last, noisy)) {
            if (!noisy)
                note_lone(&breaks, samples + first, samples + last);
            continue;
        }
        if (provisional == LINK_HOLE)
            ARRAY_PUSH(pool, bridges, samples[first].t);
        add_break(&breaks, previous, samples + first, provisional);
        for (size_t i = first + 1; i <= last; i++)
            add(&breaks, samples[i]);
        previous = samples + last;
        provisional = LINK_JUMP;
    }
    add_break(&breaks, previous, NULL, provisional);
    calm_bridges(&breaks.out, bridges, options.chord);
    ARRAY_RELEASE(pool, bridges);
    ARRAY_RELEASE(pool, trace->samples);
    trace->samples = breaks.out;
    report_drowned(trace);
    return !breaks.sharpened;
}
