/* The path grows along the track one segment at a time. It always ends on the curve, with the
 * curve's tangent, so it can always go on. Each new segment is pushed as far as it will reach
 * while it is optimised together with the one before: that frees the knot between them to slide,
 * turn and leave the curve, and hands all slack forward. The work for a segment is bounded, so
 * time is linear in their number. */
#include "fit/search.h"

#include <string.h>

#include "fit/chain.h"
#include "fit/distance.h"

/* The constants of this file are empirical: ten times the effort saves about 1% of the segments. */
static const Effort SKETCH = {.density = 4, .steps = 8, .goal = 1, .futile = 3.5};
static const Effort FREE_SKETCH = {.density = 8, .steps = 8, .goal = 1, .futile = 3.5};
static const Effort SOLVE = {.density = 8, .steps = 24, .goal = 0.95, .futile = 0.65};
static const Effort PERSIST = {.density = 6, .steps = 24, .goal = 0.95, .futile = 0.7};
static const Effort POLISH = {.density = 24, .steps = 8, .goal = 0.9, .futile = 1.5};

/* A sketch with less than the first error needs no rival. With more than the second it is not
 * worth solving together with its neighbour. */
static const double PROMISING = 4, HOPELESS = 15;

/* Up to this error, a miss tells how much shorter to try. */
static const double NEAR_MISS = 3;

/* A fresh try that misses by the first shows that no other shape holds there. If what holds reaches
 * the second share of it, there is no need to look ahead. */
static const double CLEAR_MISS = 1.5, NEARBY = 0.75;

/* As factors of a segment's length. */
static const double GROWTH = 1.1, LOOK_AHEAD = 1.2, NEAR_END = 1.4, MOST_STRETCH = 1.1;
static const double PRECISION = 0.05, LEAST_CUT = 0.035;

/* The first segment is tried at this progress, in square roots of the tolerance. */
static const double FIRST_STRIDE = 40;

enum { MOST_TRIES = 60 };

typedef struct {
    const Track *track;
    bool smooth;
    ARRAY(FitKnot) knots;
    double stride; /* the progress that the latest segment made */
} KnotSearch;

/* Handle lengths to start from, as shares of the arc. They lead to different local minima. */
static const double STARTS[][2] = {{0.33, 0.33}, {0.7, 0.1}, {0.1, 0.7}, {0.7, 0.7}, {0.1, 0.1}};

/* A measure along the track by which segments tend to be equally long. */
static double progress_at(const Track *track, size_t vertex) {
    const Vertex *v = track->vertices + vertex;
    return v->bend + 0.01 * v->arc / sqrt(track->tolerance);
}

/* The first vertex after `low` with that much progress, or the last. */
static size_t vertex_at(const Track *track, size_t low, double progress) {
    size_t high = track->last;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(progress_at(track, middle) < progress ? &low : &high) = middle;
    }
    return high;
}

static FitKnot knot_on_track(const Track *track, size_t vertex) {
    const Vertex *v = track->vertices + vertex;
    return (FitKnot){v->at, {v->heading, v->heading}, {1, 1}, (double)vertex, 0};
}

static void set_handles(const Track *track, FitKnot *from, const double shares[2]) {
    double arc = track_arc(track, from[1].position) - track_arc(track, from->position);
    from->handle[OUT] = shares[0] * arc;
    from[1].handle[IN] = shares[1] * arc;
}

/* The last `segments` of the path. */
static Chain tail_of(const KnotSearch *search, int segments) {
    size_t first = search->knots.count - 1 - (size_t)segments;
    Chain chain = {.segments = segments, .smooth = search->smooth};
    memcpy(chain.knots, search->knots.items + first, (size_t)(segments + 1) * sizeof(FitKnot));
    bool at_start = chain.knots[0].position == 0;
    chain.loose_start =
        at_start ? point_is_zero(search->track->piece->leaving) : first == 0 || !search->smooth;
    return chain;
}

