/* Edge i leads to sample i. From the end backward, each edge is covered by the earliest that pass
 * its points, until the edges that are covered meet those that cover them. */
#include "trace/retrace.h"

#include <stdint.h>
#include <string.h>

#include "base/deadline.h"
#include "math/solve.h"
#include "trace/edges.h"

/* Along one edge. Its ends alone say nothing: a neighbour or a crossing may cover each. */
enum { FEWEST_LOOKS = 3, MOST_LOOKS = 256 };

/* Between the points of an edge that are looked at, in page units. */
static const double LOOKS_APART = 2;

/* Less than so many tolerances is no retracing, but branches that touch. A closed curve is opened
 * only for this share of its length. */
static const double LEAST_LENGTH = 5, LEAST_TO_OPEN = 0.1;

/* The largest turn at which a curve runs on along its start, and does not cross it. */
static const double SAME_WAY = 0.3;

/* In page units: the edges in which a curve is thinned, and the shortest stretch that is left out.
 */
static const double SHORT_EDGE = 0.5, LEAST_TO_SKIP = 3;

enum { MOST_HALVINGS = 16, MOST_THINNED = 100000 /* samples */ };

/* Boxes of the tree that one curve may look at, about a quarter of a second. After that, what is
 * left of the curve counts as new. */
enum { MOST_WORK = 30000000 };

typedef struct {
    Pool *pool;
    PageCurve curve;
    EdgeTree edges;
    Point sought;
} Retracer;

static Retracer retracer_of(Pool *pool, PageCurve curve, TraceOptions options, Samples samples) {
    Retracer retracer = {pool, curve, edges_open(pool, samples, 1.05 * options.chord), {0, 0}};
    edges_add(&retracer.edges, 1, samples.count - 1);
    return retracer;
}

/* A point of the curve on the edge that leads to `end`; it need not keep pace with the chord. */
static Point point_within(const Retracer *retracer, const Sample *end, double share) {
    Point chord = point_mix(end[-1].at, end->at, share);
    if (share == 0 || share == 1)
        return chord;
    Point own =
        retracer->curve.at(retracer->curve.context, end[-1].t + share * (end->t - end[-1].t));
    Point foot = point_mix(end[-1].at, end->at, segment_share(own, end[-1].at, end->at));
    bool paced = point_distance(own, chord) < LOOKS_APART;
    return paced || point_distance(own, foot) > retracer->edges.reach / 8 ? own : chord;
}

static int looks_along(const Sample *end) {
    return (int)clamp(ceil(point_distance(end[-1].at, end->at) / LOOKS_APART), FEWEST_LOOKS,
                      MOST_LOOKS);
}

/* How far the edges must go to cover this one: `known` if that is enough, and the edge itself if
 * no earlier ones do. */
static size_t cover_before(Retracer *retracer, size_t edge, size_t known) {
    const Sample *end = retracer->edges.samples.items + edge;
    deadline_tick(retracer->pool);
    for (int i = 0, looks = looks_along(end); i <= looks && sample_is_joined(end); i++) {
        Point at = point_within(retracer, end, (double)i / looks);
        if (retracer->edges.work > MOST_WORK)
            return edge;
        if (!edges_latest(&retracer->edges, at, known))
            known = edges_earliest(&retracer->edges, at);
        if (!known || known >= edge)
            return edge;
    }
    return known;
}

/* The first of the latest edges up to `limit` that cover this one. */
static size_t cover_after(Retracer *retracer, size_t edge, size_t limit) {
    const Sample *end = retracer->edges.samples.items + edge;
    size_t cover = SIZE_MAX;
    deadline_tick(retracer->pool);
    for (int i = 0, looks = looks_along(end); i <= looks && sample_is_joined(end); i++) {
        size_t found =
            edges_latest(&retracer->edges, point_within(retracer, end, (double)i / looks), limit);
        if (found <= edge || retracer->edges.work > MOST_WORK)
            return edge;
        cover = found < cover ? found : cover;
    }
    return cover;
}

static double length_of(Samples samples, size_t first, size_t last) {
    double length = 0;
    for (size_t i = first + 1; i <= last; i++)
        if (sample_is_joined(samples.items + i))
            length += point_distance(samples.items[i - 1].at, samples.items[i].at);
    return length;
}

static double nearness(void *context, double t) {
    const Retracer *retracer = context;
    return -point_distance(retracer->curve.at(retracer->curve.context, t), retracer->sought);
}

/* The sample at which the curve is back at its start and runs on along it, near edge `last`; or 0.
 * It becomes that start. */
