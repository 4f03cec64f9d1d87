#include "plot/times.h"

#include <string.h>

#include "base/calendar.h"

double times_of_year(double number) {
    if (!(number >= 1000 && number < 9999))
        return NAN;
    double start = calendar_seconds((Date){(int)number, 1, 1});
    return start + fmod(number, 1) * (calendar_seconds((Date){(int)number + 1, 1, 1}) - start);
}

double times_of_day(double number) {
    if (!times_is_year(number / 10000) || number != floor(number))
        return NAN;
    int digits = (int)number;
    return calendar_midnight(digits / 10000, digits / 100 % 100, digits % 100);
}

double times_of_month(double number) {
    return number == floor(number) ? times_of_day(100 * number + 1) : NAN;
}

void times_add_zone(Times *times, double zone) {
    times->mixed |= isinf(zone) || (times->zoned && !isnan(zone) && zone != times->zone);
    times->bare |= isnan(zone);
    times->zoned |= !isnan(zone);
    times->zone = isnan(zone) ? times->zone : zone;
    times->mixed |= times->bare && times->zone != 0;
    times->zone = times->mixed ? 0 : times->zone;
}

bool times_shift(Diag *diag, const Times *times, Interval clock, Place place, double *shift) {
    Interval span = interval_add(times->span, interval_of(times->zone));
    *shift = 0;
    if (times->kind != TIMES_DATED && times->kind != TIMES_OVERNIGHT)
        return true;
    *shift = DAY * floor(span.low / DAY);
    if (span.high <= *shift + DAY || clock.low >= DAY)
        return true;
    double first = ceil((span.low - clock.high) / DAY), last = floor((span.high - clock.low) / DAY);
    if (first < last && times->kind == TIMES_DATED) {
        diag_error(diag, place, "a clock time fits several of the days on this axis");
        return diag_hint(diag, "give its date too, as in 2024-12-31 12:30");
    }
    double middle = (span.low + span.high - clock.low - clock.high) / 2;
    *shift =
        DAY * (interval_width(span) >= DAY ? greater(first, *shift / DAY) : round(middle / DAY));
    return true;
}

bool times_interpret(Diag *diag, const Times *times, Snippet text, double *value) {
    Moment moment;
    if (!text.text || !times->kind)
        return true;
    if (!moment_read(text.text, strlen(text.text), &moment)) {
        double date = fmax(times_of_year(*value), times_of_day(*value));
        if (times->kind == TIMES_DATED && !isnan(date) && !interval_has(times->span, *value))
            *value = date - times->zone;
        return true;
    }
    double shift = 0;
    if (!moment.dated && !times_shift(diag, times, interval_of(*value), text.place, &shift))
        return false;
    *value += shift - (isnan(moment.zone) ? times->zone : 0);
    return true;
}
