#include "os/thread.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "os/clock.h"

#include "math/ball.h"

enum { STACK_BYTES = 8 << 20 };

size_t thread_cores(void) {
#ifdef _WIN32
    long cores = pthread_num_processors_np();
#else
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
#endif
    return cores > 1 ? (size_t)cores : 1;
}

typedef struct {
    void *(*run)(void *);
    void *context;
} ThreadTask;

static void *run_errand(void *memory) {
    ThreadTask errand = *(ThreadTask *)memory;
    free(memory);
#ifdef _WIN32
    _fpreset(); /* or a new thread rounds long doubles to doubles */
#endif
    void *result = errand.run(errand.context);
    ball_end();
    return result;
}

bool thread_start(Thread *thread, void *(*run)(void *), void *context) {
    ThreadTask *errand = malloc(sizeof *errand);
    if (!errand)
        return false;
    *errand = (ThreadTask){run, context};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    bool started = pthread_create(thread, &attributes, run_errand, errand) == 0;
    if (!started)
        free(errand);
    pthread_attr_destroy(&attributes);
    return started;
}

typedef struct {
    Thread thread;
    void (*run)(void *context, size_t lane);
    void *context;
    size_t lane;
} LaneThread;

static void *run_lane(void *context) {
    const LaneThread *own = context;
    own->run(own->context, own->lane);
    return NULL;
}

void threads_spread(size_t lanes, void (*run)(void *context, size_t lane), void *context) {
    LaneThread *threads = calloc(lanes, sizeof *threads);
    size_t started = 1;
    for (; threads && started < lanes; started++) {
        threads[started] = (LaneThread){.run = run, .context = context, .lane = started};
        if (!thread_start(&threads[started].thread, run_lane, threads + started))
            break;
    }
    run(context, 0);
    while (--started)
        thread_join(threads[started].thread);
    free(threads);
}

void thread_join(Thread thread) {
    pthread_join(thread, NULL);
}

void monitor_lock(Monitor *monitor) {
    pthread_mutex_lock(&monitor->mutex);
}

void monitor_unlock(Monitor *monitor) {
    pthread_mutex_unlock(&monitor->mutex);
}

void monitor_wait(Monitor *monitor, double seconds) {
    double until = clock_calendar() + seconds;
    struct timespec time = {(time_t)until, (long)((until - floor(until)) * 1e9)};
    pthread_cond_timedwait(&monitor->changed, &monitor->mutex, &time);
}

void monitor_notify(Monitor *monitor) {
    pthread_cond_broadcast(&monitor->changed);
}