static void replace_tail(KnotSearch *search, Pool *pool, int segments, const Chain *chain) {
    search->knots.count -= (size_t)segments + 1;
    for (int k = 0; k <= chain->segments; k++)
        ARRAY_PUSH(pool, search->knots, chain->knots[k]);
}

static void end_at(const KnotSearch *search, Chain *chain, size_t vertex) {
    const Track *track = search->track;
    chain->knots[chain->segments] = knot_on_track(track, vertex);
    chain->loose_end =
        vertex == track->last ? point_is_zero(track->piece->arriving) : !search->smooth;
}

/* The error of a chain that holds at its stations: at most 1 only if that is certain. */
static double certify(const KnotSearch *search, Chain *chain) {
    double error = chain_check(chain, search->track, 1);
    if (error <= 1)
        return error;
    error = chain_improve(chain, search->track, POLISH); /* the worst lay between two stations */
    return error > 1 ? error : chain_check(chain, search->track, NEAR_MISS);
}

/* Gives the segment at `to` the handles of the one at `from`, in proportion to their arcs. */
static void copy_handles(const Track *track, FitKnot *to, const FitKnot *from) {
    double arc = track_arc(track, from[1].position) - track_arc(track, from->position) + 1e-9;
    set_handles(track, to, (double[]){from->handle[OUT] / arc, from[1].handle[IN] / arc});
}

/* The search for one new segment. */
typedef struct {
    Chain base, best;              /* without it; with the longest that holds */
    size_t start, reached, failed; /* vertices: where it begins, that one's end, the nearest miss */
    double error;                  /* of the latest try */
    Chain runner_up;               /* the best before that one ... */
    size_t runner_end;             /* ... and its end */
    double ruled_out;              /* the gain of the latest clear miss, or 0 */
    bool trusting; /* tries are judged by their stations, and only the last is checked */
} Attempt;

static bool keep_if_true(const KnotSearch *search, Attempt *reach, Chain *chain, size_t vertex) {
    reach->error = chain_improve(chain, search->track, SOLVE);
    if (reach->error <= 1 && !reach->trusting)
        reach->error = certify(search, chain);
    if (!(reach->error <= 1))
        return false;
    reach->runner_up = reach->best;
    reach->runner_end = reach->reached;
    reach->best = *chain;
    reach->reached = vertex;
    return true;
}

/* Sketches the new segment alone from each start, then solves the best with its neighbour. */
static bool try_fresh(const KnotSearch *search, Attempt *reach, size_t vertex) {
    Chain chain = reach->base;
    FitKnot *joint = chain.knots + chain.segments++;
    end_at(search, &chain, vertex);
    Chain first = {{joint[0], joint[1]},
                   1,
                   search->smooth,
                   chain.segments > 1 || chain.loose_start,
                   chain.loose_end};
    reach->error = INFINITY;
    for (size_t i = 0; i < (search->smooth ? 2 : COUNT_OF(STARTS)) && reach->error > PROMISING;
         i++) {
        Chain alone = first;
        set_handles(search->track, alone.knots, STARTS[i]);
        double error = chain_improve(&alone, search->track, search->smooth ? SKETCH : FREE_SKETCH);
        if (error < reach->error) {
            reach->error = error;
            memcpy(joint, alone.knots, 2 * sizeof(FitKnot));
        }
    }
    if (search->smooth)
        joint->heading[IN] = joint->heading[OUT];
    if (reach->error <= HOPELESS)
        return keep_if_true(search, reach, &chain, vertex);
    reach->error /= 3; /* about what the neighbour would take off */
    return false;
}

/* A warm start: the best so far, stretched. */
static bool try_longer(const KnotSearch *search, Attempt *reach, size_t vertex) {
    Chain chain = reach->best;
    end_at(search, &chain, vertex);
    copy_handles(search->track, chain.knots + chain.segments - 1,
                 reach->best.knots + chain.segments - 1);
    return keep_if_true(search, reach, &chain, vertex);
}

