#include "curves/spread.h"

#include "curves/bars.h"
#include "curves/bearings.h"
#include "curves/spline.h"
#include "draw/cut.h"
#include "draw/strokes.h"
#include "scene/symbols.h"
#include "script/formula.h"

static const char *const KEYS[SPREAD_COUNT] = {"xerror", "error", "band"};

/* Half the length of a cap, in bp. Caps are left off where they would run into each other. */
static const double CAP = 1.8;

bool spread_refuse(Diag *diag, Place place, Spread spread, Interval distances) {
    diag_error(diag, place, "%s is %g here, but a distance cannot be below zero", KEYS[spread],
               lesser(distances.low, distances.high));
    return diag_hint(diag,
                     "for columns that hold the bounds, write %s: [value - low, high - value]",
                     KEYS[spread]);
}

static bool evaluate(const Plot *plot, Series *series, Spread spread) {
    const Snippet *texts = series->spec->spreads[spread];
    Strings variables = {(const char *[]){"x", "y", "row", "n"}, 4, 4};
    variables.count -= series->spec->points.count > 0; /* a sequence calls its x n */
    Formula *sides[2];
    for (int side = 0; side < 2; side++) {
        sides[side] =
            formula_open(plot->script, texts[side && texts[1].text], variables, &series->bindings);
        if (!sides[side])
            return false;
    }
    for (size_t i = 0; i < series->points.count; i++) {
        Point point = series->points.items[i];
        double at[] = {point.x, point.y, (double)i + 1, point.x};
        Interval distances = {NAN, NAN};
        if (point_is_finite(point))
            distances = (Interval){formula_value(sides[0], at), formula_value(sides[1], at)};
        if (distances.low < 0 || distances.high < 0)
            return spread_refuse(plot->diag, texts[0].place, spread, distances);
        ARRAY_PUSH(plot->pool, series->spreads[spread], distances);
    }
    return !script_failed(plot->script);
}

bool spread_evaluate(const Plot *plot, Series *series) {
    for (Spread spread = 0; spread < SPREAD_COUNT; spread++)
        if (series->spec->spreads[spread][0].text && !series->spreads[spread].count &&
            !evaluate(plot, series, spread))
            return false;
    return true;
}

/* `error` is that of the value, also where the value runs along x. */
static int axis_of(const Series *series, Spread spread) {
    return spread != SPREAD_X && !bars_axis(series);
}

Series spread_radial_ends(Pool *pool, const Series *series, Spread spread, int side) {
    Series ends = *series;
    ends.points = (Points){0};
    for (size_t i = 0; i < series->spreads[spread].count; i++) {
        Interval distances = series->spreads[spread].items[i];
        double distance = side ? distances.high : -distances.low;
        bool gap = spread == SPREAD_BAND && !isfinite(distances.low + distances.high);
        ARRAY_PUSH(pool, ends.points, bearings_beyond(series, i, gap ? NAN : distance));
    }
    return ends;
}

static void reach_radially(Framing *framing, const Series *series) {
    for (Spread spread = SPREAD_Y; spread < SPREAD_COUNT; spread++)
        for (int side = 0; side < 2; side++) {
            Series ends = spread_radial_ends(framing->plot->pool, series, spread, side);
            const Spline *spline = spread == SPREAD_BAND ? spline_of(framing->plot, &ends) : NULL;
            frame_include_points(framing, &ends, END_AIRY);
            if (spline)
                spline_reach(framing, spline, (Intervals){0});
        }
}

void spread_reach(Framing *framing, const Series *series) {
    if (series->rays.count) {
        reach_radially(framing, series);
        return;
    }
    for (Spread spread = 0; spread < SPREAD_COUNT; spread++) {
        int axis = axis_of(series, spread);
        const Reach *other = framing->axes[1 - axis];
        Interval extent = INTERVAL_NONE;
        double least = framing->axes[axis]->wish.log ? 0 : -INFINITY;
        for (size_t i = 0; i < series->spreads[spread].count; i++) {
            Point at = bars_anchor(framing->plot, series, i);
            Interval distances = series->spreads[spread].items[i];
            double ends[2] = {point_get(at, axis) - distances.low,
                              point_get(at, axis) + distances.high};
            for (int end = 0; end < 2; end++)
                if (interval_has(other->given, point_get(at, 1 - axis)) && ends[end] > least &&
                    isfinite(ends[end]))
                    extent = interval_with(extent, ends[end]);
        }
        frame_include(framing, axis, extent.low, END_AIRY);
        frame_include(framing, axis, extent.high, END_AIRY);
    }
}

