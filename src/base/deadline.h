/* One limit on the time of all of a job's work. It counts the processor's time, so a busy machine
 * or a slow pipe does not use it up. Like lack of memory, lack of time unwinds to pool_run: a loop
 * that may run long calls deadline_check, and needs no error path. */
#ifndef ODFMP_BASE_DEADLINE_H
#define ODFMP_BASE_DEADLINE_H

#include "base/pool.h"

/* Reading the clock takes about as long as this many quick checks. */
enum { DEADLINE_TICKS = 256 };

/* On the pool's clock; 0 if it has none. */
static inline double deadline_now(const Pool *pool) {
    return pool->deadline.clock ? pool->deadline.clock() : 0;
}

/* Reads the clock. Once true, it stays so. */
bool deadline_passed(Pool *pool);

/* For a turn of a loop that takes from some microseconds up to a tenth of a second. */
static inline void deadline_check(Pool *pool) {
    if (deadline_passed(pool))
        pool_fail(pool);
}

/* For shorter turns: it reads the clock only now and then. */
static inline void deadline_tick(Pool *pool) {
    if (++pool->deadline.ticks % DEADLINE_TICKS == 0)
        deadline_check(pool);
}

/* Each thread has its own clock, so work that changes threads is resumed on the new one. */
void deadline_resume(Pool *pool);
void deadline_pause(Pool *pool);

#endif
