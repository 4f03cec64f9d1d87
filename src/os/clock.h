/* Clocks, in seconds. */
#ifndef ODFMP_OS_CLOCK_H
#define ODFMP_OS_CLOCK_H

double clock_steady(void);   /* for spans of wall time */
double clock_calendar(void); /* since 1970, as the times of files are */
double clock_thread(void);   /* the processor's time in this thread ... */
double clock_process(void);  /* ... and in all */

/* A number that changes at local midnight. */
int clock_day(void);

void clock_sleep_ms(long milliseconds);

#endif
