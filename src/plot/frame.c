#include "plot/frame.h"

#include "base/deadline.h"
#include "math/special.h"
#include "solve/ends.h"

void frame_include(Framing *framing, int axis, double value, EndKind kind) {
    if (!framing->radius)
        reach_include(framing->axes[axis], value, kind);
    else if (isfinite(value))
        framing->farthest = point_with(framing->farthest, axis,
                                       greater(fabs(value), point_get(framing->farthest, axis)));
}

/* What a logarithmic axis lacks gets a sign at the frame. */
static bool is_in_view(const Reach *reach, double value) {
    return interval_has(reach->given, value) || (reach->wish.log && value <= 0);
}

static void include_point(Reach *reach, double value, EndKind kind) {
    if (reach->wish.log && value <= 0)
        return;
    reach_include(reach, value, kind);
    reach->wish.bounded = interval_with(reach->wish.bounded, value);
}

void frame_include_points(Framing *framing, const Series *series, EndKind sides) {
    for (size_t i = 0; i < series->points.count; i++) {
        Point point = series->points.items[i];
        bool drawn = point_is_finite(point) &&
                     (!series->has_domain || interval_has(series->function.domain, point.x));
        if (drawn && framing->radius)
            include_point(framing->radius, framing->plot->centre + hypot(point.x, point.y),
                          END_AIRY);
        for (int axis = 0; axis < 2 && drawn && !framing->radius; axis++)
            if (is_in_view(framing->axes[1 - axis], point_get(point, 1 - axis)))
                include_point(framing->axes[axis], point_get(point, axis), axis ? END_AIRY : sides);
    }
}

/* A curve's distance from the centre, as a graph over its parameter. */
typedef struct {
    const Function *curve;
    double centre;
} Radius;

static Point radius_at(void *context, double t) {
    const Radius *radius = context;
    Point at = radius->curve->at(radius->curve->context, t);
    return (Point){t, radius->centre + hypot(at.x, at.y)};
}

static Enclosure radius_enclose(void *context, Jet t, Jet xy[2], size_t *work) {
    const Radius *radius = context;
    Enclosure outcome = radius->curve->enclose(radius->curve->context, t, xy, work);
    if (outcome != ENCLOSED)
        return outcome;
    bool undefined = jet_is_undefined(xy[0]) || jet_is_undefined(xy[1]);
    xy[1] = undefined ? jet_constant(NAN) : jet_affine(jet_hypot(xy[0], xy[1]), 1, radius->centre);
    xy[0] = t;
    return ENCLOSED;
}

static void survey_radius(Framing *framing, Series *series) {
    const Function *curve = &series->function;
    if (reach_is_fixed(framing->radius))
        return;
    if (curve->prepare)
        curve->prepare(curve->context, curve->domain);
    Function graph = {.at = radius_at,
                      .enclose = radius_enclose,
                      .context = &(Radius){curve, framing->plot->centre},
                      .domain = curve->domain,
                      .breaks = curve->breaks};
    SurveyAxis axes[2] = {{.shown = INTERVAL_ALL}, {.shown = framing->radius->given}};
    series->survey = survey_function(framing->plot->pool, &graph, axes);
    reach_include_extent(framing->radius, series->survey.extents + 1);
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

static void survey_plane(Framing *framing, Series *series) {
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
    series->survey = survey_function(framing->plot->pool, &series->function, axes);
    series->surveyed = true;
    for (int axis = 0; axis < 2; axis++)
        if (axis != along)
            reach_include_extent(framing->axes[axis], series->survey.extents + axis);
    if (series->spec->jumps == JUMPS_DOTS && along != NO_AXIS)
        include_lone_values(framing->plot->pool, framing->axes[1 - along], series);
}

void frame_survey(Framing *framing, Series *series) {
    double start = deadline_now(framing->plot->pool);
    framing->plot->diag->working_on = series->spec->place;
    (framing->radius ? survey_radius : survey_plane)(framing, series);
    series->seconds += deadline_now(framing->plot->pool) - start;
}
