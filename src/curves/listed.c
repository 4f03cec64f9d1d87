#include "curves/listed.h"

#include "base/deadline.h"
#include "base/text.h"
#include "curves/bars.h"
#include "curves/bearings.h"
#include "curves/beneath.h"
#include "curves/spline.h"
#include "curves/spread.h"
#include "curves/values.h"
#include "draw/decorate.h"
#include "draw/strokes.h"
#include "fit/lines.h"
#include "plot/errands.h"
#include "plot/series.h"
#include "solve/unwrap.h"
#include "trace/band.h"

enum { MANY_SAMPLES = 20000, MOST_CHORDS = 2000 };

typedef struct {
    Points points; /* in the plot's units */
    View view;
    Interval domain;
    double farthest; /* from the origin of the page */
    bool smooth, steps;
    const Spline *spline; /* of a smooth curve that is no graph */
    const Interval *band; /* if it is an edge of that, below (0) or above (1) */
    int side;
} Listed;

/* Worked out anew each time, since a second copy of a large table would cost more. */
static Point page_point(const Listed *listed, size_t i) {
    Point value = listed->points.items[i], page = view_to_page(&listed->view, value);
    if (listed->band && point_is_finite(page)) {
        const Scale *scale = listed->view.scales + 1;
        Interval distances = listed->band[i];
        double edge = value.y + (listed->side ? distances.high : -distances.low);
        page.y = !isfinite(distances.low + distances.high) ? NAN
                 : scale->log && edge <= 0 ? -copysign(listed->farthest, scale->factor)
                                           : scale_to_page(scale, edge);
    }
    return point_is_finite(page) && interval_has(listed->domain, value.x)
               ? box_clamp(box_grown((Box){{0, 0}, {0, 0}}, listed->farthest), page)
               : (Point){NAN, NAN};
}

static double secant(const Listed *listed, size_t i, double *run) {
    if (i >= listed->points.count - 1) /* also for the index before 0 */
        return NAN;
    Point step = point_sub(page_point(listed, i + 1), page_point(listed, i));
    *run = fabs(step.x);
    return step.x != 0 ? step.y / step.x : NAN;
}

/* Fritsch and Butland's slope: zero at an extremum of the data, and never steep enough to
 * overshoot. At an end it is the slope of a parabola, limited likewise. */
static double slope_at(const Listed *listed, size_t i) {
    double left = 0, right = 0, before = secant(listed, i - 1, &left),
           after = secant(listed, i, &right);
    if (!isnan(before) && !isnan(after))
        return before * after <= 0 ? 0
                                   : 3 * (left + right) /
                                         ((left + 2 * right) / before + (2 * left + right) / after);
    double far_run = 0, near = isnan(before) ? after : before, run = isnan(before) ? right : left;
    double far = secant(listed, isnan(before) ? i + 1 : i - 2, &far_run);
    if (isnan(near) || isnan(far))
        return isnan(near) ? 0 : near;
    return clamp(near + (near - far) * run / (run + far_run), lesser(0, 3 * near),
                 greater(0, 3 * near));
}

static Cubic span_at(const Listed *listed, size_t i) {
    Point from = page_point(listed, i), to = page_point(listed, i + 1);
    double run = to.x - from.x;
    if (listed->spline && point_is_finite(point_add(from, to))) {
        Cubic span = spline_on_page(listed->spline, &listed->view, i);
        double lifts[] = {from.y - span.p[0].y, to.y - span.p[3].y};
        for (int k = 0; k < 4 && listed->band; k++)
            span.p[k].y += lifts[k / 2];
        return span;
    }
    if (!listed->smooth || listed->spline || run == 0)
        return cubic_line(from, to);
    return cubic_hermite(from, (Point){run, run * slope_at(listed, i)}, to,
                         (Point){run, run * slope_at(listed, i + 1)});
}