static size_t close_loop(Retracer *retracer, size_t last, double least, Point *seam) {
    Sample *all = retracer->edges.samples.items;
    size_t count = retracer->edges.samples.count, edge = 0;
    double nearest = retracer->edges.reach;
    /* Into a cusp at the start, the way back is covered by the way out. */
    for (size_t i = last > 4 ? last - 2 : 3; i < count && (i <= last + 1 || least > 0); i++) {
        double distance = segment_distance(all->at, all[i - 1].at, all[i].at);
        edge = sample_is_joined(all + i) && distance < nearest ? i : edge;
        nearest = edge == i ? distance - retracer->edges.reach / 100 : nearest;
        least -= i > last ? point_distance(all[i - 1].at, all[i].at) : 0;
    }
    if (!edge)
        return 0;
    bool at_end = point_distance(all[edge].at, all->at) <= 4 * retracer->edges.reach;
    size_t next = edge + (at_end && edge + 1 < count);
    Point leaving = point_sub(
        retracer->curve.at(retracer->curve.context, all->t + 1e-3 * (all[1].t - all->t)), all->at);
    if (!(at_end && edge >= last) &&
        direction_turn(point_sub(all[next].at, all[next - 1].at), leaving) > SAME_WAY)
        return 0;
    Point arriving = point_sub(all[edge].at, all[edge - 1].at);
    bool corner = (at_end && all[edge].corner) || direction_turn(arriving, leaving) > SAME_WAY;
    *seam = corner ? (Point){0, 0} : point_unit(leaving);
    double height = 0;
    retracer->sought = all->at;
    if (!at_end)
        all[edge].t = solve_peak((Scalar){nearness, retracer}, all[edge - 1].t,
                                 (all[edge - 1].t + all[edge].t) / 2, all[edge].t, 0, &height);
    all[edge].at = all->at;
    return edge;
}

bool retrace_trim(Pool *pool, PageCurve curve, TraceOptions options, Samples *samples, bool *closed,
                  Point *seam) {
    size_t count = samples->count;
    if (count < 3)
        return false;
    Retracer retracer = retracer_of(pool, curve, options, *samples);
    size_t last = count - 1, first = 1;
    for (size_t needed = 1; last > needed; last--) {
        size_t cover = cover_before(&retracer, last, needed);
        if (cover >= last)
            break;
        needed = cover;
    }
    double least = LEAST_LENGTH * options.tolerance;
    size_t loop = length_of(*samples, last - 1, count - 1) > least && (last + 1 < count || !*closed)
                      ? close_loop(&retracer, last, least, seam)
                      : 0;
    for (size_t needed = last; !loop && first < needed; first++) {
        size_t cover = cover_after(&retracer, first, last);
        if (cover <= first)
            break;
        needed = cover < needed ? cover : needed;
    }
    pool_release(pool, retracer.edges.boxes);
    least = *closed ? greater(least, LEAST_TO_OPEN * length_of(*samples, 0, count - 1)) : least;
    last = loop ? loop : length_of(*samples, last, count - 1) > least ? last : count - 1;
    first = length_of(*samples, 0, first - 1) > least ? first : 1;
    if (!loop && first == 1 && last + 1 == count)
        return false;
    *closed = loop > 0;
    samples->count = last + 2 - first;
    memmove(samples->items, samples->items + first - 1, samples->count * sizeof *samples->items);
    samples->items[0].link = LINK_GAP;
    return true;
}

/* Adds the edge that leads to `end`, in short parts. */
static void add_parts(Pool *pool, PageCurve curve, Sample end, int halvings, Samples *parts) {
    if (halvings && sample_is_joined(&end) &&
        point_distance(ARRAY_LAST(*parts).at, end.at) > SHORT_EDGE) {
        Sample middle = {.t = parameter_mix(ARRAY_LAST(*parts).t, end.t, 0.5, curve.geometric),
                         .slack = end.slack};
        middle.at = curve.at(curve.context, middle.t);
        if (point_is_finite(middle.at)) {
            add_parts(pool, curve, middle, halvings - 1, parts);
            add_parts(pool, curve, end, halvings - 1, parts);
            return;
        }
    }
    ARRAY_PUSH(pool, *parts, end);
}

/* Unlinks each long run of edges that earlier ones cover. What is unlinked covers nothing, so a
 * slow spiral is not lost lap by lap. */
static bool unlink_covered(Retracer *retracer) {
    Samples samples = retracer->edges.samples;
    bool any = false;
    for (size_t first = 2, end = 2; first < samples.count; first = end = end + 1) {
        while (end < samples.count && sample_is_joined(samples.items + end) &&
               cover_before(retracer, end, first - 1) < first)
            end++;
        if (length_of(samples, first - 1, end - 1) < LEAST_TO_SKIP)
            continue;
        any = true;
        for (size_t i = first; i < end; i++)
            samples.items[i].link = LINK_GAP;
    }
    return any;
}

bool retrace_thin(Pool *pool, PageCurve curve, TraceOptions options, Samples *samples) {
    Samples parts = {0};
    for (size_t i = 0; i < samples->count && parts.count < MOST_THINNED; i++) {
        Sample end = samples->items[i];
        end.slack *= 2; /* a part's chord lies within the slack of the whole one */
        add_parts(pool, curve, end, i ? MOST_HALVINGS : 0, &parts);
    }
    bool thinned = false;
    if (parts.count > 2 && parts.count < MOST_THINNED) {
        Retracer retracer = retracer_of(pool, curve, options, parts);
        thinned = unlink_covered(&retracer);
        pool_release(pool, retracer.edges.boxes);
    }
    Samples unused = thinned ? *samples : parts;
    *samples = thinned ? parts : *samples;
    ARRAY_RELEASE(pool, unused);
    return thinned;
}
