#include "table/times.h"

#include <stdlib.h>

#include "base/calendar.h"
#include "base/deadline.h"
#include "base/text.h"

static const double HALF_CENTURY = 50 * 365.25 * DAY;

bool column_holds_months(const Table *table, const Column *column) {
    int count = 0, previous = 0, step = 0;
    bool even = true, padded = false, changing = false;
    for (size_t i = 0; i < table->lines.count && count < SAMPLE_ROWS; i++) {
        Cell cell = column_cell(table, column, table->lines.items + i);
        Moment moment;
        if (cell_kind(cell) != CELL_NUMBER)
            continue;
        if (!moment_parse(cell.start, cell.length, "%m.%Y", &moment))
            return false;
        Date date = calendar_date(moment.seconds[0]);
        int month = 12 * date.year + date.month;
        if (date.year < 1800 || date.year >= 2200)
            return false;
        even = even && (count < 2 || month - previous == step);
        step = month - previous;
        changing = changing || (count && step % 12);
        padded = padded || *cell.start == '0';
        previous = month;
        count++;
    }
    return changing && (padded || (even && count > 2 && abs(step) < 12));
}

/* Which of day and month comes first: the user says, or the first date that can be read one way. */
static bool choose_order(const Table *table, Column *column) {
    Cell either = {0};
    column->day_first = table->options.date_order == 'd';
    for (size_t i = 0; i < table->lines.count && !table->options.date_order; i++) {
        Cell cell = column_cell(table, column, table->lines.items + i);
        Moment moment;
        deadline_tick(table->diag->pool);
        if (!moment_read(cell.start, cell.length, &moment))
            continue;
        column->day_first = isnan(moment.seconds[0]);
        if (isnan(moment.seconds[0] + moment.seconds[1]) || !moment.dated ||
            strspn(cell.start, "0123456789") == 4)
            return true;
        if (moment.seconds[0] != moment.seconds[1] && !either.start)
            either = cell;
    }
    if (!either.start)
        return true;
    diag_error(table->diag, place_at(table->source, either.start),
               "%s is ambiguous: the day or the month may come first",
               cell_text(table->diag->pool, either));
    return diag_hint(table->diag, "add day_first: true or day_first: false to the curve");
}

/* A clock that only ever falls back by more than half a day has passed midnight. */
static void run_through_midnight(const Table *table, Column *column) {
    double *end = column->values + table->lines.count, latest = NAN;
    bool falls = false;
    for (const double *value = column->values; value < end; value++) {
        if (!isfinite(*value))
            continue;
        if (*value < latest && 2 * (latest - *value) <= DAY)
            return;
        falls |= *value < latest;
        latest = *value;
    }
    column->wraps = falls;
    latest = NAN;
    for (double *value = column->values; value < end && falls; value++) {
        if (*value < latest)
            *value += DAY * ceil((latest - *value) / DAY);
        latest = isfinite(*value) ? *value : latest;
    }
}

/* Years of two digits that run one way, but for a leap between 68 and 69, began a century sooner.
 */
static void join_centuries(const Table *table, Column *column) {
    double *end = column->values + table->lines.count, latest = NAN, leap = 0;
    bool rises = false, falls = false;
    for (const double *value = column->values; value < end; value++) {
        if (!isfinite(*value))
            continue;
        double step = *value - latest;
        bool first_leap = fabs(step) > HALF_CENTURY && leap == 0;
        leap = first_leap ? step : leap;
        rises |= step > 0 && !first_leap;
        falls |= step < 0 && !first_leap;
        latest = *value;
    }
    if (!(leap < 0 ? rises && !falls : leap > 0 && falls && !rises))
        return;
    for (double *value = column->values; value < end; value++)
        if (isfinite(*value) && *value > HALF_CENTURY) {
            Date date = calendar_date(*value), sooner = {date.year - 100, date.month, date.day};
            *value += calendar_seconds(sooner) - calendar_seconds(date);
        }
}

