#include "draw/strokes.h"

#include <float.h>

#include "trace/band.h"
#include "trace/crowd.h"
#include "trace/retrace.h"

/* The share of the tolerance that tracing may use. Less would cost samples, more segments. */
static const double CHORD_SHARE = 0.03;

/* Intervals vouch for a curve if they leave no more than this share of it to sampling. */
static const double MOST_UNPROVED = 0.01;

/* A curve with more samples would take thousands of segments, so its crowded laps are thinned. */
enum { MANY_SAMPLES = 30000 };

TraceOptions curve_trace_options(const Curve *curve) {
    return (TraceOptions){curve->fit.tolerance, CHORD_SHARE * curve->fit.tolerance, false};
}

void samples_connect(Samples samples, unsigned kinds) {
    for (size_t i = 1; i < samples.count; i++)
        if (kinds >> samples.items[i].link & 1) {
            samples.items[i].link = LINK_SOLID;
            samples.items[i].corner = samples.items[i - 1].corner = true;
        }
}

Samples samples_next_stretch(Samples samples, size_t *at) {
    size_t first = (*at)++;
    while (*at < samples.count && sample_is_joined(samples.items + *at))
        ++*at;
    return (Samples){samples.items + first, *at - first, 0};
}

static const char *variable_of(const Curve *curve) {
    int along = curve->function.along;
    return series_is_listed(curve->series) ? "points"
           : along == NO_AXIS              ? "t in"
           : along                         ? "y in"
                                           : "x in";
}

static void warn_loose(Canvas *canvas, const Curve *curve, Interval where, double error,
                       const char *why) {
    double first = series_is_listed(curve->series);
    where = warp_out_interval(curve->function.warp, where);
    const char *reached =
        isinf(error) ? "part of it is not drawn"
        : error <= curve->fit.tolerance
            ? "the error is not known"
            : text_format(canvas->pool, "the error reaches %.3gpt", error / BP_PER_PT);
    diag_warning(canvas->diag, curve->spec->place,
                 "%s is not within %.3gpt for %s [%.6g, %.6g]: %s, as %s", curve->report.name,
                 curve->fit.tolerance / BP_PER_PT, variable_of(curve), where.low + first,
                 where.high + first, reached, why);
}

void curve_report_loose(Canvas *canvas, const Curve *curve, const Strokes *strokes) {
    if (interval_is_empty(strokes->loose))
        return;
    warn_loose(canvas, curve, strokes->loose, strokes->error,
               strokes->over_budget ? text_format(canvas->pool, "it needs more than %zu segments",
                                                  curve->series->most_segments)
                                    : "no segment follows it");
    if (strokes->over_budget)
        diag_hint(canvas->diag, "raise fit: {max_segments: ...} or the tolerance");
}

Strokes curve_fit_edge(Canvas *canvas, const Curve *curve, PageCurve edge, Samples samples,
                       bool backward, Path *outline) {
    Outline side = canvas_clamp(canvas, edge, samples);
    Strokes strokes =
        strokes_fit(canvas->pool, &side, curve->fit, 10 * curve->series->most_segments);
    if (strokes.over_budget)
        curve_report_loose(canvas, curve, &strokes);
    strokes_append(canvas->pool, &strokes, backward, outline);
    ARRAY_RELEASE(canvas->pool, side.samples);
    return strokes;
}

/* A graph is traced only where its axis shows it. */
static bool confine_to_window(Canvas *canvas, Curve *curve) {
    int along = curve->function.along;
    return along == NO_AXIS ||
           plot_confine(canvas->plot, curve->series, &curve->function, canvas->ranges[along]);
}

void curve_trace(Canvas *canvas, Curve *curve) {
    CurveReport *report = &curve->report;
    curve->page = probe_curve(&curve->probe);
    curve->along = curve->function.along;
    if (confine_to_window(canvas, curve))
        curve->trace = trace_function(canvas->pool, &curve->probe, curve_trace_options(curve));
    double share = 0;
    for (size_t i = 0; i < curve->trace.unproved.count; i++) {
        Interval stretch = curve->trace.unproved.items[i];
        share += probe_share(&curve->probe, stretch.low, stretch.high);
        ARRAY_PUSH(canvas->pool, report->unproved,
                   interval_meet(warp_out_interval(curve->function.warp, stretch),
                                 (Interval){-DBL_MAX, DBL_MAX}));
    }
    report->vouched_by = share > MOST_UNPROVED ? "scan" : "intervals";
}

static void add_band(Canvas *canvas, Curve *curve, Band *band) {
    Samples outline = band->edges[0];
    for (size_t i = band->edges[1].count; i--;)
        ARRAY_PUSH(canvas->pool, outline, band->edges[1].items[i]);
    ARRAY_PUSH(canvas->pool, outline, outline.items[0]);
    Piece piece = {.samples = outline.items,
                   .count = outline.count,
                   .slack = BAND_SLACK * curve->fit.tolerance};
    FitOutput output = {.pool = canvas->pool, .room = SIZE_MAX, .path = {.closed = true}};
    curve->report.max_error =
        greater(curve->report.max_error, fit_piece(&piece, &curve->fit, &output));
    curve->report.segments += path_segments(&output.path);
    ARRAY_PUSH(canvas->pool, curve->report.bands, output.path);
    ARRAY_RELEASE(canvas->pool, outline);
    ARRAY_RELEASE(canvas->pool, band->edges[1]);
}

