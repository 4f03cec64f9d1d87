#include "trace/probe.h"

#include <float.h>

/* Interval operations for one curve: about half a second. After that it is sampled. */
static const size_t MOST_WORK = 8000000;

/* After so many, the function's own enclosures have shown themselves to be loose or costly. */
static const size_t PROOF_WORK = 8000;

/* Rounding below this, in page units, is not worth a closer look. */
static const double FAINT_NOISE = 1e-5;

enum { LOOKS = 6 };

/* A surrogate gets as many nodes as so many operations buy, but no more than one to a column, and
 * at least one for each stride. A formula with an integral gets the least. */
static const double SURROGATE_OPERATIONS = 1e6;

/* The default page has fewer columns than this, so that it can use the survey's surrogate. */
static const double USUAL_COLUMNS = 7200;

void probe_prepare(Probe *probe, double columns) {
    const Function *function = probe->function;
    if (function->prepare)
        function->prepare(function->context, function->domain);
    Surrogate *surrogate = function->surrogate;
    if (!surrogate)
        return;
    double cost = function->cost(function->context);
    Jet xy[2];
    double t =
        parameter_mix(function->domain.low, function->domain.high, 0.437, function->geometric);
    probe_enclose(probe, t, t, xy); /* to learn whether there are enclosures */
    double column = 1 / greater(columns, USUAL_COLUMNS), gap = MOST_STRIDE * column;
    bool strides = surrogate->integrates || cost > SURROGATE_OPERATIONS * column;
    if (surrogate_serves(function, strides ? gap : column))
        return;
    surrogate_divide(function,
                     surrogate->integrates ? gap : clamp(cost / SURROGATE_OPERATIONS, column, gap));
}

/* Enclosures may lead to a needle that lies between a surrogate's nodes, so with them it must be
 * proved. */
static Demand demand_of(const Probe *probe) {
    Point leeway = probe->work > PROOF_WORK ? probe->leeway : (Point){0, 0};
    return (Demand){!probe->unsupported && !probe->scanning, leeway, probe->view.scales};
}

Point probe_value(Probe *probe, double t) {
    const Function *function = probe->function;
    Point value;
    probe->evaluations++;
    return function->surrogate && surrogate_at(function, demand_of(probe), t, &value)
               ? value
               : function->at(function->context, t);
}

Point probe_at(Probe *probe, double t) {
    Point at = view_to_page(&probe->view, probe_value(probe, t));
    if (!point_is_finite(at))
        return (Point){NAN, NAN};
    return (Point){clamp(at.x, -FAR_AWAY, FAR_AWAY), clamp(at.y, -FAR_AWAY, FAR_AWAY)};
}

Enclosure probe_enclose(Probe *probe, double a, double b, Jet xy[2]) {
    const Function *function = probe->function;
    if (probe->unsupported)
        return UNSUPPORTED;
    probe->enclosures++;
    probe->work += 8;
    Enclosure result = function->enclose(function->context, jet_variable(a, b, function->geometric),
                                         xy, &probe->work);
    probe->unsupported = result == UNSUPPORTED || probe->work > MOST_WORK;
    for (int axis = 0; axis < 2 && result == ENCLOSED; axis++)
        xy[axis] = scale_jet(probe->view.scales + axis, xy[axis]);
    return result;
}

bool probe_enclose_surrogate(Probe *probe, double a, double b, Jet xy[2]) {
    const Function *function = probe->function;
    if (!function->surrogate || !surrogate_enclose(function, demand_of(probe), a, b, xy))
        return false;
    for (int axis = 0; axis < 2; axis++)
        xy[axis] = scale_jet(probe->view.scales + axis, xy[axis]);
    return true;
}

double probe_cost(const Probe *probe) {
    const Function *function = probe->function;
    return greater(probe->enclosures ? (double)probe->work / (double)probe->enclosures : 8,
                   function->cost ? function->cost(function->context) : 0);
}

double probe_float_noise(Probe *probe, double t) {
    Jet xy[2];
    if (probe_enclose(probe, t, t, xy) != ENCLOSED)
        return 0;
    return greater(xy[0].noise + xy[1].noise, 0);
}

