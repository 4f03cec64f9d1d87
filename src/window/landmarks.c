/* The tracer reports a pole only where floats reach it. A window must also know the pole that lies
 * a rounding error beyond the domain, or behind overflow or noise, so an end far from the bulk is
 * asked where it is heading. */
#include "window/landmarks.h"

/* A smaller retreat may be noise, in the squashed view. */
static const double LEAST_TURN = 2 * COARSE_CHORD;

/* As shares of the domain: the distances from which an end is looked at. */
static const double FINEST_LOOK = 1e-11, NEAR_LOOK = 1e-5, FAR_LOOK = 2e-3;

/* Likewise, how near a pole must be: to lie in a break, with and without noise to hide it, and for
 * the domain's end to be there only to dodge it. */
static const double IN_THE_BREAK = 1e-3, AT_HAND = 1e-6, DODGED = 5e-4;

/* A curve that breaks off beyond this has overflowed somewhere in its formula. */
static const double OVERFLOWING = 1e100;

/* Neither parameters nor values go far below this. */
static const double UNDERFLOWING = 1e-270;

/* In widths of the bulk. An end nearer than the first needs no cut; one beyond the second is taken
 * for the pole that the tracer has found on that side. */
static const double OUTLYING = 1, REMOTE = 100;

/* Turns so near a pole, as a share of the domain, are rounding noise or too narrow to be seen. */
static const double NOISE_ZONE = 3e-4;

/* How many turns, and how many breaks, are asked whether they are poles. */
enum { MOST_ASKED = 200 };

static Interval usual_levels(const CoarseTrace *coarse) {
    Interval bulk = coarse_bulk(coarse);
    double reach = OUTLYING * interval_width(bulk);
    return (Interval){bulk.low - reach, bulk.high + reach};
}

static Landmark landmark_at(const CoarseTrace *coarse, const Sample *sample, LandmarkKind kind,
                            int end) {
    return (Landmark){sample, coarse_level_of(coarse, sample), kind, true, end};
}

/* What ends a run, given the later of the two samples between which it does. */
static LandmarkKind kind_of_end(const CoarseTrace *coarse, const Sample *sample,
                                const Sample *later) {
    Interval domain = coarse->probe->function->domain;
    const Samples *samples = &coarse->trace->samples;
    if (later == samples->items || later == ARRAY_END(*samples))
        return sample->t == domain.low || sample->t == domain.high ? LANDMARK_END : LANDMARK_BREAK;
    return sample_is_joined(later) ? LANDMARK_END : LANDMARK_BREAK;
}

static void add_run(Pool *pool, const CoarseTrace *coarse, const Sample *first, const Sample *last,
                    Landmarks *landmarks) {
    size_t start = landmarks->count;
    ARRAY_PUSH(pool, *landmarks, landmark_at(coarse, first, kind_of_end(coarse, first, first), 0));
    landmarks->items[start].joined = false;
    const Sample *extreme = first;
    double heading = 0;
    for (const Sample *sample = first + 1; sample <= last; sample++) {
        double rise = point_get(point_sub(sample->at, extreme->at), coarse->axis);
        if (rise * heading > 0) {
            extreme = sample;
        } else if (fabs(rise) > LEAST_TURN) {
            if (heading == 0)
                landmarks->items[start].end = rise < 0;
            else
                ARRAY_PUSH(pool, *landmarks, landmark_at(coarse, extreme, LANDMARK_TURN, rise < 0));
            heading = copysign(1, rise);
            extreme = sample;
        }
    }
    ARRAY_PUSH(pool, *landmarks,
               landmark_at(coarse, last, kind_of_end(coarse, last, last + 1), heading > 0));
}

/* -f'/f'' at `share` of the way from one parameter to another, in such shares. At a distance d
 * from a pole of order p it is d / (p + 1); a logarithm has order 0. `levels` receives its samples.
 */
static double subtangent(const CoarseTrace *coarse, double from, double to, double share,
                         double levels[3]) {
    double step = share / 10;
    for (int i = 0; i < 3; i++)
        levels[i] = coarse_level_at(coarse, parameter_mix(from, to, share + (i - 1) * step,
                                                          coarse->probe->function->geometric));
    return step / 2 * (levels[0] - levels[2]) / ((levels[0] - levels[1]) - (levels[1] - levels[2]));
}

/* Whether the curve gets steeper as it nears `from`. */
static bool is_flaring(const CoarseTrace *coarse, double from, double to, double share) {
    double levels[3];
    return subtangent(coarse, from, to, share, levels) > 0;
}

/* How far behind `from` a pole lies, to judge by the curve at 1, 2 and 3 times `look` toward `to`;
 * infinite if it grows in another way. Both lengths are shares of the domain. */
