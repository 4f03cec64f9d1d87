#include "os/thread.h"

#include <stdlib.h>
#include <unistd.h>

enum { STACK_BYTES = 8 << 20 };

size_t thread_cores(void) {
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores > 1 ? (size_t)cores : 1;
}

bool thread_start(pthread_t *thread, void *(*run)(void *), void *context) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    bool started = pthread_create(thread, &attributes, run, context) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

typedef struct {
    pthread_t thread;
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
        pthread_join(threads[started].thread, NULL);
    free(threads);
}
