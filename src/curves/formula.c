/* Curves that formulas give: graphs over either axis, parametric curves and polar ones. */
#include <string.h>

#include "base/text.h"
#include "curves/bearings.h"
#include "curves/kinds.h"
#include "curves/regress.h"
#include "curves/roots.h"
#include "draw/decorate.h"
#include "draw/strokes.h"
#include "math/special.h"
#include "plot/errands.h"
#include "plot/frame.h"
#include "plot/series.h"
#include "solve/unwrap.h"

/* Of a parameter that runs to infinity, the formulas are audited up to this value of its warp. */
static const double AUDITED_WARP = 0.999;

typedef struct {
    CurveKind kind;
    Formula *formulas[2];
    double centre; /* if it is not 0, a polar curve's radius counts from it, and ends there */
    AnglesSpec angles;
    Warp warp;
    Pool *pool;
    Surrogate surrogate;

    /* Of a graph with `unwrap`: */
    const Series *series;
    Unwrapping unwrapping; /* its period is 0 in any other curve */
    Interval unwrapped;    /* from the first value, as far as its jumps have been sought */
} Formulas;

static Point function_at(void *context, double t) {
    const Formulas *own = context;
    CurveKind kind = own->kind;
    t = warp_out(own->warp, t);
    if (isinf(t))
        return (Point){NAN, NAN};
    double value = unwrap_value(&own->unwrapping, t, formula_at(own->formulas[0], t));
    if (kind == CURVE_POLAR && own->centre != 0)
        value = value >= own->centre ? value - own->centre : NAN;
    if (kind == CURVE_POLAR)
        return bearings_turn(own->angles, (Point){value * cos(t), value * sin(t)});
    if (kind == CURVE_PARAMETRIC)
        return (Point){value, formula_at(own->formulas[1], t)};
    return kind == CURVE_GRAPH ? (Point){t, value} : (Point){value, t};
}

static Jet radius_beyond(Jet r, double centre) {
    if (jet_is_undefined(r) || r.value.high < centre)
        return jet_constant(NAN);
    r = jet_affine(r, 1, -centre);
    r.flags |= r.value.low < 0 ? JET_PARTIAL : 0;
    r.value.low = greater(r.value.low, 0);
    return r;
}

typedef Enclosure Run(Formula *formula, Jet argument, Jet *result, size_t *work);

typedef struct {
    Run *run;
    Formula *formula;
    size_t *work;
} FormulaRun;

static Enclosure run_formula(void *context, Jet t, Jet *value) {
    const FormulaRun *call = context;
    return call->run(call->formula, t, value, call->work);
}

static Enclosure run_on_jet(const Formulas *own, Run *run, Jet t, Jet xy[2], size_t *work) {
    CurveKind kind = own->kind;
    Jet *value = xy + (kind == CURVE_GRAPH);
    xy[0] = xy[1] = t = warp_out_jet(own->warp, t);
    if (jet_is_undefined(t))
        return ENCLOSED;
    WrappedGraph first = {run_formula, &(FormulaRun){run, own->formulas[0], work},
                          own->series->function.geometric};
    Enclosure outcome = unwrap_enclose(&own->unwrapping, first, t, value);
    if (outcome != ENCLOSED)
        return outcome;
    if (kind == CURVE_PARAMETRIC)
        return run(own->formulas[1], t, xy + 1, work);
    if (kind == CURVE_POLAR && own->centre != 0)
        xy[0] = radius_beyond(xy[0], own->centre);
    if (kind == CURVE_POLAR && jet_is_undefined(xy[0])) {
        xy[1] = xy[0];
    } else if (kind == CURVE_POLAR) {
        xy[1] = jet_mul(xy[0], jet_sin(t));
        xy[0] = jet_mul(xy[0], jet_cos(t));
        xy[1] = own->angles.clockwise ? jet_affine(xy[1], -1, 0) : xy[1];
        for (int i = 0; i < own->angles.quarters; i++) {
            Jet x = xy[0];
            xy[0] = jet_affine(xy[1], -1, 0);
            xy[1] = x;
        }
    }
    return ENCLOSED;
}

static Enclosure function_enclose(void *context, Jet t, Jet xy[2], size_t *work) {
    return run_on_jet(context, formula_enclose, t, xy, work);
}

static Enclosure function_at_tie(void *context, Jet t, Jet xy[2], size_t *work) {
    return run_on_jet(context, formula_at_tie, t, xy, work);
}

static bool function_strained(void *context) {
    const Formulas *own = context;
    return formula_strained(own->formulas[0]) ||
           (own->formulas[1] && formula_strained(own->formulas[1]));
}

