#include "plot/align.h"

#include <string.h>

#include "base/calendar.h"

/* Plain seconds up to here are not meant as a day in 1970. */
static const double FIRST_DAYS = 1e6;

static Interval extent_of(const Series *series, int side) {
    Interval extent = INTERVAL_NONE;
    for (size_t i = 0; i < series->points.count; i++)
        extent = interval_with(extent, point_get(series->points.items[i], side));
    return extent;
}

/* Plain numbers on an axis of time are seconds, unless all are years, all months or all days.
 * A mixture of those is an error. */
static bool read_numbers(const Plot *plot, Series *series, int side) {
    Interval extent = extent_of(series, side);
    size_t count = 0, as_years = 0, as_months = 0, as_days = 0;
    if (interval_is_empty(extent))
        return true;
    for (const Point *at = series->points.items; at < ARRAY_END(series->points); at++) {
        double number = point_get(*at, side);
        count += isnan(number) ? 0 : 1;
        as_years += times_is_year(number);
        as_months += isnan(times_of_month(number)) ? 0 : 1;
        as_days += isnan(times_of_day(number)) ? 0 : 1;
    }
    bool years = as_years == count, months = as_months == count, days = as_days == count;
    size_t dates = as_months + as_days;
    if (!months && !days && (2 * dates > count || (dates && dates + as_years == count))) {
        diag_error(plot->diag, series->spec->place, "only %zu of the %zu times of %s are %s",
                   as_months > as_days ? as_months : as_days, count, series->name,
                   as_months > as_days ? "months such as 202001" : "days such as 20200105");
        return diag_hint(plot->diag, "pick those rows with where:, as in column(1) > 9999; or, if "
                                     "all are seconds, add date_format: seconds");
    }
    series->times[side] =
        years || months || interval_most(extent) > FIRST_DAYS ? TIMES_DATED : TIMES_NONE;
    if (!years && !months && !days)
        return true;
    if (series->spec->histogram.text || series->spreads[side ? SPREAD_Y : SPREAD_X].count)
        return diag_error(plot->diag, series->spec->place,
                          "with scale: time, bins and errors need dates, but %s has bare numbers",
                          series->name);
    for (Point *at = series->points.items; at < ARRAY_END(series->points); at++)
        *at = point_with(*at, side,
                         (years    ? times_of_year
                          : months ? times_of_month
                                   : times_of_day)(point_get(*at, side)));
    return true;
}

static void include(Times *times, TimesKind kind, Interval span) {
    if (!kind || kind < times->kind || interval_is_empty(span))
        return;
    times->span = kind == times->kind ? interval_hull(times->span, span) : span;
    times->kind = kind;
}

/* Empty unless both ends are dates. */
static Interval dates_between(const Plot *plot, const Snippet *ends) {
    Moment moments[2];
    for (int end = 0; end < 2; end++)
        if (!plot_is_date(plot, ends[end]) ||
            !moment_read(ends[end].text, strlen(ends[end].text), moments + end) ||
            !moments[end].dated)
            return INTERVAL_NONE;
    return interval_between(fmax(moments[0].seconds[0], moments[0].seconds[1]),
                            fmax(moments[1].seconds[0], moments[1].seconds[1]));
}

/* A table moves as a whole, and listed points one by one. */
static bool move_clocks(const Plot *plot, Series *series, int side) {
    const Times *times = plot->times[series_axis(series, side)];
    Interval extent = extent_of(series, side);
    double shift = 0;
    for (size_t i = 0; i < series->points.count; i++) {
        Point *at = series->points.items + i;
        double own = point_get(*at, side);
        bool alone = series->spec->kind == CURVE_POINTS && !isnan(own);
        if ((alone || (!i && !interval_is_empty(extent))) &&
            !times_shift(plot->diag, times, alone ? interval_of(own) : extent, series->spec->place,
                         &shift))
            return false;
        *at = point_with(*at, side, own + shift);
        if (!side && i < series->bars.count)
            series->bars.items[i].across =
                interval_add(series->bars.items[i].across, interval_of(shift));
    }
    return true;
}

bool align_times(Plot *plot) {
    for (size_t i = 0; i < 2 * plot->series.count; i++) {
        Series *series = plot->series.items[i / 2];
        int side = (int)(i % 2), axis = series_axis(series, side);
        CurveKind kind = series->spec->kind;
        if (plot->spec->axis[axis].time == 1 && !series->units[side] && series_is_listed(series) &&
            kind != CURVE_SEQUENCE && !read_numbers(plot, series, side))
            return false;
        if (series->times[side])
            include(plot->times[axis], series->times[side], extent_of(series, side));
        if (series->times[side])
            times_add_zone(plot->times[axis], series->zones[side]);
        if (!side && kind == CURVE_GRAPH)
            include(plot->times[axis], TIMES_DATED, dates_between(plot, series->spec->domain));
    }
    for (int axis = 0; axis < AXIS_R; axis++) {
        Interval range = dates_between(plot, plot->spec->axis[axis].range);
        if (interval_is_empty(range))
            continue;
        plot->times[axis]->kind = TIMES_DATED;
        plot->times[axis]->span = interval_add(range, interval_of(-plot->times[axis]->zone));
    }
    for (size_t i = 0; i < 2 * plot->series.count; i++) {
        Series *series = plot->series.items[i / 2];
        int side = (int)(i % 2);
        if (series->times[side] &&
            series->times[side] < plot->times[series_axis(series, side)]->kind &&
            !move_clocks(plot, series, side))
            return false;
    }
    return true;
}
