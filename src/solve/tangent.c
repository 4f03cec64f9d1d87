/* Where enclosures do not show the curve smooth, the slope on each side is the limit of slopes ever
 * nearer. They converge like a power of the distance, so Aitken's extrapolation finds it. */
#include "solve/tangent.h"

#include "solve/subject.h"

enum { FEWEST_RUNGS = 4, MOST_RUNGS = 24, WATCHED = 6 };

/* The first distance as a share of the domain, and the ratio of each to the next. */
static const double FIRST = 1e-3, RATIO = 4;

/* A chord says nothing once this share of it is noise. */
static const double NOISY = 1e-5;

/* Two sides have one slope if they differ by less than this share of the slopes near by. */
static const double SAME_SLOPE = 1e-4;

typedef struct {
    Point direction; /* x is 1, -1 or 0; NaN if there is no such side, and zero at a jump */
    double doubt;    /* of y */
} OneSidedSlope;

static double extrapolate(const double *slopes) {
    double first = slopes[1] - slopes[0], second = slopes[2] - slopes[1];
    return fabs(second) < 0.999 * fabs(first) ? slopes[2] + second * (second / (first - second))
                                              : slopes[2];
}

/* Whether the last slopes go to and fro, by a good share of the largest. */
static bool wavers(const double *slopes, int count) {
    Interval changes = INTERVAL_NONE;
    double largest = 0;
    for (int i = 0; i < count; i++) {
        largest = greater(fabs(slopes[i]), largest);
        if (i && i + WATCHED >= count)
            changes = interval_with(changes, slopes[i] - slopes[i - 1]);
    }
    return lesser(-changes.low, changes.high) > 1e-2 * largest;
}

static OneSidedSlope limit_of(const double *slopes, int count, Point heading) {
    const double *last = slopes + count - 3;
    double growth = fabs(last[2]) - fabs(last[1]);
    if (isinf(last[2]) || (growth > 1e-2 * fabs(last[2]) && fabs(last[1]) > fabs(last[0]) &&
                           growth > 0.999 * (fabs(last[1]) - fabs(last[0]))))
        return (OneSidedSlope){{0, heading.y > 0 ? 1 : -1}, 0};
    double best = last[2], doubt = INFINITY;
    for (int i = 1; i + 3 <= count; i++) {
        double slope = extrapolate(slopes + i), change = fabs(slope - extrapolate(slopes + i - 1));
        best = change <= doubt ? slope : best;
        doubt = lesser(change, doubt);
    }
    double way = heading.x > 0 ? 1 : -1;
    return (OneSidedSlope){{way, way * best},
                           lesser(4 * doubt, fabs(slopes[0])) +
                               SAME_SLOPE * greater(fabs(slopes[0]), fabs(best))};
}

/* Whether the formula cancels, and so much that a change is lost. Its derivative then is too. */
static bool drowns(Spot spot, Point change) {
    return (spot.noise.x > NOISY * fabs(change.x) && spot.noise.x > 1e-13 * fabs(spot.at.x)) ||
           (spot.noise.y > NOISY * fabs(change.y) && spot.noise.y > 1e-13 * fabs(spot.at.y));
}

