#include "os/clock.h"

#include <time.h>

static double seconds_on(clockid_t clock) {
    struct timespec now = {0};
    (void)clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double clock_steady(void) {
    return seconds_on(CLOCK_MONOTONIC);
}

double clock_calendar(void) {
    return seconds_on(CLOCK_REALTIME);
}

double clock_thread(void) {
    return seconds_on(CLOCK_THREAD_CPUTIME_ID);
}

double clock_process(void) {
    return seconds_on(CLOCK_PROCESS_CPUTIME_ID);
}

int clock_day(void) {
    time_t now = time(NULL);
    struct tm date = {0};
    localtime_r(&now, &date);
    return 366 * date.tm_year + date.tm_yday;
}

void clock_sleep_ms(long milliseconds) {
    (void)nanosleep(&(struct timespec){milliseconds / 1000, milliseconds % 1000 * 1000000}, NULL);
}
