#include "plot/units.h"

/* Bars or stems at whole numbers that span no more than this get a tick at each. */
enum { FEW_WHOLE = 12 };

/* Of the curves on one axis: the first with each of the units. */
typedef struct {
    const Series *with[UNITS_COUNT];
    const Series *numbers; /* the first whose points have plain ones */
    bool dates;            /* stand in the range */
    bool downward;         /* a matrix stands on it */
    bool uneven;           /* something does not stand at whole numbers, or is no bar or stem */
    Interval whole;
} Users;

static void gather_whole(const Series *series, Users *users) {
    users->uneven |= (series->spec->draw != DRAW_STEMS && !series->bars.count) ||
                     series->units[1] == UNITS_NAMES || series->spec->horizontal ||
                     series->spreads[SPREAD_X].count;
    if (series->bars.count && series->spec->histogram.text)
        users->uneven |= interval_width(series->bars.items[0].across) != 1;
    for (size_t i = 0; i < series->points.count && !users->uneven; i++) {
        double x = series->points.items[i].x;
        users->uneven = fabs(x - round(x)) > 0;
        users->whole = interval_with(users->whole, x);
    }
}

static void gather(const Plot *plot, int axis, Users *users) {
    int side = axis != AXIS_X;
    users->uneven |= side || plot->marks.count || plot->fills.count;
    for (size_t i = 0; i < plot->series.count; i++) {
        const Series *series = plot->series.items[i];
        const Series **first = users->with + series->units[side];
        if (series_axis(series, side) == axis && !*first)
            *first = series;
        if (series_axis(series, side) == axis && !users->numbers && !series->units[side] &&
            (series->spec->kind == CURVE_POINTS || series->spec->kind == CURVE_DATA))
            users->numbers = series;
        users->downward |= side && series->downward && series_axis(series, side) == axis;
        gather_whole(series, users);
        users->dates |= axis == AXIS_X && plot_is_date(plot, series->spec->domain[0]);
    }
    for (int end = 0; end < 2; end++)
        users->dates |= plot_is_date(plot, plot->spec->axis[axis].range[end]);
}

static void name_ticks(const Plot *plot, const Places *places, AxisSpec *spec) {
    spec->named = true;
    if (spec->tick_kind != TICKS_AUTO)
        return;
    spec->tick_kind = TICKS_LIST;
    for (size_t i = 0; i < places->count; i++) {
        Snippet at = {text_format(plot->pool, "%zu", i + 1), spec->place};
        ARRAY_PUSH(plot->pool, spec->ticks, (TickSpec){at, places->items[i]});
    }
}

static bool adapt(const Plot *plot, int axis, const Users *users, AxisSpec *spec) {
    const Series *named = users->with[UNITS_NAMES], *timed = users->with[UNITS_TIME];
    const Series *other = named ? named : spec->time == UNSET ? users->numbers : NULL;
    if (other && timed) {
        Place place = timed->spec->place;
        diag_error(plot->diag, other->spec->place,
                   "%s has %s where %s (%s:%d:%d) has dates, and one axis cannot show both",
                   other->name, named ? "names" : "numbers", timed->name, place.source->name,
                   place.line, place.column);
        return !named && diag_hint(plot->diag, "if the numbers are seconds since 1970, give the "
                                               "axis scale: time");
    }
    if ((named || timed) && spec->log)
        return diag_error(plot->diag, spec->place, "a logarithmic axis cannot show the %s of %s",
                          named ? "names" : "dates", (named ? named : timed)->name);
    if (spec->time == UNSET)
        spec->time = timed || users->dates;
    spec->zone = plot->times[axis]->zone;
    spec->mixed_zones = plot->times[axis]->mixed;
    bool open = spec->tick_kind == TICKS_AUTO && !spec->range[0].text && !spec->range[1].text;
    if (open && !users->uneven && !named && !users->with[UNITS_PERCENT] && !spec->log &&
        !spec->time && !interval_is_empty(users->whole) &&
        interval_width(users->whole) <= FEW_WHOLE) {
        spec->tick_kind = TICKS_STEP;
        spec->step = (Snippet){"1", spec->place};
    }
    if (named)
        name_ticks(plot, plot->places[axis], spec);
    spec->downward = ((named && axis != AXIS_X) || users->downward) &&
                     !(spec->range[0].text && spec->range[1].text);
    if (users->with[UNITS_PERCENT] && spec->format == FORMAT_AUTO)
        spec->format = FORMAT_PERCENT;
    return true;
}

/* Dates and percentages in a column that colours are read as such on the bar. */
static void adapt_colors(const Plot *plot, AxisSpec *spec) {
    for (size_t i = 0; i < plot->series.count; i++) {
        const Series *series = plot->series.items[i];
        if (series->color_units == UNITS_TIME && spec->time != 0) {
            spec->time = 1;
            plot->times[AXIS_COLOR]->kind = series->color_times;
        }
        if (series->color_units == UNITS_PERCENT && spec->format == FORMAT_AUTO)
            spec->format = FORMAT_PERCENT;
    }
}

bool units_apply(Plots plots, const bool shared[2]) {
    Users common[2] = {{.whole = INTERVAL_NONE}, {.whole = INTERVAL_NONE}};
    for (size_t i = 0; i < 2 * plots.count; i++)
        gather(plots.items[i / 2], (int)(i % 2), common + i % 2);
    for (size_t i = 0; i < plots.count; i++) {
        Plot *plot = plots.items[i];
        Spec *spec = POOL_COPY(plot->pool, Spec, plot->spec);
        for (int axis = 0; axis < AXIS_R; axis++) {
            Users own = {.whole = INTERVAL_NONE};
            gather(plot, axis, &own);
            if (!adapt(plot, axis, axis < AXIS_Y2 && shared[axis] ? common + axis : &own,
                       spec->axis + axis))
                return false;
        }
        adapt_colors(plot, spec->axis + AXIS_COLOR);
        plot->spec = spec;
    }
    return true;
}
