/* The solution of a differential equation. Once solved it is a function like any other. It is
 * solved ever more finely until two solutions agree on the page. */
#include <string.h>

#include "curves/drift.h"
#include "curves/kinds.h"
#include "curves/outlook.h"
#include "draw/decorate.h"
#include "draw/strokes.h"
#include "plot/frame.h"

/* The share of the tolerance by which two solutions may differ. The finer one errs by about a
 * hundredth of that, until rounding takes over. */
static const double DRIFT_SHARE = 0.05;

/* As a share of the span: the first steps of a slide. */
static const double ONSET = 0.01;

static const double DEFAULT_DURATION = 10;

typedef struct {
    Portrait portrait;
    const Series *series;
    bool from_zero; /* on a logarithmic axis, so its domain begins wherever that does */
    Interval span;  /* for which it is solved; empty at first */
    int grade;
    const Orbit *orbit;
} Ode;

static const Orbit *solve_at(const Ode *ode, int grade) {
    return system_orbit(ode->portrait.system, ode->span, grade);
}

static void solution_prepare(void *context, Interval domain) {
    Ode *ode = context;
    if (domain.low >= ode->span.low && domain.high <= ode->span.high)
        return;
    ode->span = interval_hull(ode->span, domain);
    system_keep_only(ode->portrait.system, NULL);
    ode->orbit = solve_at(ode, ode->grade);
}

static const Orbit *orbit_of(Ode *ode) {
    if (interval_is_empty(ode->span))
        solution_prepare(ode, ode->series->function.domain);
    return ode->orbit;
}

static Point solution_at(void *context, double t) {
    Ode *ode = context;
    return portrait_at(&ode->portrait, orbit_of(ode), t);
}

static Enclosure solution_enclose(void *context, Jet t, Jet xy[2], size_t *work) {
    Ode *ode = context;
    return portrait_enclose(&ode->portrait, orbit_of(ode), t, xy, work);
}

/* A system runs on from its start; as a graph, across the range that its axis is given. */
static bool choose_domain(Plot *plot, Series *series, double start) {
    const CurveSpec *spec = series->spec;
    const Snippet *range = plot->spec->axis[AXIS_X].range;
    double ends[2] = {start, start + DEFAULT_DURATION};
    for (int end = 0; end < 2 && !spec->x.text; end++)
        if (!plot_number(plot, range[end], NULL, ends + end))
            return false;
    Interval domain = interval_between(ends[0], ends[1]);
    domain.high = domain.high > domain.low ? domain.high : domain.low + DEFAULT_DURATION;
    series->has_domain = true;
    series->function.domain = domain;
    return domain.low < domain.high ||
           diag_error(plot->diag, spec->place, "so late a start needs a domain");
}

/* A graph from zero on a logarithmic axis with an automatic range begins where it first changes. */
static bool begin_at_onset(Plot *plot, Series *series) {
    Ode *ode = series->own;
    Interval *domain = &series->function.domain;
    double end = domain->high;
    if (!plot_number(plot, plot->spec->axis[AXIS_X].range[1], NULL, &end))
        return false;
    solution_prepare(ode, *domain);
    double onset = outlook_onset(&ode->portrait, ode->orbit, lesser(end, domain->high),
                                 series_is_log(plot, series, 1));
    ode->from_zero = onset > 0;
    domain->low = ode->from_zero ? onset : domain->low;
    return !script_failed(plot->script);
}

static bool read_ode(Plot *plot, Series *series) {
    const CurveSpec *spec = series->spec;
    Ode *ode = series->own = POOL_NEW(plot->pool, Ode, 1);
    *ode = (Ode){.series = series, .span = INTERVAL_NONE, .grade = 1};
    double start = 0;
    if (!plot_number(plot, spec->equation.time.text ? spec->equation.time : spec->domain[0],
                     &series->bindings, &start) ||
        (!series->has_domain && !spec->equation.single && !choose_domain(plot, series, start)))
        return false;
    bool graph = !spec->x.text;
    series->shape = graph ? SHAPE_NO : SHAPE_IF_ROOMY;
    series->function = (Function){.at = solution_at,
                                  .enclose = solution_enclose,
                                  .context = ode,
                                  .domain = series->function.domain,
                                  .along = graph ? 0 : NO_AXIS,
                                  .geometric = graph && plot->spec->axis[AXIS_X].log,
                                  .breaks = series->function.breaks,
                                  .prepare = solution_prepare};
    if (!portrait_read(plot, series, start, &ode->portrait))
        return false;
    Interval domain = series->function.domain;
    if (!series->has_domain)
        series->anchor = &ode->portrait.system->problem.start.t;
    else if (series->function.geometric && domain.low <= 0 && domain.high > 0 &&
             !plot->spec->axis[AXIS_X].range[0].text)
        series->finish = begin_at_onset;
    return true;
}