static Point listed_at(void *context, double t) {
    const Listed *listed = context;
    t = clamp(t, 0, (double)listed->points.count - 1);
    if (t == floor(t))
        return page_point(listed, (size_t)t);
    Cubic span = span_at(listed, (size_t)t);
    if (listed->steps) {
        Point corner = {span.p[3].x, span.p[0].y};
        double share = 2 * (t - floor(t));
        return share < 1 ? point_mix(span.p[0], corner, share)
                         : point_mix(corner, span.p[3], share - 1);
    }
    PowerCubic powers = cubic_powers(&span);
    return power_at(&powers, t - floor(t));
}

/* The samples after point i, which is at `from`, up to and including the next. */
static void sample_span(Canvas *canvas, const Listed *listed, size_t i, Point from, Point next,
                        double chord, Samples *samples) {
    if (listed->steps)
        ARRAY_PUSH(canvas->pool, *samples,
                   (Sample){(double)i + 0.5, (Point){next.x, from.y}, 0, LINK_SOLID, false});
    bool narrow = !listed->spline && fabs(next.x - from.x) <= chord;
    if (!listed->smooth || narrow) {
        ARRAY_PUSH(canvas->pool, *samples,
                   (Sample){(double)i + 1, next, listed->smooth ? chord : 0, LINK_SOLID, false});
        return;
    }
    Cubic span = span_at(listed, i);
    PowerCubic powers = cubic_powers(&span);
    double sag = greater(point_length(power_acceleration(&powers, 0)),
                         point_length(power_acceleration(&powers, 1))) /
                 8;
    double width = listed->spline ? INFINITY : fabs(span.p[3].x - span.p[0].x);
    if (listed->spline && samples->count && point_distance(span.p[0], span.p[1]) == 0 &&
        point_distance(span.p[0], span.p[3]) > 0)
        ARRAY_LAST(*samples).corner = true;
    /* A graph's span is monotone, so it also keeps to the box of any chord. */
    int chords = (int)clamp(ceil(lesser(sqrt(sag / chord), width / chord)), 1, MOST_CHORDS);
    for (int k = 1; k <= chords; k++) {
        double share = (double)k / chords;
        ARRAY_PUSH(canvas->pool, *samples,
                   (Sample){(double)i + share, k < chords ? power_at(&powers, share) : span.p[3],
                            chord, LINK_SOLID, false});
    }
}

static int monotone_axis(const Listed *listed) {
    for (int axis = 0; axis < 2 && !listed->spline; axis++) {
        Interval steps = interval_of(0);
        double previous = NAN;
        for (size_t i = 0; i < listed->points.count && (steps.low == 0 || steps.high == 0); i++) {
            double here = point_get(page_point(listed, i), axis);
            steps = interval_with(steps, here - previous);
            previous = isnan(here) ? previous : here;
        }
        if ((steps.low == 0) != (steps.high == 0))
            return axis;
    }
    return NO_AXIS;
}

/* The axis on which all the samples agree, if there is one. */
static int constant_axis(Samples samples) {
    for (int axis = 0; axis < 2; axis++) {
        Interval places = INTERVAL_NONE;
        for (size_t i = 0; i < samples.count && !(places.low < places.high); i++)
            places = interval_with(places, point_get(samples.items[i].at, axis));
        if (interval_width(places) == 0)
            return axis;
    }
    return NO_AXIS;
}

/* Of the samples from `first` on, which share a column, the one that lies farthest out is all that
 * shows of an edge; but for those at which it comes from afar, or leaves. */
static void fold_column(Samples *samples, size_t first, double outward, double width, double next) {
    Sample *column = samples->items + first;
    size_t count = samples->count - first, farthest = 0;
    for (size_t i = 1; i < count; i++)
        farthest = outward * (column[i].at.y - column[farthest].at.y) > 0 ? i : farthest;
    bool from_afar = column->link == LINK_GAP || fabs(column->at.x - column[-1].at.x) > width;
    bool leaves = !(fabs(next - column[count - 1].at.x) <= width);
    samples->count = first;
    for (size_t i = 0; i < count; i++)
        if (i == farthest || (i == 0 && from_afar) || (i == count - 1 && leaves))
            samples->items[samples->count++] = column[i];
}

