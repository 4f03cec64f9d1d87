#include "scene/periods.h"

#include "base/calendar.h"

enum { MOST_STARTS = 5000, MOST_DECIMALS = 6, CLOCK_DAYS = 10, FIRST_MONDAY = 4 * DAY };

static const double SECONDS[] = {1, DAY, 30.44 * DAY, 365.25 * DAY};

bool period_at(size_t index, Period *period, Period *minor) {
    static const struct {
        double count, minor;
        PeriodUnit unit;
    } periods[] = {
        {1, 0.2, UNIT_SECOND},       {2, 0.5, UNIT_SECOND},       {5, 1, UNIT_SECOND},
        {10, 2, UNIT_SECOND},        {15, 5, UNIT_SECOND},        {30, 10, UNIT_SECOND},
        {60, 15, UNIT_SECOND},       {120, 30, UNIT_SECOND},      {300, 60, UNIT_SECOND},
        {600, 120, UNIT_SECOND},     {900, 300, UNIT_SECOND},     {1800, 600, UNIT_SECOND},
        {3600, 900, UNIT_SECOND},    {7200, 1800, UNIT_SECOND},   {10800, 3600, UNIT_SECOND},
        {21600, 3600, UNIT_SECOND},  {43200, 10800, UNIT_SECOND}, {DAY, 21600, UNIT_SECOND},
        {2 * DAY, DAY, UNIT_SECOND}, {3 * DAY, DAY, UNIT_SECOND}, {7, 1, UNIT_DAY},
        {14, 7, UNIT_DAY},           {1, 1, UNIT_MONTH},          {2, 1, UNIT_MONTH},
        {3, 1, UNIT_MONTH},          {6, 1, UNIT_MONTH},          {12, 3, UNIT_MONTH}};
    static const double digits[] = {1, 2, 5}, parts[] = {5, 2, 5};
    size_t fractions = (size_t)3 * MOST_DECIMALS, years = fractions + COUNT_OF(periods);
    if (index >= fractions && index < years) {
        *period = (Period){periods[index - fractions].count, periods[index - fractions].unit};
        *minor = (Period){periods[index - fractions].minor, period->unit};
        return true;
    }
    size_t step = index < fractions ? index : index - years + 1, decade = step / 3;
    *period = index < fractions ? (Period){pow(10, (double)decade - MOST_DECIMALS), UNIT_SECOND}
                                : (Period){pow(10, (double)decade), UNIT_YEAR};
    period->count *= digits[step % 3];
    *minor = (Period){period->count / parts[step % 3], period->unit};
    return period->unit != UNIT_YEAR || period->count <= 2000;
}

double period_seconds(Period period) {
    return period.count * SECONDS[period.unit];
}

static void add_start(Pool *pool, Numbers *starts, Interval range, double at) {
    if (interval_has(range, at) && starts->count < MOST_STARTS)
        ARRAY_PUSH(pool, *starts, at);
}

Numbers period_starts(Pool *pool, Period period, Interval range) {
    Numbers starts = {0};
    if (period.unit <= UNIT_DAY) {
        double origin = period.unit == UNIT_DAY ? FIRST_MONDAY : 0, length = period_seconds(period),
               first = floor((range.low - origin) / length);
        for (int i = 0; i <= MOST_STARTS && origin + (first + i - 1) * length <= range.high; i++)
            add_start(pool, &starts, range, origin + (first + i) * length);
        return starts;
    }
    int months = (int)period.count * (period.unit == UNIT_YEAR ? 12 : 1);
    Date first = calendar_date(range.low), last = calendar_date(range.high);
    for (int month = (12 * first.year + first.month - 1) / months * months;
         month < 12 * last.year + last.month; month += months)
        if (month >= 12)
            add_start(pool, &starts, range,
                      calendar_seconds((Date){month / 12, month % 12 + 1, 1}));
    return starts;
}

/* The coarsest of years, months, days, minutes, seconds and their decimals that is exact. */
enum { TO_YEARS = -4, TO_MONTHS, TO_DAYS, TO_MINUTES, TO_SECONDS };

static int precision_of(double at) {
    double clock = at - DAY * floor(at / DAY), blur = greater(4e-16 * fabs(at), 1e-10);
    Date date = calendar_date(at);
    if (clock == 0)
        return date.day > 1 ? TO_DAYS : date.month > 1 ? TO_MONTHS : TO_YEARS;
    int decimals = fmod(clock, MINUTE) == 0 ? TO_MINUTES : TO_SECONDS;
    while (decimals >= 0 && decimals < MOST_DECIMALS &&
           fabs(remainder(clock, pow(10, -decimals))) > blur)
        decimals++;
    return decimals;
}