/* The finite part of the user's domain that stands for this one. */
static Interval audited_part(const Formulas *own, Interval domain) {
    if (own->warp.scale > 0)
        domain = interval_meet(domain, (Interval){-AUDITED_WARP, AUDITED_WARP});
    return warp_out_interval(own->warp, domain);
}

/* The turns count from the start of the given domain, even if the window leaves that out. */
static void seek_wraps(Formulas *own, Interval domain) {
    Function wrapped = own->series->function;
    if (wrapped.geometric && own->unwrapped.low <= 0)
        own->unwrapped = INTERVAL_NONE;
    if (domain.low >= own->unwrapped.low && domain.high <= own->unwrapped.high)
        return;
    wrapped.domain = own->unwrapped = interval_hull(own->unwrapped, domain);
    ARRAY_RELEASE(own->pool, own->unwrapping.wraps);
    own->unwrapping = unwrap_graph(own->pool, &wrapped, own->unwrapping.period);
    surrogate_forget(&own->surrogate);
}

static void function_prepare(void *context, Interval domain) {
    Formulas *own = context;
    for (int i = 0; i < 2 && own->formulas[i]; i++) {
        formula_prepare(own->formulas[i], audited_part(own, domain));
        own->surrogate.integrates |= formula_integrates(own->formulas[i]);
    }
    if (own->unwrapping.period > 0)
        seek_wraps(own, domain);
}

static bool function_sharpen(void *context) {
    const Formulas *own = context;
    bool changed = false;
    for (int i = 0; i < 2 && own->formulas[i]; i++)
        changed |= formula_sharpen(own->formulas[i]);
    return changed;
}

static int function_precision(void *context) {
    const Formulas *own = context;
    return formula_precision(own->formulas[0]) +
           (own->formulas[1] ? formula_precision(own->formulas[1]) : 0);
}

static double function_cost(void *context) {
    const Formulas *own = context;
    double cost = 0;
    for (int i = 0; i < 2 && own->formulas[i]; i++)
        cost += formula_cost(own->formulas[i]);
    return cost;
}

static Replay *function_replay(void *context, int axis) {
    const Formulas *own = context;
    Formula *formula = own->formulas[own->kind == CURVE_PARAMETRIC && axis];
    if (own->kind == CURVE_POLAR || own->warp.scale > 0 || own->unwrapping.period > 0)
        return NULL;
    return formula_replay(formula);
}

static Point function_noise(void *context, double t) {
    const Formulas *own = context;
    CurveKind kind = own->kind;
    t = warp_out(own->warp, t);
    if (isinf(t))
        return (Point){NAN, NAN};
    double noise = formula_noise(own->formulas[0], t);
    t = angle_on_page(own->angles, t);
    if (kind == CURVE_POLAR)
        return (Point){noise * fabs(cos(t)), noise * fabs(sin(t))};
    if (kind == CURVE_PARAMETRIC)
        return (Point){noise, formula_noise(own->formulas[1], t)};
    return kind == CURVE_GRAPH ? (Point){0, noise} : (Point){noise, 0};
}

static void warp_parameter(Formulas *own, Function *function) {
    own->warp = function->warp = warp_choose(function_at, own, function->domain);
    function->domain = warp_in_interval(own->warp, function->domain);
    for (size_t i = 0; i < function->breaks.count; i++)
        function->breaks.items[i] = warp_in(own->warp, function->breaks.items[i]);
}

static bool read_formulas(Plot *plot, Series *series) {
    const CurveSpec *spec = series->spec;
    if (spec->regress.to.text && !regress_begin(plot, series))
        return false;
    Formulas *own = series->own = POOL_NEW(plot->pool, Formulas, 1);
    own->kind = spec->kind;
    own->centre = plot->centre;
    own->angles = plot->spec->angles;
    own->series = series;
    own->unwrapping = (Unwrapping){.doubted = INTERVAL_NONE};
    if (!series_period(plot, series, &own->unwrapping.period))
        return false;
    own->unwrapped = series->has_domain ? interval_of(series->function.domain.low) : INTERVAL_NONE;
    if (!spec->regress.to.text) /* whose parameters change */
        errands_admit(plot, series);
    series->surveys_ahead = series->pool;
    own->surrogate.pool = own->pool = series->pool ? series->pool : plot->pool;
    int along = spec->kind == CURVE_GRAPH ? 0 : spec->kind == CURVE_SIDEWAYS ? 1 : NO_AXIS;
    bool graph = along != NO_AXIS;
    series->shape = graph ? SHAPE_NO : SHAPE_YES;
    series->function =
        (Function){.at = function_at,
                   .enclose = function_enclose,
                   .context = own,
                   .domain = series->has_domain ? series->function.domain : (Interval){0, 2 * PI},
                   .along = along,
                   .geometric = graph && series_is_log(plot, series, along),
                   .breaks = series->function.breaks,
                   .surrogate = &own->surrogate,
                   .replay = function_replay,
                   .strained = function_strained,
                   .prepare = function_prepare,
                   .sharpen = function_sharpen,
                   .precision = function_precision,
                   .cost = function_cost,
                   .noise = function_noise,
                   .at_tie = function_at_tie};
    Snippet texts[2] = {spec->kind == CURVE_GRAPH   ? spec->y
                        : spec->kind == CURVE_POLAR ? spec->r
                                                    : spec->x,
                        spec->y};
    const char *variable = !graph ? "t" : along ? "y" : "x";
    if (spec->is_complex && !script_complex_formula(plot->script, spec->y, variable, "theta",
                                                    &series->bindings, own->formulas))
        return false;
    for (int i = 0; i <= (spec->kind == CURVE_PARAMETRIC) && !spec->is_complex; i++) {
        own->formulas[i] = script_formula(plot->script, texts[i], variable, graph ? "t" : "theta",
                                          &series->bindings);
        if (!own->formulas[i])
            return false;
    }
    if (isinf(interval_width(series->function.domain)))
        warp_parameter(own, &series->function);
    return !script_failed(plot->script);
}

