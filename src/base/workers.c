#include "base/workers.h"

#include "base/deadline.h"

typedef struct Loop Loop;

typedef struct {
    Loop *loop;
    Pool pool;
} Lane;

struct Loop {
    WorkersTurn *turn;
    void *context;
    size_t count;
    atomic_size_t next;
    atomic_bool failed;
    Lane *lanes;
};

static void take_turns(void *context) {
    Lane *lane = context;
    Loop *loop = lane->loop;
    for (size_t index = 0;
         !atomic_load(&loop->failed) && (index = atomic_fetch_add(&loop->next, 1)) < loop->count;)
        loop->turn(loop->context, index, (size_t)(lane - loop->lanes), &lane->pool);
}

static void run_lane(void *context, size_t number) {
    Loop *loop = context;
    Lane *lane = loop->lanes + number;
    deadline_resume(&lane->pool);
    if (!pool_run(&lane->pool, take_turns, lane))
        atomic_store(&loop->failed, true);
    deadline_pause(&lane->pool);
}

size_t workers_lanes(const Pool *pool, size_t count) {
    size_t most = pool->workers ? pool->workers->count : 1;
    return count < 1 ? 1 : count < most ? count : most;
}

void workers_each(Pool *pool, size_t count, WorkersTurn *turn, void *context) {
    size_t lanes = workers_lanes(pool, count);
    if (lanes == 1) {
        for (size_t index = 0; index < count; index++)
            turn(context, index, 0, pool);
        return;
    }
    Loop loop = {turn, context, count, 0, false, POOL_NEW(pool, Lane, lanes)};
    deadline_pause(pool);
    for (size_t i = 0; i < lanes; i++) {
        loop.lanes[i].loop = &loop;
        pool_branch(pool, &loop.lanes[i].pool);
        loop.lanes[i].pool.workers = NULL;
    }
    pool->workers->spread(lanes, run_lane, &loop);
    for (size_t i = 0; i < lanes; i++) { /* the longest lane counts */
        const Deadline *deadline = &loop.lanes[i].pool.deadline;
        if (deadline->spent > pool->deadline.spent)
            pool->deadline.spent = deadline->spent;
        pool->deadline.passed |= deadline->passed;
    }
    deadline_resume(pool);
    if (atomic_load(&loop.failed))
        pool_fail(pool);
}
