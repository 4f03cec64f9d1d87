/* Threads, with stacks deep enough for Lua and the tracer. */
#ifndef ODFMP_OS_THREAD_H
#define ODFMP_OS_THREAD_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

typedef pthread_t Thread;

size_t thread_cores(void);

bool thread_start(Thread *thread, void *(*run)(void *), void *context);
void thread_join(Thread thread);

/* As base/workers.h asks. */
void threads_spread(size_t lanes, void (*run)(void *context, size_t lane), void *context);

/* A lock, and a way to wait for a change of what it guards. */
typedef struct {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
} Monitor;

#define MONITOR_UNLOCKED ((Monitor){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER})

void monitor_lock(Monitor *monitor);
void monitor_unlock(Monitor *monitor);

/* Unlocks it until there is news, or for that long. */
void monitor_wait(Monitor *monitor, double seconds);
void monitor_notify(Monitor *monitor);

#endif
