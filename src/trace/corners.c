#include "trace/corners.h"

#include "base/deadline.h"

/* In radians: a smaller corner is fitted as if it were smooth. */
static const double LEAST_TURN = 0.008;

/* A turn that persists down to this share of the tolerance is a corner. Where the formula is known
 * to be smooth it must persist further, as at the tip of a needle. */
static const double SHARPNESS = 5e-4, SMOOTH_SHARPNESS = 2e-6;

enum { MOST_ZOOMS = 200 };

static double turn_at(const Sample *middle) {
    return direction_turn(point_sub(middle->at, middle[-1].at),
                          point_sub(middle[1].at, middle->at));
}

static bool is_inner(const Samples *samples, size_t i) {
    return i > 0 && i + 1 < samples->count && sample_is_joined(samples->items + i) &&
           sample_is_joined(samples->items + i + 1);
}

typedef enum { WHOLE, HALVED, NARROWED } ArmHalving;

/* Gives the middle of an arm that is longer than `fine`. Where the curve stands still, the middle
 * coincides with an end, and takes its place instead. */
static ArmHalving halve_arm(Probe *probe, Sample bracket[3], int arm, double fine, Sample *middle) {
    Sample *from = bracket + arm, *to = from + 1;
    *middle = (Sample){.t = from->t + (to->t - from->t) / 2};
    if (point_distance(from->at, to->at) <= fine || middle->t <= from->t || middle->t >= to->t)
        return WHOLE;
    middle->at = probe_at(probe, middle->t);
    for (Sample *end = from; end <= to; end++)
        if (point_distance(middle->at, end->at) < fine / 1000) {
            end->t = middle->t;
            return NARROWED;
        }
    return isnan(middle->at.x) ? WHOLE : HALVED;
}

/* Halves the arms on either side of bracket[1] and keeps the three samples around the sharpest
 * turn. A bend spreads its turn over ever more samples; a corner keeps at least half of it. */
static bool zoom(Probe *probe, double tolerance, double fine, Sample bracket[3]) {
    double enough = greater(0.3 * turn_at(bracket + 1), LEAST_TURN / 2);
    for (int step = 0; step < MOST_ZOOMS; step++) {
        Sample row[5], halves[2];
        ArmHalving first = halve_arm(probe, bracket, 0, fine, halves);
        ArmHalving second =
            first == NARROWED ? WHOLE : halve_arm(probe, bracket, 1, fine, halves + 1);
        if (first == NARROWED || second == NARROWED)
            continue;
        int count = 0;
        for (int i = 0; i < 3; i++) {
            row[count++] = bracket[i];
            if (i < 2 && (i ? second : first) == HALVED)
                row[count++] = halves[i];
        }
        if (count == 3)
            break;
        int best = 1;
        for (int i = 2; i + 1 < count; i++)
            best = turn_at(row + i) > turn_at(row + best) ? i : best;
        if (turn_at(row + best) < enough)
            return false;
        for (int i = 0; i < 3; i++)
            bracket[i] = row[best - 1 + i];
    }
    /* An arm that floats cannot divide is a step of rounding noise, unless it is long. */
    double longest = greater(point_distance(bracket[0].at, bracket[1].at),
                             point_distance(bracket[1].at, bracket[2].at));
    return longest <= fine || longest > tolerance;
}

static bool is_corner(Probe *probe, double tolerance, Sample bracket[3]) {
    Jet xy[2];
    if (!zoom(probe, tolerance, SHARPNESS * tolerance, bracket))
        return false;
    bool smooth = probe_enclose(probe, bracket[0].t, bracket[2].t, xy) == ENCLOSED &&
                  !(xy[0].flags | xy[1].flags) &&
                  isfinite(interval_most(xy[0].bend) + interval_most(xy[1].bend)) &&
                  interval_least(xy[0].slope) + interval_least(xy[1].slope) > 0;
    return !smooth || zoom(probe, tolerance, SMOOTH_SHARPNESS * tolerance, bracket);
}

/* The search has strayed into a stretch of rounding noise that the samples bridge. */
static bool is_in_noise(Sample corner, const Sample *here, double tolerance) {
    return (here[0].link == LINK_HOLE || here[1].link == LINK_HOLE) &&
           lesser(segment_distance(corner.at, here[-1].at, here->at),
                  segment_distance(corner.at, here->at, here[1].at)) > tolerance / 10;
}

