/* A note never changes once it heads its list, so neither reading nor adding needs a lock. */
#include "typeset/memo.h"

#include <stdlib.h>
#include <string.h>

enum { LISTS = 1024 };

typedef struct MemoNote {
    struct MemoNote *next;
    uint64_t number;
    size_t length;
    char bytes[];
} MemoNote;

struct Memo {
    _Atomic(MemoNote *) lists[LISTS];
};

static void free_notes(void *context) {
    Memo *memo = context;
    for (size_t i = 0; i < LISTS; i++)
        for (MemoNote *note = atomic_load(memo->lists + i), *next = NULL; note; note = next) {
            next = note->next;
            free(note);
        }
}

Memo *memo_open(Pool *pool) {
    Memo *memo = POOL_NEW(pool, Memo, 1);
    pool_defer(pool, free_notes, memo);
    return memo;
}

bool memo_get(Memo *memo, uint64_t number, Buffer *out) {
    const MemoNote *note = atomic_load(memo->lists + number % LISTS);
    while (note && note->number != number)
        note = note->next;
    if (note)
        buffer_add(out, note->bytes, note->length);
    return note;
}

void memo_put(Memo *memo, uint64_t number, const void *bytes, size_t length) {
    MemoNote *note = malloc(sizeof *note + length);
    if (!note)
        return;
    *note = (MemoNote){NULL, number, length};
    memcpy(note->bytes, bytes, length);
    while (!atomic_compare_exchange_weak(memo->lists + number % LISTS, &note->next, note)) {
    }
}