/* Derivatives keep more digits than chords, but may have no limit, as for x^2 sin(1/x). */
static OneSidedSlope side_of(Subject *subject, Spot centre, double way, bool by_chords) {
    const Function *function = subject->function;
    double span = function_span(function, centre.t), distance = FIRST * span, slopes[MOST_RUNGS],
           step = least_step(centre.t, span);
    Point heading = {0, 0}, first = {0, 0}, chord = {0, 0};
    int count = 0;
    for (int rung = 0; rung < MOST_RUNGS && distance > 1024 * step; rung++) {
        double t = centre.t + way * distance;
        distance /= RATIO;
        Spot spot =
            interval_has(function->domain, t) ? subject_spot(subject, t) : (Spot){.at = {NAN, NAN}};
        if (isnan(spot.at.x)) {
            count = 0;
            continue;
        }
        chord = point_scale(point_sub(spot.at, centre.at), way);
        first = count ? first : chord;
        bool exact = !by_chords && point_is_finite(spot.velocity) &&
                     !point_is_zero(spot.velocity) && !drowns(spot, chord);
        Point noise = point_add(spot.noise, centre.noise);
        if (!exact && count >= FEWEST_RUNGS &&
            (noise.x > NOISY * fabs(chord.x) || noise.y > NOISY * fabs(chord.y)))
            break;
        heading = exact ? spot.velocity : chord;
        slopes[count++] = heading.y / heading.x;
    }
    if (count < FEWEST_RUNGS || point_is_zero(heading))
        return (OneSidedSlope){{NAN, NAN}, 0};
    Point nearest = point_sub(subject_at(subject, centre.t + way * 16 * step), centre.at);
    for (int axis = 0; axis < 2; axis++) {
        double gap = fabs(point_get(nearest, axis));
        if (gap > 16 * point_get(centre.noise, axis) && gap > 0.9 * fabs(point_get(chord, axis)) &&
            gap > 1e-6 * fabs(point_get(first, axis)))
            return (OneSidedSlope){{0, 0}, 0};
    }
    if (wavers(slopes, count))
        return by_chords ? (OneSidedSlope){{0, 0}, 0} : side_of(subject, centre, way, true);
    return limit_of(slopes, count, heading);
}

static bool is_smooth_at(Subject *subject, double t) {
    double reach = 16 * subject_step(subject, t);
    Jet xy[2];
    return subject_enclose(subject, t - reach, t + reach, false, xy) == ENCLOSED && !xy[0].flags &&
           !xy[1].flags && isfinite(interval_most(xy[0].bend) + interval_most(xy[1].bend));
}

static bool is_noisy(Subject *subject, Spot centre) {
    double reach = FIRST * function_span(subject->function, centre.t);
    reach = centre.t + reach <= subject->function->domain.high ? reach : -reach;
    return drowns(centre, point_sub(subject_at(subject, centre.t + reach), centre.at));
}

static Point direction_at(Subject *subject, Spot centre) {
    double t = centre.t;
    Point velocity = centre.velocity;
    /* Where the curve comes to rest, its velocity is only noise. */
    Point moving =
        point_sub(subject_spot(subject, t + 1e3 * subject_step(subject, t)).velocity, velocity);
    if (point_is_finite(velocity) && is_smooth_at(subject, t) &&
        (fabs(velocity.x) > 1e3 * fabs(moving.x) || fabs(velocity.y) > 1e3 * fabs(moving.y)))
        return (Point){fabs(velocity.x) < fabs(moving.x) / 100 ? 0 : velocity.x,
                       fabs(velocity.y) < fabs(moving.y) / 100 ? 0 : velocity.y};
    OneSidedSlope before = side_of(subject, centre, -1, false),
                  after = side_of(subject, centre, 1, false);
    before = isnan(before.direction.x) ? after : before;
    after = isnan(after.direction.x) ? before : after;
    double doubt = before.doubt + after.doubt;
    if (!(before.direction.x == after.direction.x &&
          fabs(before.direction.y - after.direction.y) <= doubt))
        return (Point){0, 0};
    Point direction = point_mix(before.direction, after.direction, 0.5);
    return (Point){direction.x, fabs(direction.y) < 1e-6 * doubt ? 0 : direction.y};
}

/* Whether a clean value has far more noise beside it. */
static bool fills_hole(Subject *subject, Spot centre) {
    double reach = 1024 * subject_step(subject, centre.t);
    for (int way = -1; way < 2; way += 2) {
        double t = centre.t + way * reach;
        if (interval_has(subject->function->domain, t) &&
            point_length(subject_spot(subject, t).noise) > 1e6 * point_length(centre.noise))
            return true;
    }
    return false;
}

/* A corner is believed only with more digits. */
Point tangent_direction(const Function *function, double t) {
    Search search = search_start(NULL);
    Subject subject = subject_of(&search, function);
    Spot centre = subject_spot(&subject, t);
    if (isnan(centre.at.x))
        return (Point){0, 0};
    if (!function->sharpen || !(is_noisy(&subject, centre) || fills_hole(&subject, centre))) {
        Point direction = direction_at(&subject, centre);
        if (!function->sharpen || !point_is_zero(direction))
            return direction;
    }
    function->sharpen(function->context);
    subject.sharp = INTERVAL_ALL;
    return direction_at(&subject, subject_spot(&subject, t));
}
