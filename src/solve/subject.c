#include "solve/subject.h"

#include <float.h>

/* An operation on numbers against one on intervals, and the price of a call in operations. */
static const double PLAIN_SHARE = 0.125, CALL = 8;

/* Estimates of noise leave out the rounding of constants and the errors of libm. */
static const double SAFETY = 4;

/* Where nothing is known about noise it is measured, by third differences of values that lie this
 * share of the domain apart: too near for the function itself to show in them. */
static const double SOUNDING = 1.0471975e-9;

/* Noise below this share of the value is no sign of cancellation. */
static const double CLEAN = 1e-13;

/* More digits are taken to leave at least this share of the noise of floats. */
static const double SHARPEST = 1e-45;

/* Floats crowd toward zero without end; the search stops at this share of the domain. */
static const double FINEST = 1e-30;

enum { SOUNDINGS = 6 };

double function_span(const Function *function, double t) {
    Interval domain = function->domain;
    return !function->enclose    ? 1
           : function->geometric ? t * (log(domain.high) - log(domain.low))
                                 : interval_width(domain);
}

double least_step(double t, double span) {
    return greater(DBL_EPSILON * fabs(t), greater(FINEST * span, DBL_MIN));
}

double subject_step(const Subject *subject, double t) {
    return least_step(t, function_span(subject->function, t));
}

Subject subject_of(Search *search, const Function *function) {
    return (Subject){search, function, INTERVAL_NONE, INTERVAL_NONE, false, false, {.t = NAN}, NAN};
}

void subject_note_fog(Subject *subject, Interval zone) {
    double width = interval_width(zone);
    subject->fog = interval_hull(subject->fog, (Interval){zone.low - width, zone.high + width});
}

Point subject_at(Subject *subject, double t) {
    const Function *function = subject->function;
    if (function->enclose)
        subject->search->work +=
            PLAIN_SHARE * (CALL + (function->cost ? function->cost(function->context) : CALL));
    Point at = function->at(function->context, t);
    subject->gaps = subject->gaps || !point_is_finite(at);
    return point_is_finite(at) ? at : (Point){NAN, NAN};
}

Enclosure subject_enclose(Subject *subject, double a, double b, bool geometric, Jet xy[2]) {
    const Function *function = subject->function;
    if (subject->unsupported || !function->enclose)
        return UNSUPPORTED;
    size_t work = 0;
    Enclosure outcome =
        function->enclose(function->context, jet_variable(a, b, geometric), xy, &work);
    subject->search->work += CALL + (double)work;
    subject->unsupported = outcome == UNSUPPORTED;
    return outcome;
}

/* On one side of t; NaN if the curve does not go on there. */
static Point sound_noise(Subject *subject, double t, double spacing, double step) {
    Point at[SOUNDINGS];
    Interval thirds[2] = {INTERVAL_NONE, INTERVAL_NONE};
    for (int i = 0; i < SOUNDINGS; i++) {
        double there = t + (i + 1) * spacing;
        at[i] = interval_has(subject->function->domain, there) ? subject_at(subject, there)
                                                               : (Point){NAN, NAN};
        if (isnan(at[i].x))
            return at[i];
        if (i < 3)
            continue;
        Point third = point_step(point_sub(at[i], at[i - 3]), point_sub(at[i - 1], at[i - 2]), -3);
        for (int axis = 0; axis < 2; axis++)
            thirds[axis] = interval_with(thirds[axis], point_get(third, axis));
    }
    /* Differences of one sign are the function's own, as beside a cusp. */
    Point noise = {interval_has(thirds[0], 0) ? interval_most(thirds[0]) : 0,
                   interval_has(thirds[1], 0) ? interval_most(thirds[1]) : 0};
    Point change = point_sub(at[1], at[0]);
    return point_step(noise, (Point){fabs(change.x), fabs(change.y)}, step / fabs(spacing));
}

static bool is_clean(Point at, Point noise) {
    return noise.x <= CLEAN * fabs(at.x) && noise.y <= CLEAN * fabs(at.y);
}

/* While a scan strides through clean values of one size, a measurement serves for several cells. */
static bool is_like_sounded(Subject *subject, Spot spot, double cell) {
    Spot known = subject->sounded;
    Interval ratio = {0.5, 2};
    bool strides = fabs(spot.t - subject->latest) > cell / 8;
    subject->latest = spot.t;
    return strides && fabs(spot.t - known.t) < 16 * cell &&
           interval_has(ratio, spot.at.x / known.at.x) &&
           interval_has(ratio, spot.at.y / known.at.y);
}

