#ifndef ODFMP_BASE_CLOCK_H
#define ODFMP_BASE_CLOCK_H

#include <time.h>

/* Seconds on CLOCK_MONOTONIC, CLOCK_THREAD_CPUTIME_ID or another clock. */
static inline double clock_seconds(clockid_t clock) {
    struct timespec now = {0};
    (void)clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static inline double clock_thread(void) {
    return clock_seconds(CLOCK_THREAD_CPUTIME_ID);
}

static inline void clock_sleep_ms(long milliseconds) {
    (void)nanosleep(&(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000}, NULL);
}

#endif
