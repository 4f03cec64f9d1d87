#include "trace/probe.h"

#include <float.h>

/* Interval operations for one curve: about half a second. After that it is sampled. */
static const size_t MOST_WORK = 8000000;

Point probe_at(Probe *probe, double t) {
    probe->evaluations++;
    Point at = view_to_page(&probe->view, probe->function->at(probe->function->context, t));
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
    Enclosure result =
        function->enclose(function->context, jet_variable(a, b, function->geometric), xy, &probe->work);
    probe->unsupported = result == UNSUPPORTED || probe->work > MOST_WORK;
    for (int axis = 0; axis < 2 && result == ENCLOSED; axis++)
        xy[axis] = scale_jet(probe->view.scales + axis, xy[axis]);
    return result;
}

double probe_noise(Probe *probe, double t) {
    Jet xy[2];
    if (probe_enclose(probe, t, t, xy) != ENCLOSED)
        return 0;
    return greater(xy[0].noise + xy[1].noise, 0);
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

/* Looks from four distances in a fixed ratio. Toward a finite limit the steps between them
 * shrink; toward a logarithmic pole they stay equal, and toward any other pole they grow. */
int probe_diverges(Probe *probe, double t, double zone, int side, int axis) {
    const Function *function = probe->function;
    const Scale *scale = probe->view.scales + axis;
    double edge = point_get(function->at(function->context, t), axis);
    if (fabs(edge) > 1e290 && !scale->log) /* it stops only because the floats do */
        return edge > 0 ? 1 : -1;
    double span = function->geometric ? t : interval_width(function->domain);
    double distance = 1024 * greater(zone, greater(DBL_EPSILON * fabs(t), DBL_MIN));
    double ratio = greater(cbrt(1e-6 * span) / cbrt(distance), 4), levels[4];
    for (int i = 0; i < 4; i++) {
        double there = t + side * distance;
        if (distance > 1e-3 * span || !interval_has(function->domain, there))
            return 0;
        levels[i] = scale_level(scale, point_get(function->at(function->context, there), axis));
        distance *= ratio;
    }
    probe->evaluations += 5;
    double near = levels[0] - levels[1], middle = levels[1] - levels[2], far = levels[2] - levels[3];
    bool grows = near / middle > 0.9 && middle / far > 0.9 && fabs(near) > 1e-9 * fabs(levels[0]);
    return !grows ? 0 : near > 0 ? 1 : -1;
}
