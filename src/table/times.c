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

static bool has_one_colon(Cell cell) {
    const char *colon = memchr(cell.start, ':', cell.length);
    return colon && !memchr(colon + 1, ':', cell.length - (size_t)(colon - cell.start) - 1);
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

bool column_read_times(const Table *table, Column *column, const char *format) {
    bool seen = false, laps = false, short_years = true;
    if (!format && !choose_order(table, column))
        return false;
    for (size_t i = 0; i < table->lines.count; i++) {
        Cell cell = column_cell(table, column, table->lines.items + i);
        double *value = column->values + i;
        Moment moment;
        deadline_tick(table->diag->pool);
        if (!(format ? moment_parse(cell.start, cell.length, format, &moment)
                     : moment_read(cell.start, cell.length, &moment))) {
            *value = cell_read(cell, '.', value) == CELL_MISSING ? NAN : REFUSED;
            continue;
        }
        /* 01:30.5 is minutes and seconds; below it, so is 01:30. */
        bool two_parts = !format && !moment.dated && has_one_colon(cell);
        if (!seen) {
            column->dated = moment.dated;
            column->zone = moment.zone;
            laps = two_parts && cell_has(cell, '.');
        }
        *value = moment.seconds[column->day_first];
        if (two_parts && cell_has(cell, '.') != laps)
            *value = laps ? *value / MINUTE : NAN;
        if (moment.dated != column->dated || isnan(*value))
            *value = REFUSED;
        if (moment.zone != column->zone && !(isnan(moment.zone) && isnan(column->zone)))
            column->zone = INFINITY;
        column->elapsed |= !moment.dated && isfinite(*value) && *value > DAY;
        short_years &= moment.short_year;
        seen = true;
    }
    if (!column->dated && !column->elapsed && column->request.runs_on)
        run_through_midnight(table, column);
    if (short_years)
        join_centuries(table, column);
    return true;
}

/* The numbers of a cell such as 1.2.10, in one that sorts as versions do; or 0. */
static long version_of(Cell cell) {
    long version = 0;
    const char *at = cell.start;
    for (int part = 0; part < 3; part++) {
        size_t digits = strspn(at, "0123456789");
        if (!digits || digits > 2 || (digits == 2 && *at == '0') ||
            (part < 2 ? at[digits] != '.' : at + digits != cell.start + cell.length))
            return 0;
        version = 100 * version + strtol(at, NULL, 10);
        at += digits + 1;
    }
    return version;
}

/* As in 2009-10. */
static bool is_season(Cell cell) {
    return cell.length == 7 && strspn(cell.start, "0123456789") == 4 &&
           (strtol(cell.start, NULL, 10) + 1) % 100 == strtol(cell.start + 5, NULL, 10);
}

/* Versions are in order as such, and change what would be their year. */
void column_doubt_dates(const Table *table, const Column *column) {
    Cell first = {0};
    bool seasons = true, versions = true, rises = false, falls = false, years = false;
    int count = 0;
    long previous = 0;
    for (size_t i = 0; i < table->lines.count && i < SAMPLE_ROWS && (seasons || versions); i++) {
        Cell cell = column_cell(table, column, table->lines.items + i);
        if (!isfinite(column->values[i]))
            continue;
        long version = version_of(cell);
        first = count++ ? first : cell;
        previous = previous ? previous : version;
        rises |= version > previous;
        falls |= version < previous;
        years |= version % 100 != previous % 100;
        seasons &= is_season(cell);
        versions &= version && !(rises && falls);
        previous = version;
    }
    if (count < 2 || !(seasons || (versions && years)))
        return;
    diag_warning(table->diag, place_at(table->source, first.start),
                 "%s and the cells below it are read as dates, but may be %s",
                 cell_text(table->diag->pool, first), seasons ? "seasons" : "versions");
    diag_hint(table->diag,
              "give the axis scale: names; or, for dates, add day_first: true to the curve");
}