static double pole_distance(const CoarseTrace *coarse, double from, double to, double look) {
    static const double LOGARITHM = 1.004;   /* the greatest slope: 1, and the differences' error */
    static const double MOST_DRIFT = 0.6;    /* in looks; exp(1/x) has 0.5, and exp(x^2) has 2 */
    static const double LEAST_SLOPE = 0.025; /* of a pole that recedes; an exponential has none */
    double room = fabs(probe_share(coarse->probe, from, to)), share = look / room;
    double levels[9], lengths[3], distances[2];
    if (!(share < 0.25))
        return INFINITY;
    /* Samples of a fast oscillation can mimic any differences, but hardly fall in order. */
    for (int i = 0; i < 3; i++)
        lengths[i] = subtangent(coarse, from, to, (i + 1) * share, &levels[3 * (size_t)i]) / share;
    for (int i = 2; i < 9; i++)
        if (!((levels[i] - levels[i - 1]) / (levels[1] - levels[0]) > 0))
            return INFINITY;
    for (int i = 0; i < 2; i++) {
        double slope = lengths[i + 1] - lengths[i];
        if (!(lengths[i] > 0 && slope > 0 && slope < LOGARITHM))
            return INFINITY;
        distances[i] = lengths[i] / slope - (i + 1);
    }
    /* Weaker terms make a pole seem to recede, as in x^-12 - 2*x^-6. Without one it comes nearer.
     */
    double drift = distances[1] - distances[0];
    bool steady = fabs(drift) < MOST_DRIFT ||
                  (drift > 0 && lengths[1] - lengths[0] > LEAST_SLOPE && look > NEAR_LOOK);
    return steady ? fabs(distances[0]) * look : INFINITY;
}

/* How far from t a pole lies that the curve comes from on `side`, -1 or +1. */
static double pole_behind(const CoarseTrace *coarse, double t, int side) {
    Interval domain = coarse->probe->function->domain;
    double toward = side < 0 ? domain.low : domain.high;
    double distance = pole_distance(coarse, t, toward, NEAR_LOOK);
    return distance <= FAR_LOOK ? distance
                                : greater(pole_distance(coarse, t, toward, FAR_LOOK), NEAR_LOOK);
}

static bool is_noisy(const CoarseTrace *coarse, double t) {
    return probe_noise(coarse->probe, t) > COARSE_CHORD / 100;
}

/* Whether a turn is only where rounding stops the curve on its way to a pole, as at the zero of
 * x^2 - 2*x + 1 on a logarithmic axis. A peak that has a finite enclosure stays a peak. */
static bool is_blunted_pole(const CoarseTrace *coarse, const Landmark *turn) {
    const Sample *sample = turn->sample;
    double t = sample->t, height = 0;
    Jet xy[2];
    /* A corner stands for a whole column that was too crowded to follow. */
    Interval near = {sample[-1].t, sample[1].t};
    if (sample->corner)
        near =
            (Interval){coarse_moved(coarse, t, -NOISE_ZONE), coarse_moved(coarse, t, NOISE_ZONE)};
    if ((probe_enclose(coarse->probe, near.low, near.high, xy) == ENCLOSED &&
         isfinite(interval_most(xy[coarse->axis].value))) ||
        !(pole_behind(coarse, t, -1) < IN_THE_BREAK && pole_behind(coarse, t, 1) < IN_THE_BREAK))
        return false;
    if (sample->corner)
        return true;
    t = coarse_climb(coarse, turn->end, sample[-1].t, t, sample[1].t, 0, &height);
    return is_noisy(coarse, t) ||
           (pole_behind(coarse, t, -1) < AT_HAND && pole_behind(coarse, t, 1) < AT_HAND);
}

/* Whether the curve flares toward a break and is infinite at the next float. That finds a pole that
 * is slower than a logarithm, such as a quantile's. */
static bool leads_to_infinity(const CoarseTrace *coarse, const Landmark *mark, int side) {
    const Function *function = coarse->probe->function;
    double t = mark->sample->t,
           next = fabs(t) < UNDERFLOWING ? 0 : nextafter(t, -side * (double)INFINITY);
    Point value = function->at(function->context, next);
    coarse->probe->evaluations++;
    return point_get(value, coarse->axis) == outward(mark->end) * INFINITY &&
           is_flaring(coarse, t, side < 0 ? function->domain.low : function->domain.high,
                      NEAR_LOOK);
}

static LandmarkKind kind_of_domain_end(const CoarseTrace *coarse, double t, int side) {
    Interval domain = coarse->probe->function->domain;
    double toward = side < 0 ? domain.low : domain.high;
    double finest =
        greater(FINEST_LOOK, fabs(probe_share(coarse->probe, t, t * (1 + FINEST_LOOK))));
    if (pole_distance(coarse, t, toward, finest) < finest)
        return LANDMARK_POLE;
    /* Zero is where a domain naturally begins, and half a peak is concave at its top. */
    if (t == 0 || !is_flaring(coarse, t, toward, NEAR_LOOK))
        return LANDMARK_END;
    double near = pole_distance(coarse, t, toward, NEAR_LOOK);
    if (near < FAR_LOOK)
        return near < DODGED ? LANDMARK_DODGE : LANDMARK_STEEP;
    /* From afar, any decay that is too fast for the differences looks like a pole at the end. */
    double far = pole_distance(coarse, t, toward, FAR_LOOK);
    return far > FAR_LOOK / 2 && far < 1 ? LANDMARK_STEEP : LANDMARK_END;
}

