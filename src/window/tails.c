#include "window/tails.h"

/* A tail runs within this angle of its last direction, in radians, or within this share of all that
 * its run bends. A run that bends less than STRAIGHT has no size of its own. */
static const double TAIL_ANGLE = 0.35, TAIL_SHARE = 0.35, STRAIGHT = 1e-3;

/* How much of a tail is shown, as shares of the longer side of the rest. */
static const Interval TAIL_ROOM = {0.1, 0.5};

/* A cut end moves out by at most so many widths of its extent. */
static const double MOST_GROWTH = 1.5;

/* Extents that differ more are in different units, so that angles mean nothing. */
static const double MOST_OBLONG = 30;

typedef struct {
    const CoarseTrace *traces;
    Interval bounds[2]; /* of any window */
    Interval core[2];   /* the curve without its tails */
} Trimmer;

static Point place_of(const Trimmer *trimmer, const Sample *sample) {
    return (Point){coarse_level_of(trimmer->traces, sample),
                   coarse_level_of(trimmer->traces + 1, sample)};
}

static bool is_within(const Trimmer *trimmer, Point at) {
    return interval_has(trimmer->bounds[0], at.x) && interval_has(trimmer->bounds[1], at.y);
}

static double heading_of(Point from, Point to) {
    return atan2(to.y / 2 - from.y / 2, to.x / 2 - from.x / 2);
}

/* The first sample from `tip` toward `other` at which the run has turned from its last direction by
 * more than `angle`, or else `other`. `most` receives the largest turn on the way. */
static const Sample *first_bend(const Trimmer *trimmer, const Sample *tip, const Sample *other,
                                double angle, double *most) {
    int step = other > tip ? 1 : -1;
    Point far = place_of(trimmer, tip), outer = far;
    double last = NAN;
    *most = 0;
    for (const Sample *sample = tip; sample != other; sample += step) {
        Point inner = place_of(trimmer, sample + step);
        if (is_within(trimmer, inner) && point_distance(inner, outer) > 0) {
            last = isnan(last) ? heading_of(inner, far) : last;
            *most = greater(*most, fabs(remainder(heading_of(inner, outer) - last, 2 * PI)));
            if (*most > angle)
                return sample;
        }
        outer = inner;
    }
    return other;
}

/* Adds a run to the core, without the tails at those of its ends that run away. False if it is a
 * straight line. */
static bool add_run(Trimmer *trimmer, const Sample *const ends[2], const bool runs_away[2]) {
    const Sample *core[2] = {ends[0], ends[1]};
    for (int i = 0; i < 2; i++) {
        double bend = 0;
        if (!runs_away[i])
            continue;
        first_bend(trimmer, ends[i], ends[1 - i], TAIL_ANGLE / TAIL_SHARE, &bend);
        if (bend > 0 && bend < STRAIGHT)
            return false;
        core[i] =
            first_bend(trimmer, ends[i], ends[1 - i], lesser(TAIL_ANGLE, TAIL_SHARE * bend), &bend);
    }
    for (const Sample *sample = core[0]; sample <= core[1]; sample++) {
        Point at = place_of(trimmer, sample);
        for (int axis = 0; axis < 2 && is_within(trimmer, at); axis++)
            trimmer->core[axis] = interval_with(trimmer->core[axis], point_get(at, axis));
    }
    return true;
}

/* The landmark that ends the run which this one begins. */
static const Landmark *end_of_run(const Landmarks *landmarks, const Landmark *mark) {
    while (landmarks_beside(landmarks, mark, 1))
        mark++;
    return mark;
}

static bool find_core(Trimmer *trimmer, const Landmarks landmarks[2], const Extent extents[2]) {
    /* Both coordinates have the same runs. */
    for (size_t next[2] = {0, 0}; next[0] < landmarks[0].count && next[1] < landmarks[1].count;) {
        const Sample *ends[2];
        bool runs_away[2] = {false, false};
        for (int axis = 0; axis < 2; axis++) {
            const Landmark *first = landmarks[axis].items + next[axis];
            const Landmark *marks[2] = {first, end_of_run(landmarks + axis, first)};
            for (int i = 0; i < 2; i++) {
                ends[i] = marks[i]->sample;
                runs_away[i] |=
                    marks[i]->kind >= LANDMARK_STEEP && extents[axis].cut[marks[i]->end];
            }
            next[axis] += (size_t)(marks[1] - first) + 1;
        }
        if (!add_run(trimmer, ends, runs_away))
            return false;
    }
    return true;
}

void tails_trim(const CoarseTrace traces[2], const Landmarks landmarks[2], Extent extents[2]) {
    Trimmer trimmer = {traces, .core = {INTERVAL_NONE, INTERVAL_NONE}};
    for (int axis = 0; axis < 2; axis++) {
        const SurveyAxis *known = traces->axes + axis;
        double width = interval_width(extents[axis].whole), growth = MOST_GROWTH * width;
        if (known->log || isfinite(known->shown.low) || isfinite(known->shown.high) ||
            !(width < MOST_OBLONG * interval_width(extents[1 - axis].whole)))
            return;
        trimmer.bounds[axis] = interval_add(extents[axis].whole, (Interval){-growth, growth});
    }
    if (!find_core(&trimmer, landmarks, extents))
        return;
    double side = greater(interval_width(trimmer.core[0]), interval_width(trimmer.core[1]));
    for (int axis = 0; axis < 2 && side > 0; axis++) {
        Extent *extent = extents + axis;
        double ends[2];
        for (int end = 0; end < 2; end++) {
            double core = outer_edge(trimmer.core[axis], end);
            ends[end] = outer_edge(extent->whole, end);
            if (extent->cut[end])
                ends[end] =
                    clamp(ends[end], core + TAIL_ROOM.low * side, core + TAIL_ROOM.high * side);
        }
        extent->whole = interval_meet((Interval){-ends[0], ends[1]}, trimmer.bounds[axis]);
        extent->kept =
            interval_meet(interval_hull(extent->kept, trimmer.core[axis]), extent->whole);
    }
}