/* The part of the domain that the window is chosen for. It solves more finely while that helps. */
static Interval credible_part(const Framing *framing, Ode *ode, Interval domain) {
    bool logs[2] = {framing->axes[0]->wish.log, framing->axes[1]->wish.log};
    for (;; ode->orbit = solve_at(ode, ++ode->grade)) {
        Interval credible = outlook_credible(&ode->portrait, ode->orbit,
                                             solve_at(ode, ode->grade - 1), domain, logs);
        if ((credible.low == domain.low && credible.high == domain.high) ||
            ode->grade + 1 == FLOW_GRADES)
            return credible;
        const Ending *endings = solve_at(ode, ode->grade + 1)->endings;
        if (endings[0] == ENDING_SPENT || endings[1] == ENDING_SPENT)
            return credible;
    }
}

static void survey_ode(Framing *framing, Series *series) {
    Ode *ode = series->own;
    Interval whole = series->function.domain, *domain = &series->function.domain;
    bool graph = series->function.along == 0;
    solution_prepare(ode, whole);
    if (graph ? !reach_is_fixed(framing->axes[1]) : !frame_is_fixed(framing)) {
        *domain = credible_part(framing, ode, whole);
        if (graph && !framing->axes[1]->wish.log &&
            outlook_is_dwarfed_by_past(&ode->portrait, ode->orbit, *domain))
            domain->low = ode->portrait.system->problem.start.t;
    }
    *domain = outlook_first_rounds(&ode->portrait, ode->orbit, *domain);
    frame_survey(framing, series);
    *domain = whole;
}

static bool is_whole(Interval agreed) {
    return isinf(agreed.low) && isinf(agreed.high);
}

/* The times within which the solution can be trusted. */
static Interval refine(Canvas *canvas, const Curve *curve, Ode *ode) {
    const Portrait *portrait = &ode->portrait;
    Interval domain = curve->function.domain;
    double allowed = DRIFT_SHARE * curve->fit.tolerance;
    Interval agreed = drift_agreement(portrait, ode->orbit, solve_at(ode, ode->grade - 1),
                                      &canvas->view, domain, allowed);
    while (!is_whole(agreed) && ode->grade + 1 < FLOW_GRADES) {
        const Orbit *finer = solve_at(ode, ode->grade + 1);
        Interval further =
            drift_agreement(portrait, ode->orbit, finer, &canvas->view, domain, allowed);
        bool shorter[2];
        for (int end = 0; end < 2; end++)
            shorter[end] = finer->endings[end] == ENDING_SPENT;
        if (shorter[0] || shorter[1]) { /* as far as it goes, it vouches for the one before */
            if (agreed.low > further.low)
                agreed.low = shorter[0] ? greater(further.low, finer->span.low) : further.low;
            if (agreed.high < further.high)
                agreed.high = shorter[1] ? lesser(further.high, finer->span.high) : further.high;
            break;
        }
        ode->orbit = finer;
        ode->grade++;
        agreed = further;
    }
    system_keep_only(portrait->system, ode->orbit);
    Interval sound = ode->orbit->sound;
    return interval_meet(agreed, (Interval){sound.low > domain.low ? sound.low : -INFINITY,
                                            sound.high < domain.high ? sound.high : INFINITY});
}

/* Whether a formula of the unknowns is drawn, and the solution begins to slide at about t. */
static bool may_flicker(const Ode *ode, double t) {
    const Coordinate *own = ode->portrait.coordinates;
    Interval slides = ode->orbit->slides;
    double onset = t < ode->portrait.system->problem.start.t ? slides.high : slides.low;
    return (own[0].formula || own[1].formula) && !interval_is_empty(slides) &&
           fabs(t - onset) < ONSET * interval_width(ode->span);
}

static void warn_of_end(Canvas *canvas, const Curve *curve, int end, double trusted) {
    const Ode *ode = curve->series->own;
    const char *name = curve->report.name, *time = ode->portrait.system->names.items[0];
    Place place = curve->spec->place;
    Interval domain = curve->function.domain;
    double last = end ? ode->orbit->span.high : ode->orbit->span.low;
    if (isfinite(trusted)) {
        bool flickers = may_flicker(ode, trusted);
        diag_warning(canvas->diag, place, "%s may not be within %.3gpt from %s = %.6g %s: %s", name,
                     curve->fit.tolerance / BP_PER_PT, time, trusted, end ? "on" : "back",
                     flickers ? "the solution slides along a jump, where a formula with that jump "
                                "has no one value"
                              : "errors grow so fast that even the finest solution drifts away");
        diag_hint(canvas->diag, "end the domain there, or %s",
                  flickers ? "draw an unknown" : "take the rest as typical only");
    }
    if (end ? last >= domain.high : last <= domain.low)
        return;
    Point page = view_to_page(&canvas->view, portrait_at(&ode->portrait, ode->orbit, last));
    Ending ending = ode->orbit->endings[end];
    const char *why = NULL;
    if (ending == ENDING_SPENT)
        why = text_format(canvas->pool, ": it needs more than the limit of %zu steps",
                          march_most_steps(ode->orbit->count));
    else if (ending == ENDING_ABRUPT)
        why = ": it changes there faster than floats can tell the time";
    else if (ending == ENDING_FORKED)
        why = ": its slope is 0/0 there, or nearly, so it may go on in more than one way";
    else if (ending == ENDING_OVERFLOW && canvas_outside(canvas, page) == 0)
        why = ", where an unknown overflows";
    if (why)
        diag_warning(canvas->diag, place, "%s stops at %s = %.6g%s", name, time, last, why);
}