/* A step holds up to the next x, though the value there is missing. */
static void hold_step(Canvas *canvas, const Listed *listed, size_t i, Point from,
                      Samples *samples) {
    Point next = listed->points.items[i];
    double x = scale_to_page(listed->view.scales, next.x);
    if (isnan(next.y) && interval_has(listed->domain, next.x) && fabs(x) < listed->farthest)
        ARRAY_PUSH(canvas->pool, *samples,
                   (Sample){(double)i - 0.5, (Point){x, from.y}, 0, LINK_SOLID, false});
}

/* The polygon through the points. With `outward`, which is up (1) or down (-1), it is an edge. */
static Samples sample_points(Canvas *canvas, const Listed *listed, double tolerance,
                             double outward) {
    Samples samples = {0};
    size_t first = 0;
    double width = tolerance / 2;
    bool joined = false;
    Point from = {NAN, NAN};
    if (outward == 0)
        ARRAY_RESERVE(canvas->pool, samples, listed->points.count);
    for (size_t i = 0; i <= listed->points.count; i++) {
        Point at = i < listed->points.count ? page_point(listed, i) : (Point){NAN, NAN};
        if (outward != 0 && joined && first < samples.count &&
            !(fabs(at.x - samples.items[first].at.x) <= width)) {
            if (interval_width(
                    interval_between(samples.items[first].at.x, ARRAY_LAST(samples).at.x)) <= width)
                fold_column(&samples, first, outward, width, at.x);
            first = SIZE_MAX;
        }
        if (!isnan(at.x) && joined)
            sample_span(canvas, listed, i - 1, from, at, tolerance / 50, &samples);
        else if (joined && listed->steps && i < listed->points.count)
            hold_step(canvas, listed, i, from, &samples);
        else if (!isnan(at.x))
            ARRAY_PUSH(canvas->pool, samples, (Sample){(double)i, at, 0, LINK_GAP, false});
        first = first == SIZE_MAX || !joined ? samples.count - 1 : first;
        joined = !isnan(at.x);
        from = at;
    }
    return samples;
}

static void trace_points(Canvas *canvas, Curve *curve, const Listed *listed) {
    size_t count = listed->points.count;
    double tolerance = curve->fit.tolerance;
    Samples *samples = &curve->trace.samples;
    *samples = sample_points(canvas, listed, tolerance, 0);
    int stacked = curve->along != NO_AXIS ? curve->along : constant_axis(*samples);
    if (stacked != NO_AXIS)
        band_thin(tolerance, stacked, samples);
    if (samples->count > MANY_SAMPLES)
        lines_thin(samples, tolerance / (listed->steps ? 8 : 50)); /* stairs never lie on a line */
    curve->trace.closed =
        count > 3 && point_distance(page_point(listed, 0), page_point(listed, count - 1)) == 0;
    if (curve->trace.closed && listed->spline) {
        Cubic first = span_at(listed, 0);
        curve->trace.seam = point_unit(point_sub(first.p[1], first.p[0]));
    }
}

/* Each edge's samples lie at their own places, so both are cut where the curve itself turns back.
 */
static Samples cut_at_turns(Canvas *canvas, Listed *edge, Samples samples, Numbers turns) {
    Samples cut = {0};
    for (size_t i = 0, k = 0; i < samples.count; i++) {
        for (; k < turns.count && turns.items[k] <= samples.items[i].t; k++) {
            Point at = listed_at(edge, turns.items[k]);
            for (int copy = 0; copy < 2 && sample_is_joined(samples.items + i); copy++)
                ARRAY_PUSH(canvas->pool, cut,
                           (Sample){turns.items[k], at, 0, copy ? LINK_GAP : LINK_SOLID, false});
        }
        ARRAY_PUSH(canvas->pool, cut, samples.items[i]);
    }
    ARRAY_RELEASE(canvas->pool, samples);
    return cut;
}

