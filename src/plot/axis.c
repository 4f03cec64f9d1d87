#include "plot/axis.h"

#include <string.h>

#include "base/calendar.h"
#include "plot/place.h"
#include "scene/periods.h"
#include "scene/steps.h"

enum { MOST_TICKS = 1000 };

/* The axis's own label, or the title that all tables give that column. */
static Label label_of(const Plot *plot, int axis) {
    Label label = plot->spec->axis[axis].label, title = {0};
    int column = axis != AXIS_X;
    for (size_t i = 0; i < plot->series.count && !label.text; i++) {
        const Series *series = plot->series.items[i];
        Label own = series_axis(series, column) == axis ? series->titles[column] : (Label){0};
        if (own.text && title.text && strcmp(own.text, title.text) != 0)
            return label;
        title = own.text ? own : title;
    }
    return label.text ? label : title;
}

static bool read_step(const Plot *plot, AxisPlan *plan) {
    Snippet text = plan->spec->step;
    if (!plot_bounded(plot, text, (Interval){1e-300, 1e300}, "the step must be above zero",
                      &plan->step))
        return false;
    double size = plan->step;
    if (plan->spec->log)
        return (size >= 1 && size <= 1000 && size == floor(size)) ||
               diag_error(plot->diag, text.place,
                          "on a logarithmic axis the step is a whole number of powers of its base");
    return interval_width(axis_range(plan)) / size <= MOST_TICKS ||
           diag_error(plot->diag, text.place, "this step gives more than the limit of %d ticks",
                      MOST_TICKS);
}

static bool read_listed(const Plot *plot, int axis, AxisPlan *plan) {
    const AxisSpec *spec = plan->spec;
    if (spec->ticks.count > MOST_TICKS)
        return diag_error(plot->diag, spec->place, "the axis has more than the limit of %d ticks",
                          MOST_TICKS);
    for (size_t i = 0; i < spec->ticks.count; i++) {
        double at = 0;
        if (!plot_coordinate(plot, axis, spec->ticks.items[i].at, NULL, &at))
            return false;
        ARRAY_PUSH(plot->pool, plan->listed, at);
    }
    return true;
}

TickSpec *axis_list_ticks(Pool *pool, AxisPlan *plan, Numbers places) {
    AxisSpec *spec = POOL_COPY(pool, AxisSpec, plan->spec);
    spec->tick_kind = TICKS_LIST;
    plan->spec = spec;
    plan->listed = places;
    return spec->ticks.items = POOL_NEW(pool, TickSpec, places.count);
}

void axis_step_ticks(Pool *pool, AxisPlan *plan, double step) {
    AxisSpec *spec = POOL_COPY(pool, AxisSpec, plan->spec);
    spec->tick_kind = TICKS_STEP;
    plan->spec = spec;
    plan->step = step;
}

static double steps_wanted_on(const Plot *plot, int axis) {
    return steps_wanted(point_get(plot->frame.view.size, axis != AXIS_X), plot->font_size);
}

static bool stands_at_years(const Series *series) {
    bool years = series->points.count && !series->units[0];
    for (size_t i = 0; i < series->points.count && years; i++) {
        double x = series->points.items[i].x;
        years = isnan(x) || (times_is_year(x) && x == floor(x));
    }
    return years;
}

/* A few terms of a sequence, years or counts would otherwise get ticks between them. */
static bool wants_unit_steps(const Plot *plot, int axis, const AxisPlan *plan) {
    bool counts = false;
    for (size_t i = 0; i < plot->series.count; i++) {
        const Series *series = plot->series.items[i];
        const CurveSpec *spec = series->spec;
        bool counted = (spec->histogram.text && !spec->density) ||
                       (spec->summary == SUMMARY_COUNT && !series->lattice);
        int side = spec->horizontal || series->units[1] == UNITS_NAMES ? 0 : 1;
        counts |= (counted && series_axis(series, side) == axis) ||
                  (axis == AXIS_X && (spec->kind == CURVE_SEQUENCE || stands_at_years(series)));
    }
    double width = interval_width(axis_range(plan));
    return counts && plan->spec->tick_kind == TICKS_AUTO && !plan->spec->log &&
           plan->spec->time != 1 && width >= 1 && width <= steps_wanted_on(plot, axis);
}

/* The places on that axis of a matrix, of a grid on a logarithmic scale, or of boxes and violins.
 */
static Numbers places_along(const Plot *plot, int axis) {
    int side = axis != AXIS_X;
    Numbers places = {0};
    for (size_t i = 0; i < plot->series.count; i++) {
        const Series *series = plot->series.items[i];
        CurveKind kind = series->spec->kind;
        if (series_axis(series, side) != axis)
            continue;
        if (kind == CURVE_MATRIX || (kind == CURVE_CELLS && plot->spec->axis[axis].log))
            return series->lattice->places[side];
        bool boxes = series->spec->draw >= DRAW_BOXES && !side && !series->units[0] &&
                     series->units[1] != UNITS_NAMES && plot->spec->axis[axis].time != 1;
        for (size_t k = 0; k < series->points.count && boxes; k++)
            ARRAY_PUSH(plot->pool, places, series->points.items[k].x);
    }
    numbers_sort_distinct(&places);
    return places;
}

