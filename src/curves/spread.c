#include "curves/spread.h"

#include "curves/bars.h"
#include "curves/bearings.h"
#include "curves/spline.h"
#include "draw/cut.h"
#include "draw/decorate.h"
#include "draw/strokes.h"

static const char *const KEYS[SPREAD_COUNT] = {"xerror", "error", "band"};

/* Half the length of a cap, in bp. Caps are left off where they would run into each other. */
static const double CAP = 1.8;

static const double BAND_OPACITY = 0.22;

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
    ARRAY_EXTEND(canvas->pool, shape.paths, curve->report.error_bars);
    canvas_add(canvas, shape);
}

/* The band of a point between two gaps is as wide as a cap. */
static Samples widen(Sample sample, Sample pair[2]) {
    pair[0] = pair[1] = sample;
    pair[0].at.x -= CAP;
    pair[1].at.x += CAP;
    pair[1].link = LINK_SOLID;
    return (Samples){pair, 2, 0};
}

static Paint band_paint(const Curve *curve) {
    return paint_fill(curve->report.paint.color, BAND_OPACITY);
}

bool spread_add_band(Canvas *canvas, Curve *curve, Paths outlines) {
    Shape shape = {.role = ROLE_FILL, .about = "band", .paint = band_paint(curve)};
    for (Path *outline = outlines.items; outline < ARRAY_END(outlines); outline++) {
        if (!path_segments(outline))
            continue;
        path_close(canvas->pool, outline);
        ARRAY_PUSH(canvas->pool, shape.paths, *outline);
        curve->report.segments += path_segments(outline);
    }
    ARRAY_EXTEND(canvas->pool, curve->report.bands, shape.paths);
    canvas_add(canvas, shape);
    return shape.paths.count;
}

void spread_draw_band(Canvas *canvas, Curve *curve, const Samples edges[2]) {
    Paths outlines = {0};
    Curve polygon = *curve;
    polygon.fit.method = FIT_SAMPLES;
    for (size_t at[2] = {0, 0}; at[0] < edges[0].count && at[1] < edges[1].count;) {
        ARRAY_PUSH(canvas->pool, outlines, (Path){0});
        Samples sides[] = {samples_next_stretch(edges[0], at),
                           samples_next_stretch(edges[1], at + 1)};
        Sample lone[2][2];
        for (int side = 0; side < 2 && sides[side].count == 1; side++)
            sides[side] = widen(sides[side].items[0], lone[side]);
        /* Stretches that overlap must wind alike, or they would cancel. */
        bool leftward =
            !curve->series->rays.count &&
            (ARRAY_LAST(sides[0]).at.x - sides[0].items->at.x) * canvas->view.scales[0].factor < 0;
        for (int side = 0; side < 2; side++)
            curve_fit_edge(canvas, &polygon, (PageCurve){0}, sides[side != leftward], side,
                           &ARRAY_LAST(outlines));
    }
    curve->shows |= spread_add_band(canvas, curve, outlines);
}

void spread_sample(Canvas *canvas, const Curve *curve, Shapes *sample) {
    Pool *pool = canvas->pool;
    const Series *series = curve->series;
    if (series->spreads[SPREAD_BAND].count || curve->spec->regress.band)
        sample_add_patch(canvas, sample, ROLE_FILL, "band", band_paint(curve));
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