Point probe_mended_noise(const Probe *probe, double t) {
    const Function *function = probe->function;
    if (!function->noise)
        return (Point){NAN, NAN};
    Point error = function->noise(function->context, t);
    Point value = isnan(error.x + error.y) ? error : function->at(function->context, t);
    for (int axis = 0; axis < 2; axis++) {
        Jet jet = jet_constant(point_get(value, axis));
        jet.noise = point_get(error, axis) + DBL_EPSILON / 2 * fabs(point_get(value, axis));
        error = point_with(error, axis, scale_jet(probe->view.scales + axis, jet).noise);
    }
    return error;
}

double probe_noise(Probe *probe, double t) {
    if (probe->unsupported) {
        Point error = probe_mended_noise(probe, t);
        return greater(error.x + error.y, 0);
    }
    double noise = probe_float_noise(probe, t);
    Point left = noise < FAINT_NOISE ? (Point){NAN, NAN} : probe_mended_noise(probe, t);
    return lesser(left.x + left.y, noise);
}

static Point curve_at(void *context, double t) {
    return probe_at(context, t);
}

PageCurve probe_curve(Probe *probe) {
    return (PageCurve){curve_at, probe, probe->function->geometric};
}

double probe_share(const Probe *probe, double a, double b) {
    Interval domain = probe->function->domain;
    if (probe->function->geometric)
        return (log(b) - log(a)) / (log(domain.high) - log(domain.low));
    return (b - a) / interval_width(domain);
}

static bool is_bounded_near(Probe *probe, double t, double reach, int axis) {
    Jet xy[2];
    Interval near = interval_meet((Interval){t - reach, t + reach}, probe->function->domain);
    return probe_enclose(probe, near.low, near.high, xy) == ENCLOSED &&
           isfinite(interval_most(xy[axis].value));
}

/* Looks from several distances in a fixed ratio. Toward a finite limit the steps between them
 * shrink; toward a logarithmic pole they stay equal, and toward any other pole they grow. */
int probe_diverges(Probe *probe, double t, double zone, int side, int axis) {
    const Function *function = probe->function;
    const Scale *scale = probe->view.scales + axis;
    double edge = point_get(function->at(function->context, t), axis);
    bool last_float = (fabs(edge) > 1e290 && isfinite(edge)) || (scale->log && edge < 1e-290);
    if (last_float && t != function->domain.low && t != function->domain.high) /* it would go on */
        return scale_level(scale, edge) > 0 ? 1 : -1;
    double span = function->geometric ? t : interval_width(function->domain);
    double nearest = 1024 * greater(zone, greater(DBL_EPSILON * fabs(t), DBL_MIN)),
           distance = nearest;
    double ratio = greater(exp((log(1e-6 * span) - log(nearest)) / (LOOKS - 1)), 2);
    double levels[LOOKS];
    for (int i = 0; i < LOOKS; i++) {
        double there = t + side * distance;
        if (distance > 1e-3 * span || !interval_has(function->domain, there))
            return 0;
        levels[i] = scale_level(scale, point_get(function->at(function->context, there), axis));
        probe->evaluations++;
        distance *= ratio;
    }
    double first = levels[0] - levels[1];
    bool grows =
        fabs(first) > 1e-9 * fabs(levels[0]) && (scale_level(scale, edge) - levels[0]) * first > 0;
    for (int i = 2; i < LOOKS && grows; i++) {
        double step = levels[i - 1] - levels[i];
        /* Far out, a pole may have faded below the rest of the function. */
        grows = (levels[i - 2] - levels[i - 1]) / step > 0.9 || fabs(step) < 0.01 * fabs(first);
    }
    if (!grows || is_bounded_near(probe, t, nearest, axis))
        return 0;
    Scale plain = *scale;
    plain.log = false;
    double shown = fabs(scale_to_page(&plain, levels[0]) - scale_to_page(&plain, levels[1]));
    return shown < 8 * probe_noise(probe, t + side * nearest) ? 0 : first > 0 ? 1 : -1;
}
