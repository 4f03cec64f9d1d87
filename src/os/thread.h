/* Threads, with stacks deep enough for Lua and the tracer. */
#ifndef ODFMP_OS_THREAD_H
#define ODFMP_OS_THREAD_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

size_t thread_cores(void);

bool thread_start(pthread_t *thread, void *(*run)(void *), void *context);

/* As base/workers.h asks. */
void threads_spread(size_t lanes, void (*run)(void *context, size_t lane), void *context);

#endif