static void suggest_real_root(Canvas *canvas, const Curve *curve) {
    const Samples *samples = &curve->trace.samples;
    const CurveSpec *spec = curve->spec;
    bool root =
        roots_are_odd(spec->x.text) || roots_are_odd(spec->y.text) || roots_are_odd(spec->r.text);
    const char *call = text_format(canvas->pool, "%s(", curve->report.name);
    for (size_t i = 0; i < canvas->plot->spec->definitions.count; i++) {
        const Definition *definition = canvas->plot->spec->definitions.items + i;
        root = root ||
               (text_starts(definition->name.text, call) && roots_are_odd(definition->body.text));
    }
    if (!root || canvas->view.scales[1].log)
        return;
    double covered = 0;
    for (size_t i = 1; i < samples->count; i++)
        if (samples->items[i].link != LINK_GAP)
            covered += probe_share(&curve->probe, samples->items[i - 1].t, samples->items[i].t);
    if (covered < 0.999)
        roots_suggest_real(canvas, curve);
}

/* A radius that is never positive, or a common logarithm that is ever negative. */
static bool seems_decibels(const Curve *curve) {
    const Formulas *own = curve->series->own;
    const Samples *samples = &curve->trace.samples;
    Interval radii = interval_of(0);
    for (size_t i = 0; i < samples->count; i += 1 + samples->count / 500)
        radii = interval_with(
            radii, formula_at(own->formulas[0], warp_out(own->warp, samples->items[i].t)));
    return radii.low < 0 &&
           (radii.high <= -1e-9 * radii.low || strstr(curve->spec->r.text, "log10"));
}

/* Whether it is a polar curve, and an axis shows its radius. */
static bool reads_radius(const Canvas *canvas, const Curve *curve) {
    return curve->from_pole && canvas->plot->frame.kind->values == AXIS_R;
}

static bool draw_formulas(Canvas *canvas, Curve *curve) {
    const Formulas *own = curve->series->own;
    curve->from_pole = own->kind == CURVE_POLAR;
    curve->endless = curve->function.along == NO_AXIS;
    curve_trace(canvas, curve);
    curve_fit(canvas, curve);
    curve_decorate(canvas, curve);
    if (!script_failed(canvas->plot->script))
        suggest_real_root(canvas, curve);
    if (reads_radius(canvas, curve) && !script_failed(canvas->plot->script) &&
        seems_decibels(curve))
        bearings_warn_of_negative(canvas->plot, curve->series);
    for (int i = 0; i < 2 && own->formulas[i]; i++)
        formula_warn(own->formulas[i], curve->report.name,
                     audited_part(own, curve->function.domain));
    Interval doubted = own->unwrapping.doubted;
    if (!interval_is_empty(doubted) && !script_failed(canvas->plot->script))
        diag_warning(canvas->diag, curve->spec->unwrap.place,
                     "%s jumps too often to be unwrapped in [%.6g, %.6g], and may be whole turns "
                     "off from there on",
                     curve->report.name, doubted.low, doubted.high);
    return true;
}

static const char *formulas_absence(Canvas *canvas, const Curve *curve) {
    const double *range = canvas->plot->frame.axes[AXIS_R].range;
    if (!reads_radius(canvas, curve))
        return curve_absence(canvas, curve);
    return text_format(canvas->pool, "its radius is nowhere between %g and %g", range[0], range[1]);
}

const CurveMethods FORMULA_CURVE = {read_formulas, frame_survey, draw_formulas, formulas_absence,
                                    NULL};
