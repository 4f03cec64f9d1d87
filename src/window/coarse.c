#include "window/coarse.h"

#include "math/solve.h"

bool coarse_counts(const CoarseTrace *coarse, Point value) {
    int other = 1 - coarse->axis;
    return coarse->probe->function->along == other ||
           interval_has(coarse->axes[other].shown, point_get(value, other));
}

bool coarse_counts_sample(const CoarseTrace *coarse, const Sample *sample) {
    Interval other = coarse->axes[1 - coarse->axis].shown;
    return (isinf(other.low) && isinf(other.high)) ||
           coarse_counts(coarse, view_from_page(&coarse->probe->view, sample->at));
}

double coarse_level_at(const CoarseTrace *coarse, double t) {
    Probe *probe = coarse->probe;
    Point value = probe_value(probe, t);
    double level = scale_level(probe->view.scales + coarse->axis, point_get(value, coarse->axis));
    return isfinite(level) && coarse_counts(coarse, value) ? level : NAN;
}

double coarse_level_of(const CoarseTrace *coarse, const Sample *sample) {
    Scale plain = coarse->probe->view.scales[coarse->axis];
    plain.log = false;
    return scale_from_page(&plain, point_get(sample->at, coarse->axis));
}

typedef struct {
    const CoarseTrace *coarse;
    double sign;
} Climb;

static double height_at(void *context, double t) {
    const Climb *climb = context;
    return climb->sign * coarse_level_at(climb->coarse, t);
}

static double level_noise(const CoarseTrace *coarse, double t) {
    const Function *function = coarse->probe->function;
    double noise =
        function->noise ? point_get(function->noise(function->context, t), coarse->axis) : 0;
    return coarse->axes[coarse->axis].log ? noise / exp(coarse_level_at(coarse, t)) : noise;
}

double coarse_climb(const CoarseTrace *coarse, int end, double low, double start, double high,
                    double flat, double *height) {
    Climb climb = {coarse, outward(end)};
    double t = solve_peak((Scalar){height_at, &climb}, low, start, high, flat, height);
    /* The way up may lead into rounding noise, as it does where the top is a hole. */
    double noise = level_noise(coarse, t);
    double median = outer_edge(coarse_middle(coarse, 0), end);
    if (!(noise > 1e-9 * fabs(*height - median)))
        return t;
    double first = height_at(&climb, start);
    if (noise > (*height - first) / 4) {
        *height = level_noise(coarse, start) > fabs(first - median) / 4 ? median : first;
        return start;
    }
    return t;
}

double coarse_moved(const CoarseTrace *coarse, double t, double share) {
    const Function *function = coarse->probe->function;
    Interval domain = function->domain;
    return parameter_mix(domain.low, domain.high,
                         clamp(probe_share(coarse->probe, domain.low, t) + share, 0, 1),
                         function->geometric);
}

bool coarse_pole_heads_for(const CoarseTrace *coarse, const Pole *pole, int end) {
    return pole->axis == coarse->axis && outward(end) * point_get(pole->at, pole->axis) > 0 &&
           coarse_counts(coarse, pole->at);
}

bool coarse_has_pole(const CoarseTrace *coarse, int end) {
    for (size_t i = 0; i < coarse->trace->poles.count; i++)
        if (coarse_pole_heads_for(coarse, coarse->trace->poles.items + i, end))
            return true;
    return false;
}

Interval coarse_middle(const CoarseTrace *coarse, double share) {
    Numbers sorted = coarse->levels;
    size_t skipped = (size_t)((double)sorted.count * (1 - share) / 2);
    if (!sorted.count)
        return INTERVAL_NONE;
    return interval_between(sorted.items[skipped], sorted.items[sorted.count - 1 - skipped]);
}

Interval coarse_bulk(const CoarseTrace *coarse) {
    Interval bulk = coarse_middle(coarse, 0.8);
    if (!(interval_width(bulk) > 0))
        bulk = coarse_middle(coarse, 1);
    if (!(interval_width(bulk) > 0))
        bulk = coarse->levels.count ? interval_add(bulk, (Interval){-1, 1}) : (Interval){-1, 1};
    return bulk;
}

Interval coarse_densest(const CoarseTrace *coarse, double share, Interval held) {
    const double *levels = coarse->levels.items;
    size_t more = (size_t)((double)coarse->levels.count * share);
    Interval best = held;
    for (size_t i = 0; i + more < coarse->levels.count; i++) {
        Interval tried = interval_hull(held, (Interval){levels[i], levels[i + more]});
        if (!i || interval_width(tried) < interval_width(best))
            best = tried;
    }
    return best;
}
