/* What a time means beside the curves of its axis: a clock time lies on their day, and among dates
 * a bare number is a year. */
#ifndef ODFMP_PLOT_TIMES_H
#define ODFMP_PLOT_TIMES_H

#include "base/diag.h"
#include "base/source.h"
#include "math/interval.h"

/* Of those on one axis, the last in this order says what the others mean. */
typedef enum {
    TIMES_NONE,
    TIMES_CLOCK,
    TIMES_ELAPSED,   /* written with more than 24 hours */
    TIMES_OVERNIGHT, /* clock times that run on through midnight */
    TIMES_DATED
} TimesKind;

typedef struct {
    TimesKind kind;
    Interval span;
    double zone;             /* in which they are shown, in seconds ahead of UTC */
    bool zoned, bare, mixed; /* some times name a zone; some do not; they are not all in one */
} Times;

/* Whether a column of such numbers may well be one of years. */
static inline bool times_is_year(double number) {
    return number >= 1500 && number < 2200;
}

/* NaN unless the number is a year, such as 2024 or 2024.5; or a day, such as 20240105. */
double times_of_year(double number);
double times_of_day(double number);

/* Likewise for a month, such as 202401. */
double times_of_month(double number);

/* Takes in the zone of a curve's times: NaN if they name none, infinite if several. */
void times_add_zone(Times *times, double zone);

/* By how much clock times must move to lie on the day of `times`, or nearest to them if those pass
 * midnight. False after an error. */
bool times_shift(Diag *diag, const Times *times, Interval clock, Place place, double *shift);

/* Turns the value that the text has by itself into what it means there. False after an error. */
bool times_interpret(Diag *diag, const Times *times, Snippet text, double *value);

#endif