static bool is_suspect(const double *turn) {
    if (turn[0] > 0.3)
        return true;
    return turn[0] > LEAST_TURN && turn[0] >= turn[-1] && turn[0] > turn[1] &&
           turn[0] > 1.2 * lesser(turn[-2], turn[2]);
}

/* Corners that only outline a wiggle smaller than the tolerance are not worth a knot each. */
static void drop_petty(Samples *samples, double tolerance) {
    Sample *before = NULL, *corner = NULL;
    for (size_t i = 0; i < samples->count; i++) {
        Sample *next = samples->items + i;
        if (!sample_is_joined(next))
            before = corner = NULL;
        if (!next->corner && is_inner(samples, i))
            continue;
        if (before && point_distance(before->at, next->at) < 10 * tolerance &&
            point_distance(before->at, next->at) >
                4 * segment_distance(corner->at, before->at, next->at) &&
            segment_distance(corner->at, before->at, next->at) < tolerance / 2)
            corner->corner = false;
        before = corner;
        corner = next;
    }
}

static void insert_corners(Pool *pool, Samples found, Samples *samples) {
    if (!found.count)
        return;
    Samples out = {0};
    ARRAY_RESERVE(pool, out, samples->count + found.count);
    for (size_t i = 0, next = 0; i < samples->count; i++) {
        Sample sample = samples->items[i];
        for (; next < found.count && found.items[next].t <= sample.t; next++) {
            const Sample *corner = found.items + next;
            if (corner->t == sample.t)
                sample.corner = true;
            else if (sample_is_joined(&sample))
                ARRAY_PUSH(pool, out,
                           (Sample){corner->t, corner->at, sample.slack, LINK_SOLID, true});
        }
        ARRAY_PUSH(pool, out, sample);
    }
    ARRAY_RELEASE(pool, *samples);
    *samples = out;
}

void corners_find(Pool *pool, Probe *probe, TraceOptions options, Trace *trace) {
    Samples *samples = &trace->samples;
    double *turns = POOL_NEW(pool, double, samples->count + 4);
    for (size_t i = 0; i < samples->count; i++)
        turns[i + 2] = is_inner(samples, i) ? turn_at(samples->items + i) : 0;
    Samples found = {0};
    for (size_t i = 1; i + 1 < samples->count; i++) {
        const Sample *here = samples->items + i;
        bool noisy = greater(here->slack, here[1].slack) > options.chord ||
                     (trace->noise > options.chord &&
                      segment_distance(here->at, here[-1].at, here[1].at) < 2 * trace->noise);
        if (!is_suspect(turns + i + 2) || here->corner || noisy ||
            view_outside(&probe->view, here->at) > 2 * options.tolerance)
            continue;
        deadline_tick(pool);
        Sample bracket[3] = {here[-1], here[0], here[1]};
        bool known = found.count > 0;
        if (!is_corner(probe, options.tolerance, bracket) ||
            is_in_noise(bracket[1], here, options.tolerance) ||
            (known && (bracket[1].t <= ARRAY_LAST(found).t ||
                       point_distance(bracket[1].at, ARRAY_LAST(found).at) <
                           4 * SHARPNESS * options.tolerance)))
            continue;
        ARRAY_PUSH(pool, found, bracket[1]);
    }
    insert_corners(pool, found, samples);
    drop_petty(samples, options.tolerance);
    pool_release(pool, turns);
    ARRAY_RELEASE(pool, found);
}

void corners_close(Probe *probe, TraceOptions options, Trace *trace) {
    if (trace->samples.count < 3 || probe->function->along != NO_AXIS)
        return;
    Sample *first = trace->samples.items, *last = &ARRAY_LAST(trace->samples);
    trace->closed = point_distance(first->at, last->at) <= options.chord;
    if (!trace->closed)
        return;
    Point leaving =
        point_sub(probe_at(probe, first->t + 1e-3 * (first[1].t - first->t)), first->at);
    Point arriving = point_sub(last->at, probe_at(probe, last->t - 1e-3 * (last->t - last[-1].t)));
    if (direction_turn(leaving, arriving) < LEAST_TURN)
        trace->seam = point_unit(point_add(point_unit(leaving), point_unit(arriving)));
    last->at = first->at;
}