static double gain_to(const KnotSearch *search, const Attempt *reach, size_t vertex) {
    return progress_at(search->track, vertex) - progress_at(search->track, reach->start);
}

/* Near the end of the track, the end itself is the thing to try. */
static size_t vertex_after(const KnotSearch *search, const Attempt *reach, double gain) {
    const Track *track = search->track;
    if (gain * NEAR_END > gain_to(search, reach, track->last) && reach->failed > track->last)
        return track->last;
    return vertex_at(track, reach->start, progress_at(track, reach->start) + gain);
}

/* Narrows the gap between the farthest end that holds and the nearest that fails. */
static void close_in(const KnotSearch *search, Attempt *reach, double gain) {
    const Track *track = search->track;
    for (int tries = 0; tries < MOST_TRIES && reach->reached + 1 < reach->failed; tries++) {
        size_t vertex = vertex_after(search, reach, gain);
        vertex = vertex <= reach->reached ? reach->reached + 1 : vertex;
        vertex = vertex >= reach->failed ? reach->failed - 1 : vertex;
        bool fresh = reach->reached == reach->start;
        bool holds = (fresh ? try_fresh : try_longer)(search, reach, vertex);
        if (fresh && reach->error > CLEAR_MISS)
            reach->ruled_out = gain_to(search, reach, vertex);
        reach->failed = holds ? reach->failed : vertex;
        double low = gain_to(search, reach, reach->reached);
        if (reach->failed > track->last) {
            gain = low * (tries < 4 ? GROWTH : 2);
            continue;
        }
        double high = gain_to(search, reach, reach->failed), gap = high - low;
        if (gap < PRECISION * high)
            return;
        /* The error grows as the fourth to sixth power of the length. */
        double shorter = high * lesser(1 / sqrt(sqrt(reach->error)), 1 - LEAST_CUT);
        gain = holds ? low + gap / 2 : clamp(shorter, low + 0.2 * gap, low + 0.95 * gap);
    }
}

/* The longest segment that can be found, changing the `before` segments ahead of it as needed. */
static Attempt reach_out(const KnotSearch *search, int before, bool trusting) {
    const Track *track = search->track;
    Attempt reach = {
        .base = tail_of(search, before), .failed = track->last + 1, .trusting = trusting};
    reach.start = reach.reached = (size_t)ARRAY_LAST(search->knots).position;
    close_in(search, &reach, search->stride);
    /* Attempt is not monotone: a longer segment of another shape may hold. */
    for (int looks = 0; looks < MOST_TRIES && reach.reached < track->last; looks++) {
        reach.failed = track->last + 1;
        double gain =
            reach.reached > reach.start ? gain_to(search, &reach, reach.reached) : search->stride;
        size_t vertex = vertex_after(search, &reach, gain * LOOK_AHEAD);
        bool seen = reach.reached > reach.start && vertex < track->last && gain < reach.ruled_out &&
                    gain > NEARBY * reach.ruled_out;
        if (vertex <= reach.reached || seen || !try_fresh(search, &reach, vertex))
            break;
        close_in(search, &reach, gain_to(search, &reach, vertex) * GROWTH);
    }
    return reach;
}

/* Adds that segment; false if there is none. Nothing is added that is not certain: where trust was
 * misplaced, the search goes back one try, or else to its start, and then checks every try. */
static bool advance(KnotSearch *search, Pool *pool, int before) {
    Attempt reach = reach_out(search, before, true);
    if (reach.reached > reach.start && !(certify(search, &reach.best) <= 1)) {
        reach.failed = reach.reached;
        size_t fallback = reach.reached = reach.runner_end;
        reach.best = reach.runner_up;
        reach.trusting = false;
        double gain = gain_to(search, &reach, reach.failed) * (1 - PRECISION / 2);
        close_in(search, &reach, gain);
        if (reach.reached == reach.start ||
            (reach.reached == fallback && !(certify(search, &reach.best) <= 1)))
            reach = reach_out(search, before, false);
    }
    if (reach.reached == reach.start)
        return false;
    search->stride = gain_to(search, &reach, reach.reached);
    replace_tail(search, pool, before, &reach.best);
    return true;
}

