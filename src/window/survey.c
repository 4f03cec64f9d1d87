/* A first sample gives the bulk of the values. The curve is then traced, coarsely, in a view that
 * squashes everything beyond that bulk, so the survey sees each needle and pole that the drawing
 * will. */
#include "window/survey.h"

#include "math/solve.h"
#include "window/cutoff.h"
#include "window/summit.h"
#include "window/tails.h"

enum { FIRST_SAMPLES = 200, NOISE_SAMPLES = 5 };

static const TraceOptions COARSE = {.tolerance = 0.25, .chord = COARSE_CHORD, .everywhere = true};
static const double PAGE_WIDTH = 256;

/* The flank of a pole can widen the bulk until the view shows no well beside it. Where the densest
 * part of the values is so much narrower than the view, the curve is traced again around that. */
static const double DENSEST = 0.3, MOST_BLUR = 50;

/* A domain that stops short of a pole is shown whole, unless that takes so many times the window
 * worth showing, and either flattens the curve's turns or only dodges the pole. */
static const double MOST_BY_TURNS = 8, MOST_DODGING = 30;

/* Cut ends that differ by less than this share of the window are made even about zero. */
static const double ALMOST_EVEN = 0.15;

typedef struct {
    Probe probe;
    CoarseTrace traces[2];
    Landmarks landmarks[2];
    bool cuts_steep; /* once one coordinate of a steep end is cut, so is the other */
    Survey *survey;
} Surveyor;

static void take_first_sample(Pool *pool, Surveyor *surveyor) {
    Probe *probe = &surveyor->probe;
    const Function *function = probe->function;
    Numbers noises[2] = {{0}, {0}};
    for (int i = 0; i < FIRST_SAMPLES; i++) {
        double share = (i + 0.25 + solve_scatter((unsigned long)i) / 2) / FIRST_SAMPLES;
        double t =
            parameter_mix(function->domain.low, function->domain.high, share, function->geometric);
        Point value = probe_value(probe, t), level = view_to_page(&probe->view, value);
        Jet xy[2];
        if (!point_is_finite(level))
            continue;
        bool measured =
            i % (FIRST_SAMPLES / NOISE_SAMPLES) == 7 && probe_enclose(probe, t, t, xy) == ENCLOSED;
        Point mended = measured ? probe_mended_noise(probe, t) : level;
        for (int axis = 0; axis < 2; axis++) {
            if (coarse_counts(surveyor->traces + axis, value))
                ARRAY_PUSH(pool, surveyor->traces[axis].levels, point_get(level, axis));
            if (measured && isfinite(xy[axis].noise))
                ARRAY_PUSH(pool, noises[axis], lesser(point_get(mended, axis), xy[axis].noise));
        }
    }
    for (int axis = 0; axis < 2; axis++) {
        numbers_sort(surveyor->traces[axis].levels);
        numbers_sort(noises[axis]);
        surveyor->survey->extents[axis].noise =
            noises[axis].count ? noises[axis].items[noises[axis].count / 2] : 0;
        ARRAY_RELEASE(pool, noises[axis]);
    }
}

static Scale scale_around(const Surveyor *surveyor, int axis, double centre, double spread) {
    double noise = greater(surveyor->survey->extents[axis].noise, 1e-16 * fabs(centre));
    /* Where the bulk is level, what stands out of it should still be seen, but not its noise. */
    spread = greater(spread, spread < 1e3 * noise ? 1e11 * noise : 1e5 * noise);
    return (Scale){centre, 1 / clamp(spread, 1e-304, 1e290), surveyor->traces->axes[axis].log,
                   true};
}

static Scale squashing_scale(const Surveyor *surveyor, int axis) {
    const Function *function = surveyor->probe.function;
    const CoarseTrace *coarse = surveyor->traces + axis;
    bool log = coarse->axes[axis].log;
    if (axis == function->along)
        return scale_make(function->domain.low, function->domain.high, log, PAGE_WIDTH);
    if (!coarse->levels.count)
        return (Scale){0, 1, log, true};
    return scale_around(surveyor, axis, coarse->levels.items[coarse->levels.count / 2],
                        greater(interval_width(coarse_middle(coarse, 0.8)) / 2,
                                interval_width(coarse_middle(coarse, 0.96)) / 1000));
}

static void trace_coarsely(Pool *pool, Surveyor *surveyor) {
    Trace *trace = &surveyor->survey->trace;
    *trace = trace_function(pool, &surveyor->probe, COARSE);
    /* An enclosure may be unbounded where the curve is not, as that of sin(x)/x is at zero. */
    const CoarseTrace *across = surveyor->traces + (surveyor->probe.function->along != 1);
    trace->unbounded =
        trace->unbounded && !(summit_is_round(across, 0) && summit_is_round(across, 1));
    for (int axis = 0; axis < 2; axis++)
        if (axis != surveyor->probe.function->along)
            surveyor->landmarks[axis] = landmarks_find(pool, surveyor->traces + axis);
}

static void release_trace(Pool *pool, Surveyor *surveyor) {
    ARRAY_RELEASE(pool, surveyor->survey->trace.samples);
    for (int axis = 0; axis < 2; axis++)
        ARRAY_RELEASE(pool, surveyor->landmarks[axis]);
}

static bool has_pole(const Surveyor *surveyor, int axis, int end) {
    return coarse_has_pole(surveyor->traces + axis, end) ||
           landmarks_have(surveyor->landmarks + axis, LANDMARK_POLE, end);
}

