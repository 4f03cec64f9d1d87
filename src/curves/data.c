/* A point for each row of a table, or for each place at which rows stand. */
#include <string.h>

#include "curves/bars.h"
#include "curves/boxes.h"
#include "curves/kinds.h"
#include "curves/listed.h"
#include "curves/summary.h"

/* A sweep has at least so many points. One of many may begin again up to a step from its start. */
enum { SHORTEST_SWEEP = 3, LONG_SWEEP = 8 };

/* Whether the point at `index` begins again what ran one way from `start` up to it. */
static bool begins_again(const Point *points, size_t start, size_t index, size_t count) {
    size_t length = index - start;
    if (length < SHORTEST_SWEEP || index + 1 == count)
        return false;
    double step = fabs(points[index - 1].x - points[start].x) / (double)(length - 1);
    double slip = length < LONG_SWEEP ? 1e-3 * step : step;
    return fabs(points[index].x - points[start].x) <= slip &&
           fabs(points[index + 1].x - points[start + 1].x) <= slip;
}

/* Puts a gap wherever x jumps back to begin the same sweep again. */
static void part_sweeps(Pool *pool, Records *records) {
    const Point *points = records->points.items;
    size_t count = records->points.count, start = 0, copied = 0;
    Records parted = {0};
    for (size_t i = 1; i < count; i++) {
        double step = points[i].x - points[i - 1].x, way = points[i - 1].x - points[start].x;
        if (isnan(step))
            start = i;
        if (!(step * way < 0))
            continue;
        if (!begins_again(points, start, i, count)) {
            start = i - 1;
            continue;
        }
        for (start = i; copied < i; copied++)
            records_append(pool, &parted, records, copied);
        records_part(pool, &parted);
    }
    if (!copied)
        return;
    for (; copied < count; copied++)
        records_append(pool, &parted, records, copied);
    records_release(pool, records);
    *records = parted;
}

/* The sweeps one after the other, with gaps between them. */
static Records join_sweeps(Pool *pool, const Series *series, Sweeps sweeps) {
    const CurveSpec *spec = series->spec;
    bool stroked = spec->draw == DRAW_LINE || spec->draw == DRAW_SMOOTH || spec->draw == DRAW_STEPS;
    Records all = {0};
    for (Records *sweep = sweeps.items; sweep < ARRAY_END(sweeps); sweep++) {
        if (spec->summary) {
            Records made = summary_make(pool, spec, sweep, bars_axis(series));
            records_release(pool, sweep);
            *sweep = made;
        } else if (stroked && spec->blocks == BLOCKS_AUTO) {
            part_sweeps(pool, sweep);
        }
        if (sweeps.count == 1)
            return *sweep;
        records_part(pool, &all);
        for (size_t i = 0; i < sweep->points.count; i++)
            records_append(pool, &all, sweep, i);
        records_release(pool, sweep);
    }
    return all;
}

/* The share of the values up to each of them. As steps, it rises from zero at the least. */
static Records cumulate(Pool *pool, Series *series, Sweeps sweeps) {
    Records all = {0};
    for (size_t k = 0; k < sweeps.count; k++) {
        Numbers values = records_values(pool, INTERVAL_ALL, (Sweeps){sweeps.items + k, 1, 1});
        numbers_sort(values);
        records_part(pool, &all);
        if (values.count && series->spec->draw == DRAW_STEPS)
            ARRAY_PUSH(pool, all.points, (Point){values.items[0], 0});
        for (size_t i = 0; i < values.count; i++)
            if (i + 1 == values.count || values.items[i + 1] > values.items[i])
                ARRAY_PUSH(pool, all.points,
                           (Point){values.items[i], (double)(i + 1) / (double)values.count});
        ARRAY_RELEASE(pool, values);
    }
    return all;
}

static bool read_table(Plot *plot, Series *series) {
    const CurveSpec *spec = series->spec;
    Sweeps sweeps;
    if (spec->group.count && !series->rows)
        return records_divide(plot, series);
    if (!records_read(plot, series, &sweeps))
        return false;
    Records records = (spec->ecdf.text ? cumulate(plot->pool, series, sweeps)
                                       : join_sweeps(plot->pool, series, sweeps));
    series->points = records.points;
    memcpy(series->spreads, records.spreads, sizeof series->spreads);
    memcpy(series->by, records.by, sizeof series->by);
    if (spec->ecdf.text || spec->summary == SUMMARY_COUNT) {
        int axis = 1 - bars_axis(series);
        series->titles[axis] = (Label){.text = spec->ecdf.text ? "cumulative share" : "count",
                                       .place = spec->place,
                                       .verbatim = true};
        series->units[axis] = UNITS_PLAIN;
        series->times[axis] = TIMES_NONE;
    }
    if (spec->ecdf.text && series_is_log(plot, series, 1))
        for (Point *at = records.points.items; at < ARRAY_END(records.points); at++)
            at->y = at->y > 0 ? at->y : NAN; /* the zero is no value of the data */
    if (spec->ecdf.text && (spec->by[BY_COLOR].text || spec->by[BY_SIZE].text))
        return diag_error(plot->diag, spec->place, "an ecdf has no rows for color_by and size_by");
    return listed_complete(plot, series) && (spec->draw < DRAW_BOXES || boxes_make(plot, series));
}

static void reach_table(Framing *framing, Series *series) {
    bool bare = series->spec->draw != DRAW_MARKERS && !series->marker;
    if (bare && series->spec->ecdf.text && !series->bars.count) { /* no share lies beyond 1 */
        for (const Point *at = series->points.items; at < ARRAY_END(series->points); at++)
            if (interval_has(interval_meet(framing->axes[0]->given, series_domain(series)),
                             at->x)) {
                frame_include(framing, 0, at->x, END_AIRY);
                frame_include(framing, 1, at->y, END_SNUG);
            }
        return;
    }
    listed_reach(framing, series);
}

const CurveMethods DATA_CURVE = {read_table, reach_table, listed_draw, listed_absence,
                                 listed_sample};
