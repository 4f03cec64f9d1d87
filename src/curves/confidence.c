/* A fitted graph with its confidence band: at each x, the interval that holds the true curve with
 * the probability 0.95, by the errors of the parameters and to the first order in them.
 * The edges are sampled wherever the graph's own trace is, so they have its gaps and miss none of
 * its features, and more finely where they bend. */

#include "base/deadline.h"
#include "curves/bars.h"
#include "curves/kinds.h"
#include "curves/listed.h"
#include "curves/regress.h"
#include "curves/spread.h"
#include "draw/strokes.h"

enum { REACH_SAMPLES = 100, MOST_HALVINGS = 20 };

/* In bp: the longest step between samples of an edge. */
static const double LONGEST_STEP = 4;

/* Of the half width: the change of the parameters by which a nonlinear model is differentiated. */
static const double NUDGE = 1e-3;

typedef struct {
    const FittedModel *model;
    Formula *middle;
    Formula *nudged[MOST_PARAMETERS][2]; /* both ways along each of the fit's directions */
    double nudge;
    const Canvas *canvas;
} Confidence;

typedef struct {
    const Confidence *band;
    int side; /* 0 for the lower */
} ConfidenceEdge;

/* False if there is no band, or after an error. */
static bool open_band(const FittedModel *model, Confidence *band) {
    const Regression *fit = &model->fit;
    size_t count = model->series->parameters.count;
    *band = (Confidence){.model = model, .nudge = fit->linear ? 1 : NUDGE};
    band->middle = model->quantile > 0 ? regress_formula(model, fit->values) : NULL;
    for (size_t i = 0; i < 2 * fit->rank && band->middle; i++) {
        double values[MOST_PARAMETERS], step = (i % 2 ? 1 : -1) * band->nudge * model->quantile;
        for (size_t k = 0; k < count; k++)
            values[k] = fit->values[k] + step * fit->directions[i / 2 * count + k];
        band->nudged[i / 2][i % 2] = regress_formula(model, values);
    }
    return band->middle && !script_failed(model->plot->script);
}

/* Where a nudge leaves the model's domain, the difference is one-sided. */
static Interval band_at(const Confidence *band, double x) {
    const FittedModel *model = band->model;
    double middle = regress_level(model, band->middle, x), half = 0;
    for (size_t j = 0; j < model->fit.rank; j++) {
        double down = middle - regress_level(model, band->nudged[j][0], x),
               up = regress_level(model, band->nudged[j][1], x) - middle;
        double change = isfinite(down + up) ? (down + up) / 2 : isfinite(up) ? up : down;
        half = hypot(half, isfinite(change) ? change / band->nudge : 0);
    }
    Interval levels = {middle - half, middle + half};
    return model->log ? (Interval){exp(levels.low), exp(levels.high)} : levels;
}

/* Beyond the data a band may widen without bound, and at a pole it has none. */
static void reach_band(Framing *framing, Series *series) {
    FORMULA_CURVE.reach(framing, series);
    Interval span = interval_meet(series->model->extent, series->function.domain);
    const bool *cut = series->survey.extents[1].cut;
    Confidence band;
    if (!series->surveyed || cut[0] || cut[1] || interval_is_empty(span) ||
        !open_band(series->model, &band))
        return;
    for (int i = 0; i <= REACH_SAMPLES; i++) {
        Interval edges =
            band_at(&band, parameter_mix(span.low, span.high, (double)i / REACH_SAMPLES,
                                         series->function.geometric));
        if (!framing->axes[1]->wish.log || series->model->log)
            frame_include(framing, 1, edges.low, END_AIRY);
        frame_include(framing, 1, edges.high, END_AIRY);
    }
}

static Point edge_at(void *context, double x) {
    const ConfidenceEdge *edge = context;
    const Canvas *canvas = edge->band->canvas;
    Interval edges = band_at(edge->band, x);
    return (Point){scale_to_page(canvas->view.scales, x),
                   bars_to_page(canvas, 1, edge->side ? edges.high : edges.low)};
}

/* Adds the samples of an edge up to `end`. */
static void follow(Pool *pool, PageCurve edge, Sample end, int halvings, Samples *samples) {
    deadline_tick(pool);
    if (halvings && samples->count) {
        Sample last = ARRAY_LAST(*samples),
               middle = {.t = parameter_mix(last.t, end.t, 0.5, edge.geometric),
                         .slack = end.slack};
        middle.at = edge.at(edge.context, middle.t);
        if (point_is_finite(middle.at) &&
            (fabs(end.at.x - last.at.x) > LONGEST_STEP ||
             segment_distance(middle.at, last.at, end.at) > end.slack / 2)) {
            follow(pool, edge, middle, halvings - 1, samples);
            follow(pool, edge, end, halvings - 1, samples);
            return;
        }
    }
    end.link = samples->count ? LINK_SOLID : LINK_GAP;
    ARRAY_PUSH(pool, *samples, end);
}

static void add_edge(Canvas *canvas, Curve *curve, ConfidenceEdge edge, Samples stretch,
                     Path *outline) {
    PageCurve page = {edge_at, &edge, curve->function.geometric};
    Samples samples = {0};
    for (size_t i = 0; i < stretch.count; i++) {
        double x = stretch.items[i].t;
        Sample own = {.t = x,
                      .at = edge_at(&edge, x),
                      .slack = curve_trace_options(curve).chord,
                      .corner = stretch.items[i].corner};
        if (point_is_finite(own.at))
            follow(canvas->pool, page, own, MOST_HALVINGS, &samples);
    }
    Strokes strokes = curve_fit_edge(canvas, curve, page, samples, edge.side, outline);
    curve_report_loose(canvas, curve, &strokes);
    ARRAY_RELEASE(canvas->pool, samples);
}

static bool draw_band(Canvas *canvas, Curve *curve) {
    Confidence band;
    if (!FORMULA_CURVE.draw(canvas, curve))
        return false;
    if (!open_band(curve->series->model, &band))
        return true;
    band.canvas = canvas;
    Paths outlines = {0};
    for (size_t at = 0; at < curve->trace.samples.count;) {
        Samples stretch = samples_next_stretch(curve->trace.samples, &at);
        ARRAY_PUSH(canvas->pool, outlines, (Path){0});
        for (int side = 0; side < 2 && stretch.count > 1; side++)
            add_edge(canvas, curve, (ConfidenceEdge){&band, side}, stretch, &ARRAY_LAST(outlines));
    }
    spread_add_band(canvas, curve, outlines);
    return true;
}

const CurveMethods BANDED_MODEL_CURVE = {NULL, reach_band, draw_band, curve_absence, listed_sample};