/* The parameters at which x turns back. */
static Numbers turns_of(Pool *pool, Samples samples) {
    Numbers turns = {0};
    double way = 0;
    for (size_t i = 1; i < samples.count; i++) {
        double step = samples.items[i].at.x - samples.items[i - 1].at.x;
        if (sample_is_joined(samples.items + i) && step * way < 0)
            ARRAY_PUSH(pool, turns, samples.items[i - 1].t);
        way = !sample_is_joined(samples.items + i) ? 0 : step != 0 ? step : way;
    }
    return turns;
}

static void draw_band(Canvas *canvas, Curve *curve, Listed edge) {
    Samples edges[2];
    edge.band = curve->series->spreads[SPREAD_BAND].items;
    for (edge.side = 0; edge.side < 2; edge.side++)
        edges[edge.side] =
            sample_points(canvas, &edge, curve->fit.tolerance,
                          edge.spline ? 0 : (edge.side ? 1 : -1) * edge.view.scales[1].factor);
    Numbers turns = edge.spline ? turns_of(canvas->pool, edges[0]) : (Numbers){0};
    for (edge.side = 0; edge.side < 2 && turns.count; edge.side++)
        edges[edge.side] = cut_at_turns(canvas, &edge, edges[edge.side], turns);
    spread_draw_band(canvas, curve, edges);
    for (int side = 0; side < 2; side++)
        ARRAY_RELEASE(canvas->pool, edges[side]);
}

/* Each edge is drawn as a curve through its own points would be. */
static void draw_radial_band(Canvas *canvas, Curve *curve, Listed edge) {
    Samples edges[2];
    for (int side = 0; side < 2; side++) {
        Series rim = spread_radial_ends(canvas->pool, curve->series, SPREAD_BAND, side);
        edge.points = rim.points;
        edge.spline = spline_of(canvas->plot, &rim);
        edges[side] = sample_points(canvas, &edge, curve->fit.tolerance, 0);
    }
    spread_draw_band(canvas, curve, edges);
}

/* Markers and marks follow a bar to where it stands. */
static Listed *listed_of(Canvas *canvas, const Curve *curve) {
    const Series *series = curve->series;
    Listed *listed = POOL_NEW(canvas->pool, Listed, 1);
    bool moved = series->bars.count || bars_beneath(canvas->plot, series);
    *listed =
        (Listed){.points = moved ? (Points){0} : series->points,
                 .view = canvas->view,
                 .domain = series->has_domain && !moved ? curve->function.domain : INTERVAL_ALL,
                 .farthest = 1e12,
                 .smooth = curve->spec->draw == DRAW_SMOOTH,
                 .spline = spline_of(canvas->plot, series),
                 .steps = curve->spec->draw == DRAW_STEPS && !series->bars.count};
    for (size_t i = 0; i < series->points.count && moved; i++) {
        deadline_tick(canvas->pool);
        ARRAY_PUSH(canvas->pool, listed->points, bars_anchor(canvas->plot, series, i));
    }
    return listed;
}

static Point levels_at(void *context, double t) {
    const Listed *levels = context;
    return view_from_page(&levels->view, listed_at(context, t));
}

/* The same curve in the plot's units: through the points' values, or their logarithms. */
static Function function_of(Pool *pool, const Listed *listed) {
    Listed *levels = POOL_COPY(pool, Listed, listed);
    levels->farthest = INFINITY;
    for (int axis = 0; axis < 2; axis++)
        levels->view.scales[axis] = (Scale){.factor = 1, .log = listed->view.scales[axis].log};
    Function function = {.at = levels_at,
                         .context = levels,
                         .domain = {0, (double)listed->points.count - 1},
                         .along = NO_AXIS};
    for (size_t i = 0; i < listed->points.count; i++) {
        ARRAY_PUSH(pool, function.breaks, (double)i);
        if (listed->spline)
            spline_add_turns(pool, listed->spline, i, &function.breaks);
    }
    if (listed->spline)
        numbers_sort(function.breaks);
    return function;
}