static bool is_steep(const Surveyor *surveyor, int axis, int end) {
    const Landmarks *landmarks = surveyor->landmarks + axis;
    return !surveyor->traces->axes[axis].tight && (landmarks_have(landmarks, LANDMARK_STEEP, end) ||
                                                   landmarks_have(landmarks, LANDMARK_DODGE, end));
}

/* False if the view is fine enough as it is. */
static bool refine_view(Surveyor *surveyor, int axis) {
    Scale *scale = surveyor->probe.view.scales + axis;
    bool runs_away = false;
    for (int end = 0; end < 2; end++)
        runs_away = runs_away || has_pole(surveyor, axis, end) || is_steep(surveyor, axis, end);
    if (!runs_away)
        return false;
    Interval dense = coarse_densest(surveyor->traces + axis, DENSEST, INTERVAL_NONE);
    if (!(interval_width(dense) > 0))
        return false;
    Scale finer =
        scale_around(surveyor, axis, dense.low / 2 + dense.high / 2, 4 * interval_width(dense));
    if (!(finer.factor > MOST_BLUR * scale->factor))
        return false;
    *scale = finer;
    return true;
}

/* The true extrema, but infinite toward a pole. */
static Interval true_extent(const Surveyor *surveyor, int axis) {
    double ends[2];
    for (int end = 0; end < 2; end++)
        ends[end] =
            has_pole(surveyor, axis, end) ? INFINITY : summit_height(surveyor->traces + axis, end);
    return (Interval){-ends[0], ends[1]};
}

static Interval opened(Interval levels, bool low, bool high) {
    return (Interval){low ? -INFINITY : levels.low, high ? INFINITY : levels.high};
}

static Cutoff choose_cutoff(Surveyor *surveyor, int axis, Interval truth) {
    const CoarseTrace *coarse = surveyor->traces + axis;
    const Landmarks *landmarks = surveyor->landmarks + axis;
    bool crowded = coarse->trace->unbounded && axis != surveyor->probe.function->along;
    Interval fixed = opened(truth, crowded, crowded);
    Cutoff plain = {truth, INTERVAL_NONE, false};
    if (interval_is_empty(truth))
        return plain;
    if (isinf(fixed.low) || isinf(fixed.high))
        plain = cutoff_choose(coarse, landmarks, fixed, false);
    bool low = is_steep(surveyor, axis, 0), high = is_steep(surveyor, axis, 1);
    if (!low && !high)
        return plain;
    Cutoff steep = cutoff_choose(coarse, landmarks, opened(fixed, low, high), true);
    bool dodges = landmarks_have(landmarks, LANDMARK_DODGE, 0) ||
                  landmarks_have(landmarks, LANDMARK_DODGE, 1);
    double most = steep.turning ? MOST_BY_TURNS : dodges ? MOST_DODGING : INFINITY;
    surveyor->cuts_steep |= interval_width(plain.worth) > most * interval_width(steep.worth);
    return surveyor->cuts_steep ? steep : plain;
}

static void measure_extent(Surveyor *surveyor, int axis, Extent *extent) {
    Interval truth = true_extent(surveyor, axis);
    Cutoff cutoff = choose_cutoff(surveyor, axis, truth);
    Interval whole = interval_meet(cutoff.worth, truth);
    extent->kept = interval_meet(cutoff.kept, whole);
    for (int end = 0; end < 2; end++) {
        extent->cut[end] = outer_edge(whole, end) < outer_edge(truth, end);
        if (!extent->cut[end] && !interval_is_empty(whole))
            extent->kept = interval_with(extent->kept, end ? whole.high : whole.low);
    }
    double half = interval_width(whole) / 2;
    if (extent->cut[0] && extent->cut[1] && fabs(whole.low + whole.high) < 2 * ALMOST_EVEN * half) {
        half = greater(half, interval_most(extent->kept));
        whole = (Interval){-half, half};
    }
    extent->whole = whole;
}

static void measure_extents(Surveyor *surveyor, Extent extents[2]) {
    for (int axis = 0; axis < 2; axis++)
        measure_extent(surveyor, axis, extents + axis);
    if (surveyor->probe.function->along != NO_AXIS)
        return;
    if (surveyor->cuts_steep)
        measure_extent(surveyor, 0, extents);
    if (extents[0].cut[0] || extents[0].cut[1] || extents[1].cut[0] || extents[1].cut[1])
        tails_trim(surveyor->traces, surveyor->landmarks, extents);
}

Survey survey_function(Pool *pool, const Function *function, const SurveyAxis axes[2]) {
    Survey survey = {0};
    Surveyor surveyor = {.probe = {.function = function}, .survey = &survey};
    for (int axis = 0; axis < 2; axis++) {
        surveyor.traces[axis] = (CoarseTrace){&surveyor.probe, axes, &survey.trace, .axis = axis};
        surveyor.probe.view.scales[axis] = (Scale){0, 1, axes[axis].log, false};
    }
    probe_prepare(&surveyor.probe, 0);
    take_first_sample(pool, &surveyor);
    for (int axis = 0; axis < 2; axis++)
        surveyor.probe.view.scales[axis] = squashing_scale(&surveyor, axis);
    trace_coarsely(pool, &surveyor);
    bool finer[2] = {refine_view(&surveyor, 0), refine_view(&surveyor, 1)};
    if (finer[0] || finer[1]) {
        release_trace(pool, &surveyor);
        trace_coarsely(pool, &surveyor);
    }
    measure_extents(&surveyor, survey.extents);
    release_trace(pool, &surveyor);
    for (int axis = 0; axis < 2; axis++)
        ARRAY_RELEASE(pool, surveyor.traces[axis].levels);
    survey.evaluations = surveyor.probe.evaluations;
    survey.enclosures = surveyor.probe.enclosures;
    return survey;
}
