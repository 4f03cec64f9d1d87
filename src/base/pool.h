/* A pool owns all the memory of one job, so no error path has anything to free.
 * Allocation never returns NULL: it unwinds to pool_run, which reports the failure. */
#ifndef ODFMP_BASE_POOL_H
#define ODFMP_BASE_POOL_H

#include <setjmp.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct PoolBlock PoolBlock;
typedef struct PoolCleanup PoolCleanup;

typedef struct Workers Workers; /* see base/workers.h */

/* See base/deadline.h. */
typedef struct {
    double (*clock)(void); /* this thread's time in seconds; NULL for no limit */
    double seconds;
    atomic_ulong *pulse; /* NULL, or counts the checks: work that is stuck makes none */
    double spent, resumed;
    unsigned ticks;
    bool passed;
} Deadline;

/* Starts as {0}. Since all work has it at hand, it also carries the job's time and cores. */
typedef struct Pool {
    PoolBlock *blocks;
    PoolCleanup *cleanups;
    jmp_buf *unwind;
    struct Pool *parent;
    Deadline deadline;
    const Workers *workers;
} Pool;

/* Starts a pool that goes with its parent, unless it is freed sooner, so `branch` must last as
 * long. Outside a pool_run of its own it unwinds to the parent's. */
void pool_branch(Pool *parent, Pool *branch);

/* Calls work(context). False if memory or time ran out. All allocation must happen below this call.
 */
bool pool_run(Pool *pool, void (*work)(void *), void *context);

/* Unwinds to pool_run, for a library that reports it is out of memory. */
_Noreturn void pool_fail(Pool *pool);

/* Zeroed memory for `count` items. */
void *pool_alloc(Pool *pool, size_t count, size_t size);

/* Like realloc; the new part is not zeroed. */
void *pool_resize(Pool *pool, void *memory, size_t count, size_t size);

/* Gives a block back early. NULL is allowed. */
void pool_release(Pool *pool, void *memory);

/* `items` may be NULL if there are none. */
void *pool_copy(Pool *pool, const void *items, size_t count, size_t size);

/* A terminated copy of `length` bytes. */
char *pool_text(Pool *pool, const char *text, size_t length);

/* Has pool_free call cleanup(context), latest first, before any memory goes. */
void pool_defer(Pool *pool, void (*cleanup)(void *), void *context);

void pool_free(Pool *pool);

#define POOL_NEW(pool, type, count) ((type *)pool_alloc(pool, count, sizeof(type)))
#define POOL_COPY(pool, type, item) ((type *)pool_copy(pool, (const type *){item}, 1, sizeof(type)))

#endif