void listed_trace(Canvas *canvas, Curve *curve) {
    Draw draw = curve->spec->draw;
    Listed *listed = listed_of(canvas, curve);
    if (draw != DRAW_SMOOTH)
        curve->fit.method = FIT_SAMPLES;
    curve->page = (PageCurve){listed_at, listed, false};
    curve->along = monotone_axis(listed);
    curve->onward = listed->smooth && !listed->spline;
    curve->report.vouched_by = "points";
    trace_points(canvas, curve, listed);
    if (canvas->plot->marks.count || canvas->plot->fills.count)
        curve->function = function_of(canvas->pool, listed);
}

bool listed_draw(Canvas *canvas, Curve *curve) {
    const Series *series = curve->series;
    listed_trace(canvas, curve);
    const Listed *listed = curve->page.context;
    Draw draw = curve->spec->draw;
    if (draw == DRAW_STEMS)
        stems_draw(canvas, curve);
    else if (draw != DRAW_MARKERS && !series->bars.count)
        curve_fit(canvas, curve);
    if (series->bars.count)
        bars_draw(canvas, curve);
    else
        curve_decorate(canvas, curve);
    spread_draw_bars(canvas, curve);
    if (series->spreads[SPREAD_BAND].count)
        (series->rays.count ? draw_radial_band : draw_band)(canvas, curve, *listed);
    beneath_draw(canvas, curve);
    return values_draw(canvas, curve);
}

Shapes listed_sample(Canvas *canvas, const Curve *curve) {
    if (curve->spec->draw == DRAW_BARS)
        return bars_sample(canvas, curve);
    Shapes sample = {0}, line = curve_sample(canvas, curve);
    spread_sample(canvas, curve, &sample);
    ARRAY_EXTEND(canvas->pool, sample, line);
    return sample;
}

void listed_reach(Framing *framing, Series *series) {
    /* A table's bare line may run to the frame; a marker needs air. */
    bool bare = series->spec->kind == CURVE_DATA && series->spec->draw != DRAW_MARKERS &&
                !series->marker && !series->spreads[SPREAD_Y].count;
    if (series->bars.count || series->spec->draw == DRAW_STEMS)
        bars_reach(framing, series);
    else
        frame_include_points(framing, series, bare ? END_SNUG : END_AIRY);
    spread_reach(framing, series);
    values_reach(framing, series);
    const Spline *spline = spline_of(framing->plot, series);
    if (spline)
        spline_reach(framing, spline,
                     series->rays.count ? (Intervals){0} : series->spreads[SPREAD_BAND]);
    for (int axis = 0; axis < 2; axis++) /* a place stays, though its value is missing */
        if (series->units[axis] == UNITS_NAMES && !series->has_domain) {
            frame_include(framing, axis, 1, END_AIRY);
            frame_include(framing, axis,
                          (double)framing->plot->places[series_axis(series, axis)]->count,
                          END_AIRY);
        }
}

/* A step holds toward greater x, also where the newest row comes first. */
static void put_oldest_first(Series *series) {
    Point *points = series->points.items;
    size_t count = series->points.count, rises = 0, falls = 0;
    for (size_t i = 1; i < count; i++) {
        rises += points[i].x > points[i - 1].x;
        falls += points[i].x < points[i - 1].x;
    }
    for (size_t i = 0, k = count - 1; falls > 2 * rises && i < k; i++, k--) {
        Point point = points[i];
        points[i] = points[k];
        points[k] = point;
        for (Intervals *own = series->spreads; own < series->spreads + SPREAD_COUNT; own++)
            if (own->count) {
                Interval spread = own->items[i];
                own->items[i] = own->items[k];
                own->items[k] = spread;
            }
        for (Numbers *own = series->by; own < series->by + BY_COUNT; own++)
            if (own->count) {
                double value = own->items[i];
                own->items[i] = own->items[k];
                own->items[k] = value;
            }
    }
}

