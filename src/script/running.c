#include "script/running.h"

#include <string.h>

enum { MOST_RUNS = 16, MOST_KNOWN = 20000 };

typedef struct {
    double limit;
    Integral integral; /* from the anchor to the limit */
} Known;

typedef struct {
    uint64_t print;
    double anchor;
    size_t used;        /* when it last served */
    ARRAY(Known) known; /* by rising limit */
} RunningIntegral;

struct Running {
    Pool *pool;
    RunningIntegral runs[MOST_RUNS];
    size_t clock;
};

Running *running_open(Pool *pool) {
    Running *running = POOL_NEW(pool, Running, 1);
    running->pool = pool;
    return running;
}

static RunningIntegral *find_run(Running *running, uint64_t print, double anchor, bool create) {
    RunningIntegral *oldest = running->runs;
    for (RunningIntegral *run = running->runs; run < running->runs + MOST_RUNS; run++) {
        if (run->used && run->print == print && run->anchor == anchor) {
            run->used = ++running->clock;
            return run;
        }
        oldest = run->used < oldest->used ? run : oldest;
    }
    if (!create)
        return NULL;
    oldest->print = print;
    oldest->anchor = anchor;
    oldest->used = ++running->clock;
    oldest->known.count = 0;
    return oldest;
}

/* The index of the first limit that is not below this one. */
static size_t place_of(const RunningIntegral *run, double limit) {
    return ARRAY_RANK(run->known, limit, limit);
}

/* Only a limit between the anchor and this one will do: from beyond it, digits would cancel. Nor
 * will one right beside the anchor, where there may be a hole that floats cannot see into. */
static Known nearest_known(const RunningIntegral *run, double limit) {
    size_t i = place_of(run, limit);
    bool exact = i < run->known.count && run->known.items[i].limit == limit;
    i -= !exact && limit > run->anchor;
    double start = isinf(run->anchor) || isinf(limit) ? run->anchor
                                                      : run->anchor + (limit - run->anchor) / 100;
    return i < run->known.count &&
                   interval_has(interval_between(start, limit), run->known.items[i].limit)
               ? run->known.items[i]
               : (Known){.limit = run->anchor};
}

static void remember(Running *running, uint64_t print, double anchor, Known known) {
    RunningIntegral *run = find_run(running, print, anchor, true);
    size_t i = place_of(run, known.limit);
    if (run->known.count == MOST_KNOWN)
        return;
    ARRAY_PUSH(running->pool, run->known, known);
    memmove(run->known.items + i + 1, run->known.items + i,
            (run->known.count - 1 - i) * sizeof known);
    run->known.items[i] = known;
}

static Integral reversed(Integral integral) {
    integral.value = 0 - integral.value;
    return integral;
}

Integral running_integral(Running *running, uint64_t print, Accumulator integrator, double a,
                          double b) {
    const RunningIntegral *forward = find_run(running, print, a, false);
    const RunningIntegral *backward = find_run(running, print, b, false);
    Known left = forward ? nearest_known(forward, b) : (Known){.limit = a};
    Known right = backward ? nearest_known(backward, a) : (Known){.limit = b};
    bool onward = left.limit == b || right.limit == b ||
                  (right.limit != a && fabs(b - left.limit) <= fabs(right.limit - a));
    Known known = onward ? left : (Known){right.limit, reversed(right.integral)};
    if (known.integral.status || known.limit == (onward ? b : a))
        return known.integral;
    Integral sum =
        integrator.over(integrator.context, onward ? known.limit : a, onward ? b : known.limit);
    if (sum.status && known.limit != (onward ? a : b)) /* a sliver is judged beside the whole */
        sum = integrator.over(integrator.context, a, b);
    else
        sum = (Integral){sum.value + known.integral.value, sum.error + known.integral.error,
                         sum.size + known.integral.size, sum.status};
    if (*integrator.failed)
        return sum;
    if (forward || !backward)
        remember(running, print, a, (Known){b, sum});
    if (backward || !forward)
        remember(running, print, b, (Known){a, reversed(sum)});
    return sum;
}