/* On a bar of the curve's own colour it would not be seen. */
static Paint error_paint(const Curve *curve) {
    Paint paint = curve->report.paint;
    return paint_stroke(curve->spec->draw == DRAW_BARS ? BLACK : paint.color,
                        greater(0.6 * paint.width, HAIRLINE), DASH_SOLID);
}

/* A cap at the edge of the plot area would say that the bar ends there. */
static void add_cap(const Canvas *canvas, Paths *paths, Point at, int axis) {
    Point half = point_with((Point){CAP, CAP}, axis, 0);
    if (canvas_outside(canvas, at) < 1e-6)
        bars_add_line(canvas, paths, point_sub(at, half), point_add(at, half));
}

static void add_radial_bars(Canvas *canvas, Curve *curve, Shape *caps) {
    const Series *series = curve->series;
    for (size_t i = 0; i < series->spreads[SPREAD_Y].count; i++) {
        Interval distances = series->spreads[SPREAD_Y].items[i];
        double reaches[] = {-fmax(distances.low, 0), fmax(distances.high, 0)};
        Point ends[2];
        for (int end = 0; end < 2; end++)
            ends[end] = view_to_page(&canvas->view, bearings_beyond(series, i, reaches[end]));
        if (!(point_distance(ends[0], ends[1]) > 0 && point_distance(ends[0], ends[1]) < FAR_AWAY))
            continue;
        cut_stroke(canvas, path_polygon(canvas->pool, ends, 2, false), &curve->report.error_bars);
        Point half = point_scale(point_perp(point_unit(point_sub(ends[1], ends[0]))), CAP);
        for (int end = 0; end < 2; end++) /* at the centre it may only have been cut off */
            if (reaches[end] != 0 && canvas_outside(canvas, ends[end]) < 1e-6 &&
                !point_is_zero(bearings_beyond(series, i, reaches[end])))
                shape_add_line(canvas->pool, caps, point_sub(ends[end], half),
                               point_add(ends[end], half));
    }
}

void spread_draw_bars(Canvas *canvas, Curve *curve) {
    const Series *series = curve->series;
    Shape shape = {.role = ROLE_CURVE,
                   .about = "error bars",
                   .paint = error_paint(curve),
                   .owner = series->number};
    if (series->rays.count)
        add_radial_bars(canvas, curve, &shape);
    for (Spread spread = SPREAD_X; spread <= SPREAD_Y && !series->rays.count; spread++) {
        int axis = axis_of(series, spread);
        size_t count = series->spreads[spread].count;
        bool capped = 2 * CAP * (double)count < point_get(canvas->view.size, 1 - axis);
        for (size_t i = 0; i < count; i++) {
            Point value = bars_anchor(canvas->plot, series, i),
                  at = view_to_page(&canvas->view, value), ends[2];
            Interval distances = series->spreads[spread].items[i];
            /* From a value that a logarithmic axis lacks, the bar may still reach onto it. */
            if (point_is_finite(value) && !isfinite(point_get(at, axis)))
                at = point_with(at, axis, bars_to_page(canvas, axis, point_get(value, axis)));
            if (!point_is_finite(at))
                continue;
            for (int end = 0; end < 2; end++) {
                double distance = end ? distances.high : -distances.low;
                ends[end] =
                    isnan(distance)
                        ? at
                        : point_with(at, axis,
                                     bars_to_page(canvas, axis, point_get(value, axis) + distance));
                if (capped && fabs(distance) > 0)
                    add_cap(canvas, &shape.paths, ends[end], axis);
            }
            bars_add_line(canvas, &curve->report.error_bars, ends[0], ends[1]);
        }
    }
    for (size_t i = 0; i < curve->report.error_bars.count; i++)
        ARRAY_PUSH(canvas->pool, shape.paths, curve->report.error_bars.items[i]);
    shapes_add(canvas->pool, &canvas->sketch->shapes, shape);
}