/* Tries to do without the last segment, by stretching the `segments` - 1 before it. */
static bool drop_knot(KnotSearch *search, Pool *pool, int segments) {
    const Track *track = search->track;
    const Chain old = tail_of(search, segments);
    double first = progress_at(track, (size_t)old.knots[0].position);
    double stretch = (progress_at(track, track->last) - first) /
                     (progress_at(track, (size_t)old.knots[segments - 1].position) - first);
    if (!(stretch < MOST_STRETCH))
        return false;
    Chain chain = old;
    chain.segments--;
    for (int k = 1; k < chain.segments; k++) {
        size_t after = (size_t)chain.knots[k - 1].position;
        if (after + 2 > track->last)
            return false;
        double progress =
            first + stretch * (progress_at(track, (size_t)old.knots[k].position) - first);
        chain.knots[k] = knot_on_track(track, vertex_at(track, after, progress));
    }
    end_at(search, &chain, track->last);
    for (int k = 0; k < chain.segments; k++)
        copy_handles(track, chain.knots + k, old.knots + k);
    bool holds = chain_improve(&chain, track, PERSIST) <= 1 && certify(search, &chain) <= 1;
    if (holds)
        replace_tail(search, pool, segments, &chain);
    return holds;
}

static void drop_knots(KnotSearch *search, Pool *pool) {
    for (bool dropped = true; dropped && search->knots.count > 3;) {
        int most = (int)lesser((double)search->knots.count - 1, CHAIN_MAX_SEGMENTS);
        dropped = (most > 4 && drop_knot(search, pool, 4)) || drop_knot(search, pool, most);
    }
}

static void flush(KnotSearch *search, FitOutput *output) {
    const Track *track = search->track;
    for (size_t k = 0; k + 1 < search->knots.count; k++) {
        const FitKnot *knot = search->knots.items + k;
        output_add(output, track_round(track, knots_cubic(knot)), knot->error);
    }
    search->knots.count = 0;
}

/* Where no smooth segment holds, as in noise, a line does: one edge at the least. */
static size_t step_straight(const Track *track, size_t from, FitOutput *output) {
    Cubic line = {0};
    double error = 0;
    size_t reached = from;
    for (size_t step = 1; reached < track->last; step *= 2) {
        size_t to = from + step < track->last ? from + step : track->last;
        Cubic longer =
            track_round(track, cubic_line(track->vertices[from].at, track->vertices[to].at));
        double distance = distance_bound(track, &longer, (double)from, (double)to, track->limit);
        if (distance > track->limit && reached > from)
            break;
        line = longer;
        error = distance;
        reached = to;
    }
    output_add(output, line, error);
    return reached;
}

void search_fit(const Track *track, bool smooth, FitOutput *output) {
    Pool *pool = output->pool;
    KnotSearch search = {track, smooth, {0}, FIRST_STRIDE * sqrt(track->tolerance)};
    for (size_t vertex = 0; vertex < track->last && !output->full;) {
        deadline_tick(pool);
        if (!search.knots.count)
            ARRAY_PUSH(pool, search.knots, knot_on_track(track, vertex));
        bool advanced =
            (search.knots.count > 1 && advance(&search, pool, 1)) || advance(&search, pool, 0);
        vertex = (size_t)ARRAY_LAST(search.knots).position;
        if (vertex == track->last)
            drop_knots(&search, pool);
        if (!advanced || vertex == track->last ||
            (search.knots.count > 2 && search.knots.count - 2 > output->room))
            flush(&search, output);
        if (!advanced)
            vertex = step_straight(track, vertex, output);
    }
    ARRAY_RELEASE(pool, search.knots);
}
