/* Numbered bytes that the threads of one call share. What finds no memory is dropped. */
#ifndef ODFMP_TYPESET_MEMO_H
#define ODFMP_TYPESET_MEMO_H

#include <stdint.h>

#include "base/buffer.h"

typedef struct Memo Memo;

/* It goes with the pool. */
Memo *memo_open(Pool *pool);

/* Appends to `out`. False if there is no such number. */
bool memo_get(Memo *memo, uint64_t number, Buffer *out);

void memo_put(Memo *memo, uint64_t number, const void *bytes, size_t length);

#endif