bool listed_complete(const Plot *plot, Series *series) {
    const CurveSpec *spec = series->spec;
    bool standing = spec->draw == DRAW_BARS || spec->draw == DRAW_STEMS;
    bool errors = spec->spreads[SPREAD_X][0].text || spec->spreads[SPREAD_Y][0].text;
    bool band = spec->spreads[SPREAD_BAND][0].text;
    if ((!plot->frame.kind->rectangular || spec->polar > POLAR_NONE) &&
        (spec->draw > DRAW_MARKERS || spec->spreads[SPREAD_X][0].text || spec->histogram.text))
        return diag_error(plot->diag, spec->place,
                          "polar %s cannot show bars, steps, stems or xerror",
                          plot->frame.kind->rectangular ? "points" : "axes");
    if (!plot->frame.kind->rectangular && spec->polar <= POLAR_NONE && (errors || band))
        return diag_error(plot->diag, spec->place,
                          "on polar axes, errors and bands are those of a radius, and need polar: "
                          "degrees or radians");
    double period = 0;
    if (!series_period(plot, series, &period))
        return false;
    if (period > 0)
        unwrap_points(series->points, period);
    if (!spread_evaluate(plot, series) || !bearings_convert(plot, series))
        return false;
    if (band && bars_axis(series))
        return diag_error(plot->diag, spec->spreads[SPREAD_BAND][0].place,
                          "a band needs numbers on the y axis; use error");
    size_t count = 0;
    for (size_t i = 0; i < series->points.count && (standing || errors); i++)
        count += series_keeps(series, series->points.items[i]);
    if (count > MOST_BARS) {
        diag_error(plot->diag, spec->place, "%s has %zu %s, more than the limit of %d",
                   series->name, count,
                   !standing                 ? "error bars"
                   : spec->draw == DRAW_BARS ? "bars"
                                             : "stems",
                   MOST_BARS);
        return diag_hint(
            plot->diag,
            standing ? "sum up the rows with summary: or histogram:, or use draw: steps or a band"
                     : "use band: for so many rows, or a histogram");
    }
    if (spec->draw != DRAW_BARS && !spec->histogram.text) /* bars know of each other */
        errands_admit(plot, series);
    series->finish = spec->draw == DRAW_BARS ? bars_arrange : NULL;
    if (spec->draw == DRAW_STEPS)
        put_oldest_first(series);
    return true;
}

const char *listed_absence(Canvas *canvas, const Curve *curve) {
    Interval extent[2] = {INTERVAL_NONE, INTERVAL_NONE};
    for (size_t i = 0; i < curve->series->points.count; i++) {
        Point value = view_from_page(&canvas->view, page_point(curve->page.context, i));
        for (int axis = 0; axis < 2; axis++)
            extent[axis] = interval_with(extent[axis], point_get(value, axis));
    }
    if (interval_is_empty(extent[0]) || interval_is_empty(extent[1]))
        return "no point has both values, in its domain and (on a logarithmic axis) above zero";
    return absence_within(canvas, extent);
}

/* YAML's .nan is a gap. */
static bool read_coordinate(const Plot *plot, const Series *series, size_t index, double *value) {
    Snippet text = series->spec->points.items[index];
    *value = NAN;
    if (series->units[index % 2] == UNITS_NAMES) {
        *value = places_find(plot->places[series_axis(series, (int)(index % 2))], text.text);
        return true;
    }
    return (series->spec->kind == CURVE_POINTS && text_alike(text.text, ".nan")) ||
           plot_number(plot, text, &series->bindings, value);
}

bool listed_evaluate(const Plot *plot, Series *series) {
    const Snippets *numbers = &series->spec->points;
    for (size_t i = 0; i < numbers->count; i += 2) {
        Point point = {0, 0};
        if (!read_coordinate(plot, series, i, &point.x) ||
            !read_coordinate(plot, series, i + 1, &point.y))
            return false;
        ARRAY_PUSH(plot->pool, series->points, point);
    }
    return true;
}
