/* The path grows along the track one segment at a time. It always ends on the curve, with the
 * curve's tangent, so it can always go on. Each new segment is pushed as far as it will reach
 * while it is optimised together with the one before: that frees the knot between them to slide,
 * turn and leave the curve, and hands all slack forward. The work for a segment is bounded, so
 * time is linear in their number. */
#include "fit/search.h"

#include <string.h>

#include "fit/chain.h"
#include "fit/distance.h"
#include "fit/tune.h"

long tune_counts[8];
__attribute__((destructor)) static void show(void) { if (getenv("T_SHOW")) fprintf(stderr, "counts %ld %ld %ld %ld\n", tune_counts[0], tune_counts[1], tune_counts[2], tune_counts[3]); }

typedef struct {
    const Track *track;
    bool smooth;
    ARRAY(Knot) knots;
    double stride; /* the progress that the latest segment made */
} Search;

/* Handle lengths to start from, as shares of the arc. They lead to different local minima. */
static const double STARTS[][2] = {{0.33, 0.33}, {0.7, 0.1}, {0.1, 0.7}, {0.7, 0.7}, {0.1, 0.1}};

/* A measure along the track by which segments tend to be equally long. */
static double progress_at(const Track *track, size_t vertex) {
    const Vertex *v = track->vertices + vertex;
    return v->bend + T(ARCW, 0.02) * v->arc / sqrt(track->tolerance);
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

static Knot knot_on_track(const Track *track, size_t vertex) {
    const Vertex *v = track->vertices + vertex;
    return (Knot){v->at, {v->heading, v->heading}, {1, 1}, (double)vertex};
}

static void set_handles(const Track *track, Knot *from, const double shares[2]) {
    double arc = track_arc(track, from[1].position) - track_arc(track, from->position);
    from->handle[OUT] = shares[0] * arc;
    from[1].handle[IN] = shares[1] * arc;
}

/* The last `segments` of the path. */
static Chain tail_of(const Search *search, int segments) {
    size_t first = search->knots.count - 1 - (size_t)segments;
    Chain chain = {.segments = segments, .smooth = search->smooth};
    memcpy(chain.knots, search->knots.items + first, (size_t)(segments + 1) * sizeof(Knot));
    bool at_start = chain.knots[0].position == 0;
    chain.loose_start = at_start ? point_is_zero(search->track->piece->leaving)
                                 : first == 0 || !search->smooth;
    return chain;
}

static void replace_tail(Search *search, Pool *pool, int segments, const Chain *chain) {
    search->knots.count -= (size_t)segments + 1;
    for (int k = 0; k <= chain->segments; k++)
        ARRAY_PUSH(pool, search->knots, chain->knots[k]);
}

static void end_at(const Search *search, Chain *chain, size_t vertex) {
    const Track *track = search->track;
    chain->knots[chain->segments] = knot_on_track(track, vertex);
    chain->loose_end = vertex == track->last ? point_is_zero(track->piece->arriving) : !search->smooth;
}

/* Improves the chain and returns its error: at most 1 only if that is certain. */
static double attempt(const Search *search, Chain *chain, int steps, double futile) {
    Effort effort = {(int)T(DENS, 12), steps, T(GOAL, 0.93), futile};
    double error = chain_improve(chain, search->track, effort);
    for (int round = 0; error <= 1; round++) {
        error = chain_check(chain, search->track);
        if (error <= 1 || round == T(ROUNDS, 1))
            return error;
        COUNT(3, 1);
        effort = (Effort){effort.density * 2, (int)T(STEPS2, 8), T(GOAL2, 0.96), 1};
        error = chain_improve(chain, search->track, effort);
    }
    return error;
}

/* Moves the end of a chain, stretching its last handles. */
static Chain stretched(const Search *search, const Chain *chain, size_t vertex) {
    const Track *track = search->track;
    Chain longer = *chain;
    Knot *from = longer.knots + longer.segments - 1;
    double arc = track_arc(track, from[1].position) - track_arc(track, from->position) + 1e-9;
    double shares[2] = {from->handle[OUT] / arc, from[1].handle[IN] / arc};
    end_at(search, &longer, vertex);
    set_handles(track, from, shares);
    return longer;
}

typedef struct {
    Chain base, best; /* before the new segment; with the longest one that holds */
    size_t start, reached, failed;
    double error; /* of the latest try */
    double best_error;
} Reach;

static bool keep_if_true(Reach *reach, const Chain *chain, size_t vertex, double error) {
    reach->error = lesser(error, reach->error);
    if (!(error <= 1))
        return false;
    reach->best = *chain;
    reach->best_error = error;
    reach->reached = vertex;
    return true;
}

/* Tries a new segment up to `vertex` from each of the first `starts` starting shapes. */
static bool try_fresh(const Search *search, Reach *reach, size_t vertex, int starts) {
    Chain pick = reach->base;
    double least = INFINITY;
    pick.segments++;
    end_at(search, &pick, vertex);
    for (int i = 0; i < starts && least > 1; i++) {
        Chain alone = pick;
        alone.segments = 1;
        memcpy(alone.knots, reach->base.knots + reach->base.segments, sizeof(Knot));
        alone.knots[1] = knot_on_track(search->track, vertex);
        alone.loose_start = reach->base.segments ? !search->smooth : pick.loose_start;
        set_handles(search->track, alone.knots, STARTS[i]);
        double error = chain_improve(&alone, search->track, (Effort){(int)T(DENS1, 8), (int)T(STEPS1, 5), 0.9, T(FUT1, 2)});
        if (error < least) {
            least = error;
            memcpy(pick.knots + pick.segments - 1, alone.knots, 2 * sizeof(Knot));
        }
    }
    if (least > T(HOPE, 12)) {
        reach->error = lesser(reach->error, least / 3);
        return false;
    }
    return keep_if_true(reach, &pick, vertex, attempt(search, &pick, (int)T(STEPS, 20), T(FUT, 1)));
}

static bool try_reach(const Search *search, Reach *reach, size_t vertex, bool fresh) {
    reach->error = INFINITY;
    if (reach->reached > reach->start && !fresh) {
        Chain longer = stretched(search, &reach->best, vertex);
        if (keep_if_true(reach, &longer, vertex, attempt(search, &longer, (int)T(STEPS, 20), T(FUT, 1))))
            return true;
        if (!T(BOTH, 0)) return false;
    }
    return try_fresh(search, reach, vertex, (int)T(STARTS, 5));
}

static double gain_to(const Search *search, const Reach *reach, size_t vertex) {
    return progress_at(search->track, vertex) - progress_at(search->track, reach->start);
}

static size_t vertex_after(const Search *search, const Reach *reach, double gain) {
    const Track *track = search->track;
    if (gain * T(SNAP, 1.1) > gain_to(search, reach, track->last) && reach->failed > track->last)
        return track->last;
    return vertex_at(track, reach->start, progress_at(track, reach->start) + gain);
}

/* Narrows the gap between the farthest end that holds and the nearest that fails. */
static void close_in(const Search *search, Reach *reach, double gain) {
    const Track *track = search->track;
    for (int tries = 0; tries < 60 && reach->reached < track->last; tries++) {
        size_t vertex = vertex_after(search, reach, gain);
        vertex = vertex <= reach->reached ? reach->reached + 1 : vertex;
        vertex = vertex >= reach->failed ? reach->failed - 1 : vertex;
        if (vertex <= reach->reached)
            return;
        bool holds = try_reach(search, reach, vertex, false);
        reach->failed = holds ? reach->failed : vertex;
        double low = gain_to(search, reach, reach->reached);
        if (reach->failed > track->last) {
            gain = low * T(GROW, 1.2);
            continue;
        }
        double high = gain_to(search, reach, reach->failed);
        if (high - low < T(PREC, 0.06) * high)
            return;
        /* The error grows about as the fourth to sixth power of the length. */
        gain = holds ? (low + high) / 2
                     : clamp(high / sqrt(sqrt(reach->error)), low + 0.4 * (high - low), low + 0.85 * (high - low));
    }
}

/* Adds the longest segment that can be found. False if there is none. */
static bool advance(Search *search, Pool *pool) {
    const Track *track = search->track;
    int before = (int)lesser((double)search->knots.count - 1, T(WIN, 1));
    Reach reach = {.base = tail_of(search, before), .failed = track->last + 1};
    reach.start = reach.reached = (size_t)ARRAY_LAST(search->knots).position;
    close_in(search, &reach, search->stride);
    /* Reach is not monotone: a longer segment of another shape may hold. */
    double factor = 1;
    for (int look = 0; look < T(LOOKS, 3) && reach.reached < track->last; look++) {
        factor *= look ? T(LOOKF, 1.2) : T(LOOK0, 1.1);
        reach.failed = track->last + 1;
        double gain = reach.reached > reach.start ? gain_to(search, &reach, reach.reached) : search->stride;
        size_t vertex = vertex_after(search, &reach, gain * factor);
        if (vertex > reach.reached && try_reach(search, &reach, vertex, true)) {
            close_in(search, &reach, gain_to(search, &reach, vertex) * T(GROW2, 1.1));
            look = -1;
            factor = 1;
        } else if (vertex == track->last) break;
    }
    if (reach.reached == reach.start)
        return false;
    search->stride = gain_to(search, &reach, reach.reached);
    replace_tail(search, pool, before, &reach.best);
    return true;
}

/* Tries to cover the last `segments` with one fewer, by spreading the knots along their stretch. */
static bool drop_knot(Search *search, Pool *pool, int segments) {
    const Track *track = search->track;
    const Chain old = tail_of(search, segments);
    double first = progress_at(track, (size_t)old.knots[0].position);
    double whole = progress_at(track, track->last) - first;
    for (int plan = 0; plan < T(PLANS, 2); plan++) {
        Chain chain = old;
        chain.segments--;
        double kept = progress_at(track, (size_t)old.knots[segments - 1].position) - first;
        for (int k = 1; k < chain.segments; k++) {
            double share = plan ? (double)k / chain.segments
                                : (progress_at(track, (size_t)old.knots[k].position) - first) / kept;
            size_t after = (size_t)chain.knots[k - 1].position;
            if (after + 2 > track->last)
                return false;
            chain.knots[k] = knot_on_track(track, vertex_at(track, after, first + share * whole));
        }
        end_at(search, &chain, track->last);
        for (int k = 0; k < chain.segments; k++) {
            const Knot *was = old.knots + k;
            double arc = track_arc(track, was[1].position) - track_arc(track, was->position) + 1e-9;
            double shares[2] = {was->handle[OUT] / arc, was[1].handle[IN] / arc};
            set_handles(track, chain.knots + k, plan ? STARTS[0] : shares);
        }
        if (attempt(search, &chain, (int)T(STEPS3, 40), T(FUT3, 1.5)) <= 1) {
            replace_tail(search, pool, segments, &chain);
            return true;
        }
    }
    return false;
}

static void drop_knots(Search *search, Pool *pool) {
    for (int segments = 3; segments <= T(DROP, 8) && (size_t)segments < search->knots.count; segments++)
        if (drop_knot(search, pool, segments))
            segments = 2;
}

static void flush(Search *search, FitOutput *output) {
    const Track *track = search->track;
    for (size_t k = 0; k + 1 < search->knots.count; k++) {
        const Knot *knot = search->knots.items + k;
        Cubic cubic = track_round(track, knots_cubic(knot));
        output_add(output, cubic,
                   distance_bound(track, &cubic, knot->position, knot[1].position, INFINITY));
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
        Cubic longer = track_round(track, cubic_line(track->vertices[from].at, track->vertices[to].at));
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
    Search search = {track, smooth, {0}, T(FIRST, 40) * sqrt(track->tolerance)};
    for (size_t vertex = 0; vertex < track->last && !output->full;) {
        if (!search.knots.count)
            ARRAY_PUSH(pool, search.knots, knot_on_track(track, vertex));
        bool advanced = advance(&search, pool);
        vertex = (size_t)ARRAY_LAST(search.knots).position;
        if (vertex == track->last)
            drop_knots(&search, pool);
        if (!advanced || vertex == track->last || search.knots.count > output->room + 2)
            flush(&search, output);
        if (!advanced)
            vertex = step_straight(track, vertex, output);
    }
    ARRAY_RELEASE(pool, search.knots);
}