/* Each of a few such places gets a tick, unless two are so near that their labels would meet. */
static void list_places(const Plot *plot, int axis, AxisPlan *plan) {
    enum { FEW_PLACES = 12 };
    Numbers places = places_along(plot, axis);
    Scale labels = scale_make(plan->range[0], plan->range[1], plan->spec->log, 1.5 * FEW_PLACES);
    if (plan->spec->tick_kind == TICKS_AUTO && places.count && places.count <= FEW_PLACES &&
        place_least_gap(places, labels) >= 1)
        axis_list_ticks(plot->pool, plan, places);
}

/* The calendar's finest period that gives few enough ticks; beyond a day, doubled days. */
static double elapsed_step(double least) {
    Period period, minor;
    for (size_t i = 0; period_at(i, &period, &minor) && period.count < DAY; i++)
        if (period.count >= least)
            return period.count;
    return DAY * exp2(ceil(log2(greater(least / DAY, 1))));
}

/* Times without a date that run well beyond 24:00 are no times of day. */
static bool is_elapsed(const Times *times, const AxisPlan *plan) {
    static const double AIR = 0.05, LONGEST = 100 * DAY;
    Interval range = axis_range(plan);
    return times->kind == TIMES_ELAPSED ||
           (times->kind < TIMES_ELAPSED && range.high > DAY + AIR * interval_width(range) &&
            interval_most(range) < LONGEST);
}

/* Durations get a list of ticks with their labels, since the calendar's would be times of day. */
static void list_elapsed(Plot *plot, int axis, AxisPlan *plan) {
    const AxisSpec *spec = plan->spec;
    Interval range = axis_range(plan);
    double step = spec->tick_kind == TICKS_STEP
                      ? plan->step
                      : elapsed_step(interval_width(range) / (steps_wanted_on(plot, axis) + 1));
    Numbers places = spec->tick_kind == TICKS_LIST
                         ? plan->listed
                         : period_starts(plot->pool, (Period){step, UNIT_SECOND}, range);
    Tick *ticks = POOL_NEW(plot->pool, Tick, places.count);
    for (size_t i = 0; i < places.count; i++)
        ticks[i] = (Tick){.at = clamp(places.items[i], CALENDAR_FIRST, CALENDAR_LAST),
                          .label = i < spec->ticks.count ? spec->ticks.items[i].label : (Label){0}};
    periods_label_elapsed(plot->pool, ticks, places.count);
    TickSpec *listed = axis_list_ticks(plot->pool, plan, places);
    for (size_t i = 0; i < places.count; i++)
        listed[i].label = ticks[i].label;
}

bool axis_plan(Plot *plot, int index, AxisPlan *plan) {
    const AxisSpec *spec = plan->spec;
    double decimals = UNSET;
    if (!spec)
        return true;
    plan->label_angle = NAN;
    if (!plot_whole(plot, spec->decimals, (Interval){0, 15},
                    "decimals must be a whole number from 0 to 15", &decimals) ||
        !plot_bounded(plot, spec->tick_rotate, (Interval){-90, 90},
                      "tick_rotate must lie between -90 and 90 degrees", &plan->angle) ||
        !plot_bounded(plot, spec->label_rotate, (Interval){-360, 360},
                      "label_rotate must lie between -360 and 360 degrees", &plan->label_angle))
        return false;
    plan->decimals = (int)decimals;
    plan->label =
        plot->spec->axes < AXES_NONE ? label_of(plot, index) : plot->spec->axis[index].label;
    plan->label.font_size = spec->label.font_size;
    if (spec->time == 1 &&
        (axis_range(plan).low < CALENDAR_FIRST || axis_range(plan).high > CALENDAR_LAST))
        return diag_error(plot->diag, spec->place,
                          "an axis of time must lie within the years 1 to 9999");
    if (spec->tick_kind == TICKS_PI && (spec->log || spec->time == 1))
        return diag_error(plot->diag, spec->place, "ticks: pi needs a linear scale");
    list_places(plot, index, plan);
    if (wants_unit_steps(plot, index, plan))
        axis_step_ticks(plot->pool, plan, 1);
    if (!(spec->tick_kind == TICKS_STEP ? read_step(plot, plan) : read_listed(plot, index, plan)))
        return false;
    if (spec->time == 1 && is_elapsed(plot->times[index], plan)) {
        plot->times[index]->kind = TIMES_ELAPSED;
        if (spec->tick_kind != TICKS_NONE)
            list_elapsed(plot, index, plan);
    }
    return true;
}
