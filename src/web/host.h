/* What the WebAssembly module asks of JavaScript; module/core.ts is the other side. A question
 * gives the length of its answer in bytes, or HOST_NONE, and host_take then copies that answer. */
#ifndef ODFMP_WEB_HOST_H
#define ODFMP_WEB_HOST_H

#include "base/buffer.h"

#ifdef __wasm__
#define IMPORTED(name) __attribute__((import_module("host"), import_name(#name))) name
#else
#define IMPORTED(name) name /* for the linters */
#endif

enum { HOST_NONE = -1 };

int IMPORTED(host_spec_name)(void);
int IMPORTED(host_file)(const char *path);

/* Doubles, as labels.c reads them; or none, and then host_label_fault says why. */
int IMPORTED(host_label)(const char *preamble, const char *tex);
int IMPORTED(host_label_fault)(void);

void IMPORTED(host_take)(void *answer);

bool IMPORTED(host_wants)(const char *format);
double IMPORTED(host_seconds)(void);

/* An output under the name of its format, or the "messages". */
void IMPORTED(host_give)(const char *name, const char *bytes, size_t length);

/* The latest answer, with a NUL after it. */
static inline void *host_answer(Pool *pool, int length) {
    void *answer = pool_alloc(pool, (size_t)length + 1, 1);
    host_take(answer);
    return answer;
}

#endif