/* A blow-up such as that of y' = exp(y^2) is so slow that floats end within the window. If the
 * slope stays steep enough from there on, the trace runs upright to the frame. */
static void run_to_frame(Canvas *canvas, Curve *curve, int end) {
    const Ode *ode = curve->series->own;
    const Equations *equations = &ode->portrait.system->problem.equations;
    const Scale *scales = canvas->view.scales;
    Samples *samples = &curve->trace.samples;
    if (!samples->count || ode->orbit->endings[end] != ENDING_SINGULAR || equations->count > 1 ||
        curve->along != 0 || ode->portrait.coordinates[1].formula)
        return;
    Sample last = samples->items[end ? samples->count - 1 : 0];
    Phase phase = {.t = last.t, .y = {scale_from_page(scales + 1, last.at.y)}};
    if (canvas_outside(canvas, last.at) > 0 || !equations_at(equations, &phase))
        return;
    double way = end ? 1 : -1, chord = curve_trace_options(curve).chord;
    double later = scale_from_page(scales, last.at.x + copysign(chord, way * scales->factor));
    last.at.y = way * phase.slopes[0] * scales[1].factor > 0 ? canvas->view.size.y + 1 : -1;
    Interval times = interval_between(last.t, later),
             heights = interval_between(phase.y[0], scale_from_page(scales + 1, last.at.y));
    Jet slope;
    if (equations->enclose(equations->context, (Jet[]){jet_rough(times, 0), jet_rough(heights, 0)},
                           &slope) != ENCLOSED ||
        slope.flags ||
        !(interval_least(slope.value) * interval_width(times) > interval_width(heights)))
        return;
    last.link = end ? LINK_SOLID : LINK_GAP;
    ARRAY_PUSH(canvas->pool, *samples, last);
    if (end)
        return;
    memmove(samples->items + 1, samples->items, (samples->count - 1) * sizeof last);
    samples->items[0] = last;
    samples->items[1].link = LINK_SOLID;
    samples->items[1].slack = chord;
}

static bool draw_ode(Canvas *canvas, Curve *curve) {
    Ode *ode = curve->series->own;
    Function *function = &curve->function;
    if (ode->from_zero)
        function->domain.low = canvas->ranges[0].low;
    bool shown = function->along == NO_AXIS ||
                 plot_confine(canvas->plot, curve->series, function, canvas->ranges[0]);
    Interval trusted = INTERVAL_ALL, domain = function->domain;
    if (shown) {
        solution_prepare(ode, function->domain);
        trusted = refine(canvas, curve, ode);
        function->domain = outlook_first_rounds(&ode->portrait, ode->orbit, domain);
    }
    curve_trace(canvas, curve);
    run_to_frame(canvas, curve, 0);
    run_to_frame(canvas, curve, 1);
    curve_fit(canvas, curve);
    curve_decorate(canvas, curve);
    function->domain = domain;
    if (script_failed(ode->portrait.system->plot->script))
        return false;
    if (!shown || script_failed(canvas->plot->script))
        return true;
    Interval blind = interval_meet(ode->orbit->unproved, function->domain);
    if (interval_width(blind) > 0.01 * interval_width(function->domain)) {
        curve->report.vouched_by = "scan";
        curve->report.unproved.count = 0;
        ARRAY_PUSH(canvas->pool, curve->report.unproved, blind);
    }
    warn_of_end(canvas, curve, 0, trusted.low);
    warn_of_end(canvas, curve, 1, trusted.high);
    return true;
}

static const char *ode_absence(Canvas *canvas, const Curve *curve) {
    Ode *ode = curve->series->own;
    solution_prepare(ode, curve->function.domain);
    Interval exists = ode->orbit->span;
    if (interval_width(interval_meet(exists, curve->function.domain)) > 0)
        return curve_absence(canvas, curve);
    return text_format(canvas->pool, "the solution exists only for %s in [%.6g, %.6g]",
                       ode->portrait.system->names.items[0], exists.low, exists.high);
}

const CurveMethods ODE_CURVE = {read_ode, survey_ode, draw_ode, ode_absence, NULL};
