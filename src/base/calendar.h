/* Dates and clock times, as seconds since 1970 in UTC. Nothing here depends on the locale or on the
 * machine's time zone. */
#ifndef ODFMP_BASE_CALENDAR_H
#define ODFMP_BASE_CALENDAR_H

#include <stdbool.h>
#include <stddef.h>

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };

/* The years 1 to 9999. */
#define CALENDAR_FIRST (-62135596800.0)
#define CALENDAR_LAST 253402300799.0

typedef struct {
    int year, month, day; /* the last two from 1 */
} Date;

/* Its midnight. */
double calendar_seconds(Date date);

/* NaN if there is no such day. */
double calendar_midnight(int year, int month, int day);

/* The time must lie within the calendar. */
Date calendar_date(double seconds);

/* In three letters. */
const char *calendar_month(int month);

typedef struct {
    /* With the month first, and with the day first. They differ only for the likes of 1/2/2024, and
     * one is NaN for the likes of 13/2/2024. */
    double seconds[2];
    bool dated;      /* otherwise it is a clock time, on the first day of 1970 */
    bool two_parts;  /* it is a clock time such as 14:30 or 01:30.5 */
    bool short_year; /* it has two digits */
    double zone;     /* the seconds by which it says that it is ahead of UTC; otherwise NaN */
} Moment;

/* Whether all of the text is a date, a clock time or both; docs/input.md lists the forms. */
bool moment_read(const char *text, size_t length, Moment *moment);

/* Likewise, in a format of strptime's. Month and weekday names are English. */
bool moment_parse(const char *text, size_t length, const char *format, Moment *moment);

/* The first % sign in the format that begins nothing which moment_parse knows; or NULL. */
const char *moment_format_fault(const char *format);

#endif
