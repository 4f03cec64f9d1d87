/* Ticks on an axis of time: the calendar's own steps, and labels that say no more than they must.
 */
#ifndef ODFMP_SCENE_PERIODS_H
#define ODFMP_SCENE_PERIODS_H

#include "scene/scene.h"

typedef enum { UNIT_SECOND, UNIT_DAY, UNIT_MONTH, UNIT_YEAR } PeriodUnit;

/* So many of a unit. Days count from a Monday, and months from January. */
typedef struct {
    double count;
    PeriodUnit unit;
} Period;

/* From the finest to the coarsest. `minor` receives the period of its minor ticks. False beyond the
 * last. */
bool period_at(size_t index, Period *period, Period *minor);

/* Its usual length. */
double period_seconds(Period period);

/* The times in the range at which a period begins. The range must lie within the calendar. */
Numbers period_starts(Pool *pool, Period period, Interval range);

/* Labels the ticks that have no label yet; they are in rising order. Returns the date that they
 * leave unsaid, or NULL. A range in the first days of 1970 is one of mere clock times. */
const char *periods_label(Pool *pool, Interval range, Tick *ticks, size_t count);

/* Labels such ticks as durations, whose hours go on beyond 24. */
void periods_label_elapsed(Pool *pool, Tick *ticks, size_t count);

/* One time by itself, with as much of its date and clock as the range can tell apart; or as a
 * duration. */
const char *periods_moment(Pool *pool, Interval range, double at, bool elapsed);

#endif