/* Whether 45:00 is minutes and seconds: the first such time has a fraction, or they so come nearer
 * to their neighbour where the column changes to times such as 1:00:00. */
static bool counts_minutes(const Table *table, const Column *column) {
    double latest[2] = {NAN, NAN}; /* of two parts, and of three */
    for (size_t i = 0; i < table->lines.count && isnan(latest[0] + latest[1]); i++) {
        Cell cell = column_cell(table, column, table->lines.items + i);
        Moment moment;
        if (!moment_read(cell.start, cell.length, &moment))
            continue;
        if (moment.dated || (moment.two_parts && isnan(latest[0]) && cell_has(cell, '.')))
            return !moment.dated;
        latest[!moment.two_parts] = moment.seconds[0];
    }
    return fabs(latest[0] / MINUTE - latest[1]) < fabs(latest[0] - latest[1]) &&
           fabs(latest[1]) >= HOUR;
}

bool column_read_times(const Table *table, Column *column, const char *format) {
    bool seen = false, laps = !format && counts_minutes(table, column), short_years = true;
    if (!format && !choose_order(table, column))
        return false;
    for (size_t i = 0; i < table->lines.count; i++) {
        Cell cell = column_cell(table, column, table->lines.items + i);
        double *value = column->values + i;
        Moment moment;
        deadline_tick(table->diag->pool);
        bool year = column->request.years && cell.length == 4 && cell_kind(cell) == CELL_NUMBER;
        const char *own = year && !format ? "%Y" : format;
        if (!(own ? moment_parse(cell.start, cell.length, own, &moment)
                  : moment_read(cell.start, cell.length, &moment))) {
            *value = cell_read(cell, '.', value) == CELL_MISSING ? NAN : REFUSED;
            continue;
        }
        if (!seen) {
            column->dated = moment.dated;
            column->zone = moment.zone;
        }
        *value = moment.seconds[column->day_first];
        if (moment.two_parts && cell_has(cell, '.') != laps)
            *value = laps ? *value / MINUTE : NAN;
        if (moment.dated != column->dated || isnan(*value))
            *value = REFUSED;
        if (moment.zone != column->zone && !(isnan(moment.zone) && isnan(column->zone)))
            column->zone = INFINITY;
        column->elapsed |= !moment.dated && isfinite(*value) && (*value > DAY || *value < 0);
        short_years &= moment.short_year;
        seen = true;
    }
    if (!column->dated && !column->elapsed && column->request.runs_on)
        run_through_midnight(table, column);
    if (short_years)
        join_centuries(table, column);
    return true;
}

/* Seasons, such as 2009-10, end a year after they begin. Versions, such as 1.2.10, mostly change
 * what would be their year. */
void column_doubt_dates(const Table *table, const Column *column) {
    Cell first = {0};
    size_t count = 0, seasons = 0, versions = 0;
    double previous = NAN;
    for (size_t i = 0; i < table->lines.count && i < SAMPLE_ROWS; i++) {
        Cell cell = column_cell(table, column, table->lines.items + i);
        double value = column->values[i];
        if (!isfinite(value))
            continue;
        first = count++ ? first : cell;
        seasons += cell.length == strlen("2009-10") && cell.start[4] == '-' &&
                   (strtol(cell.start, NULL, 10) + 1) % 100 == strtol(cell.start + 5, NULL, 10);
        versions += cell.length < strlen("01.02.10") && cell.start[cell.length - 3] == '.' &&
                    fabs(value - previous) > 300 * DAY;
        previous = value;
    }
    if (count < 2 || (seasons < count && 2 * versions < count))
        return;
    diag_warning(table->diag, place_at(table->source, first.start),
                 "%s and the cells below it are read as dates, but may be %s",
                 cell_text(table->diag->pool, first), seasons == count ? "seasons" : "versions");
    diag_hint(table->diag,
              "give the axis scale: names; or, for dates, add day_first: true to the curve");
}