static LandmarkKind kind_of_outlier(const CoarseTrace *coarse, const Landmark *mark) {
    Interval domain = coarse->probe->function->domain;
    double t = mark->sample->t;
    int side = mark->joined ? -1 : 1;
    if (mark->kind == LANDMARK_TURN)
        return is_blunted_pole(coarse, mark) ? LANDMARK_POLE : LANDMARK_TURN;
    if (t == domain.low || t == domain.high)
        return kind_of_domain_end(coarse, t, side);
    if ((coarse->axes[coarse->axis].log && mark->level < log(UNDERFLOWING)) ||
        leads_to_infinity(coarse, mark, side))
        return LANDMARK_POLE;
    double within = fabs(mark->level) > OVERFLOWING ? 1
                    : is_noisy(coarse, t)           ? IN_THE_BREAK
                                                    : AT_HAND;
    double distance = pole_behind(coarse, t, side);
    if (distance < within)
        return LANDMARK_POLE;
    return distance < DODGED &&
                   is_flaring(coarse, t, side < 0 ? domain.low : domain.high, NEAR_LOOK)
               ? LANDMARK_DODGE
               : mark->kind;
}

/* Makes poles of the outliers on one side of a pole that are too near to be told from it. */
static void absorb_noise(const CoarseTrace *coarse, Landmarks *landmarks, size_t pole, int side) {
    Interval usual = usual_levels(coarse);
    const Landmark *centre = landmarks->items + pole;
    for (size_t i = pole + (size_t)side; i < landmarks->count; i += (size_t)side) {
        Landmark *mark = landmarks->items + i;
        if (mark->kind == LANDMARK_POLE ||
            fabs(probe_share(coarse->probe, centre->sample->t, mark->sample->t)) > NOISE_ZONE)
            return;
        if (!interval_has(usual, mark->level) && (mark->level > usual.high) == centre->end)
            *mark = (Landmark){mark->sample, mark->level, LANDMARK_POLE, mark->joined, centre->end};
    }
}

static bool is_at_traced_pole(const CoarseTrace *coarse, const Landmark *mark) {
    for (size_t i = 0; i < coarse->trace->poles.count && i < MOST_ASKED; i++) {
        const Pole *pole = coarse->trace->poles.items + i;
        if (coarse_pole_heads_for(coarse, pole, mark->end) &&
            fabs(probe_share(coarse->probe, pole->t, mark->sample->t)) < AT_HAND)
            return true;
    }
    return false;
}

static void find_poles(const CoarseTrace *coarse, Landmarks *landmarks) {
    Interval bulk = coarse_bulk(coarse), usual = usual_levels(coarse);
    bool traced[2] = {coarse_has_pole(coarse, 0), coarse_has_pole(coarse, 1)};
    int asked[2] = {0, 0}; /* ends and turns */
    for (size_t i = 0; i < landmarks->count; i++) {
        Landmark *mark = landmarks->items + i;
        if (mark->kind == LANDMARK_POLE || interval_has(usual, mark->level) ||
            (mark->level > usual.high) != mark->end)
            continue;
        double beyond = outward(mark->end) * mark->level - outer_edge(bulk, mark->end);
        bool remote = mark->kind == LANDMARK_BREAK &&
                      (beyond > REMOTE * interval_width(bulk) || is_at_traced_pole(coarse, mark));
        if ((traced[mark->end] && remote) || (coarse->trace->unbounded && mark->sample->corner))
            mark->kind = LANDMARK_POLE;
        else if (mark->kind == LANDMARK_END || asked[mark->kind == LANDMARK_TURN]++ < MOST_ASKED)
            mark->kind = kind_of_outlier(coarse, mark);
        for (int side = -1; side <= 1 && mark->kind == LANDMARK_POLE; side += 2)
            absorb_noise(coarse, landmarks, i, side);
    }
}

Landmarks landmarks_find(Pool *pool, const CoarseTrace *coarse) {
    Landmarks landmarks = {0};
    const Sample *samples = coarse->trace->samples.items;
    size_t count = coarse->trace->samples.count;
    for (size_t first = 0, last = 0; first < count; first = ++last) {
        if (!coarse_counts_sample(coarse, samples + first))
            continue;
        while (last + 1 < count && samples[last + 1].link == LINK_SOLID &&
               coarse_counts_sample(coarse, samples + last + 1))
            last++;
        add_run(pool, coarse, samples + first, samples + last, &landmarks);
    }
    find_poles(coarse, &landmarks);
    return landmarks;
}

const Landmark *landmarks_beside(const Landmarks *landmarks, const Landmark *landmark, int side) {
    if (side < 0)
        return landmark->joined ? landmark - 1 : NULL;
    return landmark < &ARRAY_LAST(*landmarks) && landmark[1].joined ? landmark + 1 : NULL;
}

bool landmarks_have(const Landmarks *landmarks, LandmarkKind kind, int end) {
    for (size_t i = 0; i < landmarks->count; i++)
        if (landmarks->items[i].kind == kind && landmarks->items[i].end == end)
            return true;
    return false;
}
