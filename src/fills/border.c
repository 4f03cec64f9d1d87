#include "fills/border.h"

/* A curve that goes on below a logarithmic axis, along a floor under the window. */
typedef struct {
    const Function *function;
    Point floor; /* -infinity on a linear axis */
    Function floored;
    Probe probe;
} Floored;

static Point floored_at(void *context, double t) {
    const Floored *curve = context;
    Point at = curve->function->at(curve->function->context, t);
    return (Point){greater(curve->floor.x, at.x), greater(curve->floor.y, at.y)};
}

static Enclosure floored_enclose(void *context, Jet t, Jet xy[2], size_t *work) {
    const Floored *curve = context;
    Enclosure outcome = curve->function->enclose(curve->function->context, t, xy, work);
    for (int axis = 0; axis < 2 && outcome == ENCLOSED; axis++)
        if (isfinite(point_get(curve->floor, axis)) && !jet_is_undefined(xy[axis]))
            xy[axis] = jet_max(xy[axis], jet_constant(point_get(curve->floor, axis)));
    return outcome;
}

static bool has_gaps(const Curve *curve) {
    const Samples *samples = &curve->trace.samples;
    for (size_t i = 1; i < samples->count; i++)
        if (!sample_is_joined(samples->items + i))
            return true;
    return !samples->count || samples->items[0].t > curve->function.domain.low ||
           ARRAY_LAST(*samples).t < curve->function.domain.high;
}

Samples border_copy(Pool *pool, Samples samples, unsigned kinds) {
    Samples copy = {0};
    ARRAY_EXTEND(pool, copy, samples);
    samples_connect(copy, kinds);
    return copy;
}

Border border_of(Canvas *canvas, const Curve *curve, Interval domain, unsigned kinds) {
    const Function *function = &curve->function;
    Point floor = {-INFINITY, -INFINITY};
    for (int axis = 0; axis < 2; axis++) {
        if (canvas->view.scales[axis].log && axis != function->along)
            floor = point_with(floor, axis, canvas->ranges[axis].low / 2);
    }
    bool same = domain.low == function->domain.low && domain.high == function->domain.high;
    if (series_is_listed(curve->series) ||
        (same && !(greater(floor.x, floor.y) > 0 && has_gaps(curve))))
        return (Border){curve, border_copy(canvas->pool, curve->trace.samples, kinds), curve->page,
                        curve->trace.closed};
    Floored *floored = POOL_NEW(canvas->pool, Floored, 1);
    *floored = (Floored){function,
                         floor,
                         {.at = floored_at,
                          .enclose = floored_enclose,
                          .context = floored,
                          .domain = domain,
                          .along = function->along,
                          .geometric = function->geometric,
                          .breaks = function->breaks},
                         {.function = &floored->floored, .view = canvas->view}};
    Trace trace = domain.low < domain.high && (!function->geometric || domain.low > 0)
                      ? trace_function(canvas->pool, &floored->probe, curve_trace_options(curve))
                      : (Trace){0};
    samples_connect(trace.samples, kinds);
    return (Border){curve, trace.samples, probe_curve(&floored->probe), trace.closed};
}

Intervals border_spans(Pool *pool, Samples samples, int along) {
    Intervals spans = {0};
    for (const Sample *sample = samples.items; sample < ARRAY_END(samples); sample++) {
        if (!spans.count || !sample_is_joined(sample))
            ARRAY_PUSH(pool, spans, INTERVAL_NONE);
        ARRAY_LAST(spans) = interval_with(
            ARRAY_LAST(spans), along == NO_AXIS ? sample->t : point_get(sample->at, along));
    }
    return spans;
}