/* A jump is on one side only, and noise on both. */
static Point measure_noise(Subject *subject, Spot spot, double span, double step) {
    if (is_like_sounded(subject, spot, span / SEARCH_CELLS))
        return point_scale(subject->sounded.noise, 2);
    double spacing = greater(SOUNDING * span, 16 * step);
    Point above = sound_noise(subject, spot.t, spacing, step);
    if (is_clean(spot.at, above)) {
        subject->sounded = (Spot){.t = spot.t, .at = spot.at, .noise = above};
        return above;
    }
    Point below = sound_noise(subject, spot.t, -spacing, step);
    if (isnan(above.x) || isnan(below.x))
        return isnan(above.x) ? below : above;
    Point least = {lesser(above.x, below.x), lesser(above.y, below.y)};
    return (Point){lesser(greater(above.x, below.x), 8 * least.x),
                   lesser(greater(above.y, below.y), 8 * least.y)};
}

/* A row is exact, but for a passage through its logarithm; between rows there is interpolation. */
static Point table_noise(Subject *subject, Spot spot) {
    double row = floor(spot.t);
    Point rise = {0, 0};
    if (row != spot.t) {
        double aside = spot.t - row < 0.5 ? 1e-3 : -1e-3;
        rise = point_scale(point_sub(subject_at(subject, spot.t + aside), spot.at), 1 / aside);
    }
    Point noise = {0, 0};
    for (int axis = 0; axis < 2; axis++) {
        double size = fabs(point_get(spot.at, axis)), change = fabs(point_get(rise, axis));

        noise = point_with(noise, axis,
                           DBL_EPSILON *
                               (bound_product(size, 1 + fabs(log(size))) + change * (2 + spot.t)));
    }
    return noise;
}

/* The noise of plain floats is preferred even to that of a sharpened function, since it also covers
 * the rounding of constants, without which x^2 - 0.2 x + 0.01 does not touch zero. But after
 * an overflow or an underflow it says nothing about a value that has been mended. */
Spot subject_spot(Subject *subject, double t) {
    const Function *function = subject->function;
    Spot spot = {t, subject_at(subject, t), {NAN, NAN}, {NAN, NAN}};
    if (isnan(spot.at.x))
        return spot;
    Jet xy[2];
    Point noise = {NAN, NAN}, told = {0, 0};
    bool enclosed = subject_enclose(subject, t, t, false, xy) == ENCLOSED,
         strained = enclosed && function->strained && function->strained(function->context);
    if (enclosed && !jet_is_undefined(xy[0]) && !jet_is_undefined(xy[1])) {
        noise = (Point){xy[0].noise, xy[1].noise};
        if (!xy[0].flags && !xy[1].flags && interval_width(xy[0].slope) == 0 &&
            interval_width(xy[1].slope) == 0)
            spot.velocity = (Point){xy[0].slope.low, xy[1].slope.low};
        if ((point_is_zero(noise) && point_is_zero(spot.velocity)) ||
            isinf(interval_most(xy[0].value) +
                  interval_most(xy[1].value))) /* it has said nothing */
            noise = spot.velocity = (Point){NAN, NAN};
    }
    if (function->noise && (interval_has(subject->sharp, t) || !point_is_finite(noise) ||
                            (strained && !is_clean(spot.at, noise)))) {
        told = function->noise(function->context, t);
        /* Slopes come from plain floats, and are as poor as their values. */
        if (noise.x > 64 * told.x + DBL_EPSILON * fabs(spot.at.x) ||
            noise.y > 64 * told.y + DBL_EPSILON * fabs(spot.at.y))
            spot.velocity = (Point){NAN, NAN};
        Point least = strained ? told : point_scale(noise, SHARPEST);
        if (point_is_finite(told))
            noise = (Point){greater(least.x, told.x), greater(least.y, told.y)};
        else
            told = (Point){0, 0};
    }
    double span = function_span(function, t), step = least_step(t, span);
    Point drift = point_scale((Point){fabs(spot.velocity.x), fabs(spot.velocity.y)}, step);
    if (!point_is_finite(drift))
        drift = (Point){0, 0};
    if (!point_is_finite(noise))
        noise = function->enclose ? measure_noise(subject, spot, span, step)
                                  : table_noise(subject, spot);
    for (int axis = 0; axis < 2; axis++) {
        double own = greater(greater(point_get(noise, axis), point_get(told, axis)),
                             DBL_EPSILON / 2 * fabs(point_get(spot.at, axis)) + DBL_MIN);
        spot.noise = point_with(spot.noise, axis, SAFETY * (own + point_get(drift, axis)));
    }
    return spot;
}

