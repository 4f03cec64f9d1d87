/* Signals that end the program, such as Ctrl-C, wait until its threads have tidied up. */
#ifndef ODFMP_OS_SIGNALS_H
#define ODFMP_OS_SIGNALS_H

#include <stdatomic.h>
#include <stdbool.h>

/* Between a working thread and the one that heeds signals. */
typedef struct {
    atomic_bool cancelled; /* the work must write nothing more */
    atomic_bool holding;   /* it has temporary files or a child, and must be waited for */
} Guard;

/* False if a signal has come already. */
static inline bool guard_hold(Guard *guard) {
    atomic_store(&guard->holding, true);
    return !atomic_load(&guard->cancelled);
}

static inline void guard_release(Guard *guard) {
    atomic_store(&guard->holding, false);
}

/* Makes a closed pipe and a limit on a file's size errors that can be reported. */
void signals_set_up(void);

/* For this thread and those that it starts. */
void signals_defer(void);

bool signals_pending(void);

/* A pending signal now ends the program. */
void signals_allow(void);

#endif
