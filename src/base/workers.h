/* A loop whose turns may run on several cores. The core starts no thread: its caller lends them
 * through the pool, and without any the turns run in order. */
#ifndef ODFMP_BASE_WORKERS_H
#define ODFMP_BASE_WORKERS_H

#include "base/pool.h"

struct Workers {
    size_t count;
    /* Calls run(context, lane) for lane 0 on this thread, and meanwhile for as many of the other
     * lanes as it can have threads for. */
    void (*spread)(size_t lanes, void (*run)(void *context, size_t lane), void *context);
};

/* A lane is one thread's share of the turns, which it takes in rising order. Its pool lives as long
 * as the caller's, and afterwards either may resize or release what it holds. A turn must leave the
 * caller's pool alone. */
typedef void WorkersTurn(void *context, size_t index, size_t lane, Pool *pool);

/* The lanes are numbered from 0 to below this. */
size_t workers_lanes(const Pool *pool, size_t count);

/* Runs the turns 0 to count - 1. If one runs out of time or memory, this does too. With one lane,
 * the turns get `pool` itself; with more, loops within a turn have one lane. */
void workers_each(Pool *pool, size_t count, WorkersTurn *turn, void *context);

#endif
