#include "base/pool.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct PoolBlock {
    _Alignas(max_align_t) PoolBlock **link; /* what points at it */
    PoolBlock *next;
};

struct PoolCleanup {
    void (*run)(void *);
    void *context;
    PoolCleanup *next;
};

bool pool_run(Pool *pool, void (*work)(void *), void *context) {
    jmp_buf here;
    jmp_buf *outer = pool->unwind;
    if (setjmp(here)) {
        pool->unwind = outer;
        return false;
    }
    pool->unwind = &here;
    work(context);
    pool->unwind = outer;
    return true;
}

_Noreturn void pool_fail(Pool *pool) {
    while (!pool->unwind)
        pool = pool->parent;
    longjmp(*pool->unwind, 1);
}

static void free_branch(void *branch) {
    pool_free(branch);
}

void pool_branch(Pool *parent, Pool *branch) {
    *branch = (Pool){.parent = parent, .deadline = parent->deadline, .workers = parent->workers};
    pool_defer(parent, free_branch, branch);
}

static size_t byte_count(Pool *pool, size_t count, size_t size) {
    if (size && count > SIZE_MAX / 2 / size)
        pool_fail(pool);
    return count * size;
}

/* Makes the block's neighbours point at it. */
static void *block_link(PoolBlock *block) {
    *block->link = block;
    if (block->next)
        block->next->link = &block->next;
    return block + 1;
}

static void *block_adopt(Pool *pool, PoolBlock *block) {
    *block = (PoolBlock){&pool->blocks, pool->blocks};
    return block_link(block);
}

void *pool_alloc(Pool *pool, size_t count, size_t size) {
    PoolBlock *block = calloc(1, sizeof *block + byte_count(pool, count, size));
    if (!block)
        pool_fail(pool);
    return block_adopt(pool, block);
}

void *pool_resize(Pool *pool, void *memory, size_t count, size_t size) {
    PoolBlock *old = memory ? (PoolBlock *)memory - 1 : NULL;
    PoolBlock *block = realloc(old, sizeof *block + byte_count(pool, count, size));
    if (!block)
        pool_fail(pool);
    return memory ? block_link(block) : block_adopt(pool, block);
}

void pool_release(Pool *pool, void *memory) {
    (void)pool; /* the block knows its own */
    if (!memory)
        return;
    PoolBlock *block = (PoolBlock *)memory - 1;
    *block->link = block->next;
    if (block->next)
        block->next->link = block->link;
    free(block);
}

void *pool_copy(Pool *pool, const void *items, size_t count, size_t size) {
    return count ? memcpy(pool_alloc(pool, count, size), items, count * size) : NULL;
}

char *pool_text(Pool *pool, const char *text, size_t length) {
    char *copy = pool_alloc(pool, length + 1, 1);
    if (length)
        memcpy(copy, text, length);
    return copy;
}

void pool_defer(Pool *pool, void (*cleanup)(void *), void *context) {
    PoolCleanup *entry = POOL_NEW(pool, PoolCleanup, 1);
    *entry = (PoolCleanup){cleanup, context, pool->cleanups};
    pool->cleanups = entry;
}

void pool_free(Pool *pool) {
    for (PoolCleanup *entry = pool->cleanups; entry; entry = entry->next)
        entry->run(entry->context);
    pool->cleanups = NULL;
    while (pool->blocks) {
        PoolBlock *next = pool->blocks->next;
        free(pool->blocks);
        pool->blocks = next;
    }
}