static const char *hours_text(Pool *pool, double clock, int precision) {
    long minutes = (long)(clock / MINUTE);
    if (precision <= TO_MINUTES)
        return text_format(pool, "%02ld:%02ld", minutes / 60, minutes % 60);
    return text_format(pool, "%02ld:%02ld:%0*.*f", minutes / 60, minutes % 60,
                       precision ? precision + 3 : 2, precision, clock - (double)minutes * MINUTE);
}

static const char *clock_text(Pool *pool, double at, int precision) {
    double unit = pow(10, greater(precision, 0));
    return hours_text(pool, fmod(round((at - DAY * floor(at / DAY)) * unit), DAY * unit) / unit,
                      precision);
}

void periods_label_elapsed(Pool *pool, Tick *ticks, size_t count) {
    int precision = TO_MINUTES;
    for (size_t i = 0; i < count; i++)
        precision =
            (int)greater(precision, ticks[i].label.text ? precision : precision_of(ticks[i].at));
    for (Tick *tick = ticks; tick < ticks + count; tick++)
        if (!tick->label.text)
            tick->label.text = text_format(pool, "%s%s", tick->at < 0 ? "$-$" : "",
                                           hours_text(pool, fabs(tick->at), precision));
}

static const char *day_text(Pool *pool, Date date, bool with_year) {
    return text_format(pool, with_year ? "%d %s %d" : "%d %s", date.day, calendar_month(date.month),
                       date.year);
}

static const char *label_of(Pool *pool, double at, int precision, bool new_year, bool new_day) {
    Date date = calendar_date(at);
    if (precision == TO_YEARS)
        return text_format(pool, "%d", date.year);
    if (precision == TO_MONTHS)
        return text_format(pool, new_year ? "%s %d" : "%s", calendar_month(date.month), date.year);
    if (precision == TO_DAYS || (new_day && fmod(at, DAY) == 0))
        return day_text(pool, date, new_year);
    const char *clock = clock_text(pool, at, precision);
    return new_day ? text_format(pool, "%s %s", day_text(pool, date, new_year), clock) : clock;
}

static bool is_clock(Interval range) {
    return range.low > -DAY && range.high < CLOCK_DAYS * DAY;
}

const char *periods_moment(Pool *pool, Interval range, double at, bool elapsed) {
    enum { DAYS_ALONE = 60, FINEST = 6 };
    double width = interval_width(range);
    int precision = width > 3 * HOUR ? TO_MINUTES : (int)clamp(ceil(2 - log10(width)), 0, FINEST);
    double unit = precision == TO_MINUTES ? 1.0 / MINUTE : pow(10, precision);
    at = clamp(round(at * unit) / unit, CALENDAR_FIRST, CALENDAR_LAST);
    precision = fmod(at, MINUTE) == 0 ? TO_MINUTES : precision;
    if (elapsed)
        return text_format(pool, "%s%s", at < 0 ? "−" : "", hours_text(pool, fabs(at), precision));
    const char *day = day_text(pool, calendar_date(at), true),
               *clock = clock_text(pool, at, precision);
    if (is_clock(range))
        return clock;
    return width > DAYS_ALONE * DAY || fmod(at, DAY) == 0 ? day
                                                          : text_format(pool, "%s %s", day, clock);
}

const char *periods_label(Pool *pool, Interval range, Tick *ticks, size_t count) {
    if (!count)
        return NULL;
    bool clock = is_clock(range);
    int precision = clock ? TO_MINUTES : TO_YEARS;
    for (size_t i = 0; i < count; i++)
        precision = ticks[i].label.text || precision_of(ticks[i].at) < precision
                        ? precision
                        : precision_of(ticks[i].at);
    Date first = calendar_date(ticks[0].at), last = calendar_date(ticks[count - 1].at);
    bool one_day = floor(ticks[0].at / DAY) == floor(ticks[count - 1].at / DAY);
    for (size_t i = 0; i < count; i++) {
        double at = ticks[i].at, before = ticks[i - (i > 0)].at;
        bool new_year = i ? calendar_date(at).year != calendar_date(before).year
                          : precision <= TO_DAYS &&
                                (first.year == last.year || (first.month == 1 && first.day == 1));
        bool new_day =
            !clock && !one_day && (floor(at / DAY) != floor(before / DAY) || fmod(at, DAY) == 0);
        if (!ticks[i].label.text)
            ticks[i].label = (Label){.text = label_of(pool, at, precision, new_year, new_day)};
    }
    if (clock || precision <= TO_DAYS || first.year != last.year)
        return NULL;
    return one_day ? day_text(pool, first, true) : text_format(pool, "%d", first.year);
}
