/* Axes at right angles, in any of their styles. */
#include "axes/kinds.h"
#include "axes/second.h"
#include "draw/cut.h"
#include "layout/axes.h"
#include "plot/aspect.h"
#include "solve/ends.h"
#include "trace/clip.h"

static bool read_ranges(Ranging *ranging) {
    const Plot *plot = ranging->plot;
    for (int axis = 0; axis <= (plot->spec->has_y2 ? AXIS_Y2 : AXIS_Y); axis++)
        if (!reach_read(plot, axis, point_get(plot->frame.view.size, axis != AXIS_X),
                        ranging->own + axis) ||
            (axis != AXIS_Y2 && ranging->shared[axis] && !ranging_share(ranging, axis)))
            return false;
    return true;
}

void rectangle_include(Framing *framing, int axis, double value, EndKind kind) {
    reach_include(framing->axes[axis], value, kind);
}

/* What a logarithmic axis lacks gets a sign at the frame. */
static bool is_in_view(const Reach *reach, double value) {
    return interval_has(reach->given, value) || (reach->wish.log && value <= 0);
}

static void include_point(Framing *framing, Point point, EndKind sides) {
    for (int axis = 0; axis < 2; axis++)
        if (is_in_view(framing->axes[1 - axis], point_get(point, 1 - axis)))
            reach_include_datum(framing->axes[axis], point_get(point, axis),
                                axis ? END_AIRY : sides);
}

/* They get a dot. Beside a pole, what is taken at a single float is only rounding. */
static void include_lone_values(Pool *pool, Reach *reach, const Series *series) {
    const Trace *trace = &series->survey.trace;
    const Function *graph = &series->function;
    for (size_t i = 0; i < trace->lone.count; i++) {
        double t = trace->lone.items[i].t;
        double value = point_get(graph->at(graph->context, t), 1 - graph->along);
        bool at_pole = false;
        for (size_t k = 0; k < trace->poles.count; k++)
            at_pole |= fabs(trace->poles.items[k].t - t) < 1e-9 * interval_width(graph->domain) &&
                       fabs(value) > 1e6;
        if (isfinite(value) && !at_pole)
            reach_include(reach, value, END_AIRY);
    }
    Dots dots = {0};
    ends_add_ties(pool, graph, (Intervals){0}, &dots);
    for (size_t i = 0; i < dots.count; i++)
        if (!dots.items[i].open)
            reach_include(reach, point_get(dots.items[i].at, 1 - graph->along), END_AIRY);
    ARRAY_RELEASE(pool, dots);
}

static void survey(Framing *framing, Series *series) {
    int along = series->function.along;
    bool needed = series->spec->asymptotes;
    SurveyAxis axes[2];
    for (int axis = 0; axis < 2; axis++) {
        const Reach *reach = framing->axes[axis];
        axes[axis] = (SurveyAxis){reach->wish.log, reach->given, reach->tight};
        needed = needed || (axis != along && !reach_is_fixed(reach));
    }
    if (!needed)
        return;
    if (!series->surveyed_ahead)
        series->survey = survey_function(framing->plot->pool, &series->function, axes);
    series->surveyed = true;
    if (framing->ahead)
        return;
    for (int axis = 0; axis < 2; axis++)
        if (axis != along)
            reach_include_extent(framing->axes[axis], series->survey.extents + axis);
    if (series->spec->jumps == JUMPS_DOTS && along != NO_AXIS)
        include_lone_values(framing->plot->pool, framing->axes[1 - along], series);
}

/* Takes in the graphs over x (0) or y (1) that span their axis, which is settled for them. */
static bool include_spanning(Ranging *ranging, int along) {
    const Plot *plot = ranging->plot;
    Reachers spanning = {0};
    for (size_t i = 0; i < plot->series.count; i++) {
        Series *series = plot->series.items[i];
        if (series->function.along != along || (series->has_domain && !series->implied))
            continue;
        if (!ranging_settle(ranging, series_axis(series, along)))
            return false;
        Framing framing = ranging_framing(ranging, series->spec->second);
        if (plot_confine(plot, series, &series->function, framing.axes[along]->range))
            ARRAY_PUSH(plot->pool, spanning, (Reacher){framing, series, false});
    }
    ranging_include(plot->pool, spanning);
    return !script_failed(plot->script);
}

static bool span_x(Ranging *ranging) {
    return include_spanning(ranging, 0);
}

static bool span_y(Ranging *ranging) {
    return include_spanning(ranging, 1);
}

static bool settle(Ranging *ranging) {
    for (int axis = 0; axis <= AXIS_Y2; axis++)
        if (!ranging_settle(ranging, axis))
            return false;
    ranging->plot->frame.equal = aspect_wants_equal(ranging->plot, ranging->axes);
    return true;
}

static bool equalise_shared(Ranging *ranging) {
    return !ranging->plot->frame.equal || aspect_equalise(ranging->plot, ranging->axes, true);
}

static bool equalise_own(Ranging *ranging) {
    return !ranging->plot->frame.equal || aspect_equalise(ranging->plot, ranging->axes, false);
}

static RangingStep *const STEPS[] = {span_x,          span_y,       second_axis_check, settle,
                                     equalise_shared, equalise_own, second_axis_level, NULL};

Samples rectangle_cut(const Canvas *canvas, double tolerance, PageCurve curve, Samples samples) {
    return clip_cut(canvas->pool, view_box(&canvas->view), tolerance, curve, samples);
}

Samples rectangle_clamp(const Canvas *canvas, PageCurve *curve, Samples samples) {
    return clip_clamp(canvas->pool, view_box(&canvas->view), *curve, samples);
}

bool rectangle_on_edge(const Canvas *canvas, const Cubic *segment) {
    for (int axis = 0; axis < 2; axis++)
        if (cut_runs_along(canvas, segment, axis, 0) ||
            cut_runs_along(canvas, segment, axis, point_get(canvas->view.size, 1 - axis)))
            return true;
    return false;
}

const AxesMethods CARTESIAN_AXES = {
    .rectangular = true,
    .implied = CURVE_GRAPH,
    .values = AXIS_Y,
    .read_ranges = read_ranges,
    .include = rectangle_include,
    .include_point = include_point,
    .survey = survey,
    .steps = STEPS,
    .outside = view_outside,
    .cut = rectangle_cut,
    .clamp = rectangle_clamp,
    .on_edge = rectangle_on_edge,
    .draw_before_ink = axes_draw,
};