bool spots_agree(Spot a, Spot b) {
    return fabs(a.at.x - b.at.x) <= a.noise.x + b.noise.x &&
           fabs(a.at.y - b.at.y) <= a.noise.y + b.noise.y;
}

void subject_note(Subject *subject, Interval stretch, Interval extent[2]) {
    int along = subject->function->along;
    for (int end = 0; end < 2 && !interval_is_empty(stretch); end++) {
        double t = end ? stretch.high : stretch.low;
        Spot spot = subject_spot(subject, t);
        for (int axis = 0; axis < 2; axis++) {
            double value = axis == along ? t : point_get(spot.at, axis);
            extent[axis] =
                interval_with(extent[axis], fabs(value) <= point_get(spot.noise, axis) ? 0 : value);
        }
    }
}

void subject_doubt(Subject *subject, Interval stretch) {
    subject_note(subject, stretch, subject->search->found.doubted);
}

/* Two curves may come together on their way to infinity, as tan and sec do. */
static bool is_at_infinity(Subject *subject, Interval zone) {
    double span = function_span(subject->function, zone.low),
           width = greater(interval_width(zone), 16 * least_step(zone.low, span));
    for (int way = -1; way < 2 && width < POLE_WIDTH * span; way += 2) {
        double sizes[3] = {0};
        for (int i = 0; i < 3; i++) {
            double t = (way < 0 ? zone.low : zone.high) + way * ldexp(width, 4 * i);
            Point at = interval_has(subject->function->domain, t) ? subject_at(subject, t)
                                                                  : (Point){NAN, NAN};
            sizes[i] = fabs(at.x) + fabs(at.y);
            if (i && !(sizes[i - 1] > 4 * sizes[i]))
                break;
            if (i == 2)
                return true;
        }
    }
    return false;
}

void subject_report(Subject *subject, double t, Interval zone) {
    Search *search = subject->search;
    if (search->found.points.count >= (size_t)4 * MOST_SOLUTIONS) { /* some will be the same */
        subject_doubt(subject, zone);
        return;
    }
    if (interval_width(zone) > 0 && is_at_infinity(subject, zone))
        return;
    double finest = least_step(0, function_span(subject->function, t));
    if (t != 0 && fabs(t) < 1e6 * finest && interval_has(subject->function->domain, 0)) {
        /* They may go on beyond the search, as for cos(log(x)). */
        if (isnan(subject_at(subject, 0).x)) {
            subject_doubt(subject, interval_between(0, t));
            return;
        }
        t = fabs(t) <= 16 * finest ? 0 : t;
    }
    Spot spot = subject_spot(subject, t), low = subject_spot(subject, zone.low),
         high = subject_spot(subject, zone.high);
    Solution solution = {.t = t};
    for (int axis = 0; axis < 2; axis++) {
        double value = point_get(spot.at, axis), noise = point_get(spot.noise, axis),
               around = point_get(low.noise, axis) + point_get(high.noise, axis);
        Interval blur = interval_with(interval_with(INTERVAL_NONE, point_get(low.at, axis)),
                                      point_get(high.at, axis));
        if (axis == subject->function->along) {
            value = t;
            noise = 0;
        } else if (isnan(value) || noise > 16 * around) { /* in a removable hole */
            value = blur.low + interval_width(blur) / 2;
            noise = around + interval_width(blur);
        }
        value = fabs(value) <= noise ? 0 : value;
        blur = interval_with(blur, value);
        noise = greater(around, noise);
        solution.at = point_with(solution.at, axis, value);
        solution.blur.low = point_with(solution.blur.low, axis, blur.low - noise);
        solution.blur.high = point_with(solution.blur.high, axis, blur.high + noise);
    }
    if (point_is_finite(solution.at))
        ARRAY_PUSH(search->pool, search->found.points, solution);
}