/* The polygon of the first or the last stretch, long enough for an arrowhead. */
static Path end_of(Pool *pool, Samples samples, bool last, double length) {
    size_t count = 1;
    for (; count < samples.count && length > 0; count++) {
        const Sample *edge = samples.items + (last ? samples.count - count : count);
        if (!sample_is_joined(edge))
            break;
        length -= point_distance(edge[-1].at, edge->at);
    }
    Path path = {0};
    for (size_t i = 0; i < count; i++)
        path_line(pool, &path, samples.items[last ? samples.count - count + i : i].at);
    return path;
}

/* Returns how far the laps that are left out may lie from those that stay. */
static double trim_retraced(Canvas *canvas, Curve *curve, Outline *outline) {
    Paths ends = {0};
    for (int last = 0;
         last < 2 && outline->samples.count && curve->series->arrows & (ARROW_START | ARROW_END);
         last++) {
        Path end = end_of(canvas->pool, outline->samples, last,
                          arrowhead_length(curve->report.paint.width));
        if (path_segments(&end))
            ARRAY_PUSH(canvas->pool, ends, end);
    }
    TraceOptions options = curve_trace_options(curve);
    if (outline->samples.count > MANY_SAMPLES &&
        crowd_thin(canvas->pool, options.tolerance, &outline->samples)) {
        outline->closed = false;
        curve->ends = ends;
        return CROWD_SLACK * options.tolerance;
    }
    if (retrace_trim(canvas->pool, curve->page, options, &outline->samples, &outline->closed,
                     &outline->seam)) {
        outline->seam_at = outline->samples.items[0].at;
        curve->ends = ends;
    }
    if (curve->report.paint.dash != DASH_SOLID &&
        retrace_thin(canvas->pool, curve->page, options, &outline->samples)) {
        outline->closed = false;
        curve->ends = ends;
    }
    return 0;
}

void curve_fit(Canvas *canvas, Curve *curve) {
    Pool *pool = canvas->pool;
    const Trace *trace = &curve->trace;
    double tolerance = curve->fit.tolerance;
    if (curve->spec->hidden)
        return;
    Bands bands = {0};
    Samples whole = band_extract(pool, &canvas->view, tolerance,
                                 canvas->plot->frame.kind->rectangular ? curve->along : NO_AXIS,
                                 trace->samples, &bands);
    for (size_t i = 0; i < bands.count; i++)
        add_band(canvas, curve, bands.items + i);
    if (curve->spec->jumps == JUMPS_CONNECT)
        samples_connect(whole, 1U << LINK_JUMP);
    Outline outline = {.samples = canvas_cut(canvas, tolerance, curve->page, whole),
                       .curve = curve->page,
                       .closed = trace->closed,
                       .seam = trace->seam,
                       .seam_at = trace->closed ? trace->samples.items[0].at : (Point){0, 0}};
    for (size_t i = 1; i < outline.samples.count && curve->onward && !outline.forward; i++) {
        const Sample *sample = outline.samples.items + i;
        if (sample_is_joined(sample))
            outline.forward = (sample->at.x > sample[-1].at.x) - (sample->at.x < sample[-1].at.x);
    }
    ARRAY_RELEASE(pool, whole);
    double slack = curve->along == NO_AXIS && !series_is_listed(curve->series)
                       ? trim_retraced(canvas, curve, &outline)
                       : 0;
    FitOptions fit = curve->fit;
    fit.tolerance -= slack;
    Strokes strokes = strokes_fit(pool, &outline, fit, curve->series->most_segments);
    strokes.error += slack;
    ARRAY_RELEASE(pool, outline.samples);
    curve->report.paths = strokes.paths;
    curve->report.segments += strokes.segments;
    curve->report.max_error =
        greater(greater(curve->report.max_error, strokes.error), trace->unresolved.error);
    if (script_failed(canvas->plot->script))
        return;
    if (trace->unresolved.error > 0)
        warn_loose(canvas, curve, trace->unresolved.where, trace->unresolved.error,
                   "it changes too fast to be followed");
    else if (trace->noisy.error > 0)
        warn_loose(canvas, curve, trace->noisy.where, trace->noisy.error,
                   "its formula loses that much to rounding");
    if (strokes.over_budget || trace->unresolved.error == 0)
        curve_report_loose(canvas, curve, &strokes);
}

const char *absence_within(const Canvas *canvas, const Interval extent[2]) {
    const Scale *scales = canvas->view.scales;
    if ((scales[0].log && extent[0].high <= 0) || (scales[1].log && extent[1].high <= 0))
        return "its values are not above zero, as a logarithmic axis needs";
    return text_format(canvas->pool,
                       "it lies outside the window, with x in [%.6g, %.6g] and y in [%.6g, %.6g]",
                       extent[0].low, extent[0].high, extent[1].low, extent[1].high);
}

const char *curve_absence(Canvas *canvas, const Curve *curve) {
    Function plain = curve->function;
    plain.geometric = plain.geometric && plain.domain.low > 0;
    Survey survey =
        survey_function(canvas->pool, &plain,
                        (SurveyAxis[]){{plain.geometric && !plain.along, INTERVAL_ALL, true},
                                       {plain.geometric && plain.along, INTERVAL_ALL, true}});
    Interval extent[2];
    for (int axis = 0; axis < 2; axis++)
        extent[axis] = axis == plain.along ? plain.domain : survey.extents[axis].whole;
    Interval domain = warp_out_interval(plain.warp, plain.domain);
    if (interval_is_empty(extent[0]) || interval_is_empty(extent[1]))
        return text_format(canvas->pool, "it is undefined everywhere for %s [%g, %g]",
                           variable_of(curve), domain.low, domain.high);
    return absence_within(canvas, extent);
}