static void append_edge(Canvas *canvas, Curve *curve, Samples edge, bool backward, Path *outline) {
    Outline side = canvas_clamp(canvas, (PageCurve){0}, edge);
    FitOptions options = curve->fit;
    options.method = FIT_SAMPLES;
    Strokes strokes = strokes_fit(canvas->pool, &side, options, 10 * curve->series->most_segments);
    if (strokes.over_budget)
        curve_report_loose(canvas, curve, &strokes);
    strokes_append(canvas->pool, &strokes, backward, outline);
    ARRAY_RELEASE(canvas->pool, side.samples);
}

/* The stretch without a gap that begins at `*at`, which moves past it. */
static Samples next_stretch(Samples samples, size_t *at) {
    size_t first = (*at)++;
    while (*at < samples.count && sample_is_joined(samples.items + *at))
        ++*at;
    return (Samples){samples.items + first, *at - first, 0};
}

/* The band of a point between two gaps is as wide as a cap. */
static Samples widen(Sample sample, Sample pair[2]) {
    pair[0] = pair[1] = sample;
    pair[0].at.x -= CAP;
    pair[1].at.x += CAP;
    pair[1].link = LINK_SOLID;
    return (Samples){pair, 2, 0};
}

void spread_draw_band(Canvas *canvas, Curve *curve, const Samples edges[2]) {
    Shape shape = {.role = ROLE_FILL,
                   .about = "band",
                   .paint = paint_fill(curve->report.paint.color, BAND_OPACITY)};
    for (size_t at[2] = {0, 0}; at[0] < edges[0].count && at[1] < edges[1].count;) {
        Path outline = {0};
        Samples sides[] = {next_stretch(edges[0], at), next_stretch(edges[1], at + 1)};
        Sample lone[2][2];
        for (int side = 0; side < 2 && sides[side].count == 1; side++)
            sides[side] = widen(sides[side].items[0], lone[side]);
        /* Stretches that overlap must wind alike, or they would cancel. */
        bool leftward =
            !curve->series->rays.count &&
            (ARRAY_LAST(sides[0]).at.x - sides[0].items->at.x) * canvas->view.scales[0].factor < 0;
        for (int side = 0; side < 2; side++)
            append_edge(canvas, curve, sides[side != leftward], side, &outline);
        if (outline.points.count < 4)
            continue;
        path_line(canvas->pool, &outline, outline.points.items[0]);
        outline.closed = curve->shows = true;
        ARRAY_PUSH(canvas->pool, shape.paths, outline);
        ARRAY_PUSH(canvas->pool, curve->report.bands, outline);
        curve->report.segments += path_segments(&outline);
    }
    shapes_add(canvas->pool, &canvas->sketch->shapes, shape);
}

void spread_sample(Canvas *canvas, const Curve *curve, Shapes *sample) {
    Pool *pool = canvas->pool;
    const Series *series = curve->series;
    Shape band = {.role = ROLE_FILL,
                  .about = "band",
                  .paint = paint_fill(curve->report.paint.color, BAND_OPACITY)};
    if (series->spreads[SPREAD_BAND].count)
        ARRAY_PUSH(pool, band.paths, legend_patch(pool, canvas->plot->font_size));
    shapes_add(pool, sample, band);
    Shape bars = {.role = ROLE_CURVE, .about = "error bars", .paint = error_paint(curve)};
    for (Spread spread = SPREAD_X; spread <= SPREAD_Y; spread++) {
        int axis = axis_of(series, spread);
        Point middle = {LEGEND_SAMPLE / 2, 0}, cap = point_with((Point){CAP, CAP}, axis, 0),
              half = point_with((Point){0, 0}, axis, 0.42 * canvas->plot->font_size);
        if (!series->spreads[spread].count)
            continue;
        Point ends[] = {point_sub(middle, half), point_add(middle, half)};
        shape_add_line(pool, &bars, ends[0], ends[1]);
        for (int end = 0; end < 2; end++)
            shape_add_line(pool, &bars, point_sub(ends[end], cap), point_add(ends[end], cap));
    }
    shapes_add(pool, sample, bars);
}
