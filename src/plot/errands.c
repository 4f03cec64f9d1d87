#include "plot/errands.h"

#include "base/workers.h"
#include "script/fork.h"

/* What one lane has in place of a plot's script. */
typedef struct {
    Script *script;
    Diag diag;
} StandIn;

typedef struct {
    ARRAY(Errand *) errands;
    ARRAY(const Plot *) plots; /* theirs, each once */
    StandIn *stand_ins;        /* for each lane, and each of those */
    ErrandWork *work;
    Pool *pool;
} ErrandRun;

void errands_admit(const Plot *plot, Series *series) {
    series->pool = POOL_NEW(plot->pool, Pool, 1);
    pool_branch(plot->pool, series->pool);
}

static size_t index_of(const ErrandRun *run, const Plot *plot) {
    size_t index = 0;
    while (index < run->plots.count && run->plots.items[index] != plot)
        index++;
    return index;
}

/* A pool unwinds, and looks at the clock, through its parent, which must be of the same thread. */
static void hand_over(const Errand *errand, Script *to, Pool *pool) {
    for (int i = 0; i < 2 && errand->series[i]; i++) {
        script_lend(errand->plot->script, &errand->series[i]->bindings, to);
        errand->series[i]->pool->parent = pool;
    }
}

static void take_turn(void *context, size_t index, size_t lane, Pool *pool) {
    const ErrandRun *run = context;
    Errand *errand = run->errands.items[index];
    StandIn *stand_in = run->stand_ins + lane * run->plots.count + index_of(run, errand->plot);
    Plot *plot = POOL_COPY(pool, Plot, errand->plot);
    stand_in->diag = errand->messages = diag_branch(plot->diag, pool);
    errand->messages.working_on =
        errand->item ? errand->item->fill->place : errand->series[0]->spec->place;
    if (!stand_in->script)
        stand_in->script = script_fork(plot->script, &stand_in->diag);
    plot->pool = pool;
    plot->diag = &stand_in->diag;
    plot->script = stand_in->script;
    hand_over(errand, plot->script, pool);
    errand->sound = run->work(plot, errand->subject) && !script_failed(plot->script);
    *plot = *errand->plot;
    hand_over(errand, plot->script, plot->pool);
    errand->messages = stand_in->diag;
    errand->done = true;
}

static void take_turns(void *context) {
    ErrandRun *run = context;
    workers_each(run->pool, run->errands.count, take_turn, run);
}

static _Noreturn void blame_unfinished(const ErrandRun *run) {
    for (size_t i = run->errands.count; i--;) {
        const Errand *errand = run->errands.items[i];
        if (!errand->done && errand->messages.pool)
            errand->plot->diag->working_on = errand->messages.working_on;
    }
    pool_fail(run->pool);
}

void errands_run(Pool *pool, Errand *errands, size_t count, ErrandWork *work) {
    ErrandRun run = {.work = work, .pool = pool};
    for (Errand *errand = errands; errand < errands + count; errand++) {
        if (!errand->plot || !script_can_fork(errand->plot->script))
            continue;
        ARRAY_PUSH(pool, run.errands, errand);
        if (index_of(&run, errand->plot) == run.plots.count)
            ARRAY_PUSH(pool, run.plots, errand->plot);
    }
    size_t lanes = workers_lanes(pool, run.errands.count);
    if (lanes == 1)
        return;
    run.stand_ins = POOL_NEW(pool, StandIn, lanes * run.plots.count);
    if (!pool_run(pool, take_turns, &run))
        blame_unfinished(&run);
}

bool errand_report(const Errand *errand) {
    const Plot *plot = errand->plot;
    if (script_failed(plot->script))
        return false;
    diag_absorb(plot->diag, &errand->messages);
    if (!errand->sound)
        script_fail(plot->script);
    return errand->sound;
}
