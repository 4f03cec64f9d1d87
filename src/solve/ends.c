#include "solve/ends.h"

#include <float.h>

#include "base/deadline.h"
#include "math/solve.h"

/* As shares of the domain: the widest interruption that is one place, and the farthest from it that
 * a limit is read. */
static const double ONE_PLACE = 1e-3, FARTHEST = 1e-5;

/* A limit exists if the last change toward it is less than this share of the change on the way. */
static const double SETTLED = 1e-2;

/* As shares of the domain: the distance at which no tie should hold any more, and the widest
 * stretch of floats that one tie can blur, as that of floor(sin(x)) at pi/2. */
static const double BESIDE = 1.37e-3, ONE_TIE = 1e-6;

enum {
    MOST_RUNGS = 60,
    CELL_ENCLOSURES = 400, /* to find the ties in one cell; each takes about 100 */
};

static double change_between(Point a, Point b, int axis) {
    return fabs(point_get(a, axis) - point_get(b, axis));
}

double ends_place(double low, double high) {
    double plain = solve_plainest(low, high), spare = 1e4 * (high - low);
    if (plain == solve_plainest(low - spare, high + spare))
        return plain;
    double root = copysign(sqrt(round(plain * plain)), plain), power = exp(round(log(plain))),
           logarithm = log(round(exp(plain)));
    Interval range = {low, high};
    return interval_has(range, root)        ? root
           : interval_has(range, power)     ? power
           : interval_has(range, logarithm) ? logarithm
                                            : plain;
}

/* Rounding can only cut short a formula that becomes undefined by itself, as a root does; and there
 * a derivative grows without bound. A condition, a quotient or a logarithm means what it says. */
bool ends_is_rounded(Subject *subject, double t, double inward) {
    double span = function_span(subject->function, t), step = least_step(t, span);
    Jet xy[2];
    Interval around =
        interval_meet((Interval){t - 8 * step, t + 8 * step}, subject->function->domain);
    Enclosure outcome = subject_enclose(subject, around.low, around.high, false, xy);
    if (outcome == UNDECIDED || fabs(t) <= 16 * step)
        return false;
    if (outcome == ENCLOSED && (xy[0].flags | xy[1].flags) == JET_PARTIAL &&
        isfinite(interval_most(xy[0].value) + interval_most(xy[1].value)))
        return true;
    Point at[3];
    for (int i = 0; i < 3; i++)
        at[i] = subject_at(subject, t + inward * step * (i == 0 ? 0 : i == 1 ? 1e3 : 1e7));
    for (int axis = 0; axis < 2; axis++) {
        double near = change_between(at[0], at[1], axis), far = change_between(at[1], at[2], axis);
        if (near > 1e-3 * far && near < far / 2)
            return true;
    }
    return false;
}

static Point without_noise(Spot spot, int along, double t) {
    Point at = {fabs(spot.at.x) <= spot.noise.x ? 0 : spot.at.x,
                fabs(spot.at.y) <= spot.noise.y ? 0 : spot.at.y};
    return along == NO_AXIS || isnan(at.x) ? at : point_with(at, along, t);
}

typedef struct {
    Spot spot;    /* `at` is NaN if there is no piece on this side */
    bool settled; /* it has a limit */
    bool reaches; /* which is the value at the place */
} Approach;

/* Reads the limit from as near as the noise allows. */
static Approach approach(Subject *subject, Spot value, double from, double way) {
    Interval domain = subject->function->domain;
    double t = value.t, span = function_span(subject->function, t),
           distance = greater(way * (from - t), 4 * least_step(t, span));
    Approach side = {.spot = {.at = {NAN, NAN}}};
    if (!interval_has(domain, t + way * distance))
        return side;
    side.spot = subject_spot(subject, t + way * distance);
    Point next = side.spot.at;
    for (int rung = 0; rung < MOST_RUNGS && !isnan(side.spot.at.x); rung++) {
        Spot farther =
            subject_spot(subject, clamp(t + way * 4 * distance, domain.low, domain.high));
        next = farther.at;
        bool noisy = false;
        for (int axis = 0; axis < 2; axis++)
            noisy = noisy ||
                    (point_get(farther.noise, axis) < point_get(side.spot.noise, axis) / 3 &&
                     point_get(side.spot.noise, axis) > change_between(side.spot.at, next, axis));
        if (!noisy || distance > FARTHEST * span)
            break;
        side.spot = farther;
        distance *= 4;
    }
    Point away = subject_at(subject, clamp(t + way * greater(ONE_PLACE * span, 1024 * distance),
                                           domain.low, domain.high)),
          aside = subject_at(subject, clamp(t + way * lesser(1e6 * distance, FARTHEST * span),
                                            domain.low, domain.high));
    side.settled = !isnan(side.spot.at.x);
    side.reaches = side.settled && !isnan(value.at.x);
    for (int axis = 0; axis < 2; axis++) {
        double noise = point_get(side.spot.noise, axis),
               last = change_between(side.spot.at, next, axis),
               size = fabs(point_get(side.spot.at, axis)),
               whole = change_between(side.spot.at, away, axis);
        if (axis == subject->function->along)
            continue;
        side.settled = side.settled && !(last > SETTLED * whole + 2 * lesser(noise, 1e-6 * size));
        double on_the_way = greater(change_between(side.spot.at, aside, axis), 0);
        bool diverges = last > on_the_way / 2 && last > 1e-6 * size && !side.settled;
        side.reaches = side.reaches && !diverges &&
                       change_between(side.spot.at, value.at, axis) <=
                           2 * on_the_way + noise + point_get(value.noise, axis);
    }
    return side;
}

/* Puts in the value at a place within `doubt` of the spot, if ties make it another. */
static bool take_ties(Subject *subject, Spot *spot, double doubt) {
    const Function *function = subject->function;
    Jet t = jet_variable(spot->t, spot->t, false), xy[2];
    size_t work = 0;
    t.noise = doubt;
    if (!function->at_tie || function->at_tie(function->context, t, xy, &work) != ENCLOSED)
        return false;
    Spot tied = {spot->t, {NAN, NAN}, {NAN, NAN}, {NAN, NAN}};
    if (isfinite(xy[0].value.low) && isfinite(xy[1].value.low)) {
        tied.at = (Point){xy[0].value.low, xy[1].value.low};
        tied.noise = (Point){4 * xy[0].noise + interval_width(xy[0].value),
                             4 * xy[1].noise + interval_width(xy[1].value)};
    }
    if (isnan(tied.at.x) ? isnan(spot->at.x) : spots_agree(tied, *spot))
        return false;
    *spot = tied;
    return true;
}

/* A tie that holds on both sides too is only rounding, as that of floor(tanh(x)) from 19 on. */
static bool ties_decide(Subject *subject, Spot *value, double doubt) {
    Spot tied = *value;
    if (!take_ties(subject, &tied, doubt))
        return false;
    for (int way = -1; way < 2; way += 2) {
        double t = tied.t + way * BESIDE * function_span(subject->function, tied.t);
        if (!interval_has(subject->function->domain, t))
            continue;
        Spot beside = subject_spot(subject, t);
        if (!take_ties(subject, &beside, 0)) {
            *value = tied;
            return true;
        }
    }
    return false;
}

bool ends_read_place(Subject *subject, Interval place, Spot *value) {
    const Function *function = subject->function;
    double step = least_step(interval_most(place), function_span(function, place.low)),
           far = 1024 * step, plain = solve_plainest(place.low - far, place.high + far);
    /* The floats beside a plain number belong to it. */
    double wider = 1e4 * (far + interval_width(place)),
           spare = plain == solve_plainest(place.low - 1e4 * far, place.high + 1e4 * far)
                       ? far
                       : 2 * step;
    Interval near =
        interval_meet((Interval){place.low - spare, place.high + spare}, function->domain);
    double t = near.low == function->domain.low     ? near.low
               : near.high == function->domain.high ? near.high
                                                    : ends_place(near.low, near.high);
    bool exact = t == solve_plainest(t - wider, t + wider) || t == function->domain.low ||
                 t == function->domain.high;
    *value = subject_spot(subject, t);
    return ties_decide(subject, value,
                       DBL_EPSILON * fabs(t) + (exact ? 0 : interval_width(place) + 2 * step));
}

/* `sides` says on which sides of the place there may be a piece. */
static void add_place(Subject *subject, Interval place, const bool sides[2], Dots *dots) {
    const Function *function = subject->function;
    Pool *pool = subject->search->pool;
    Spot value;
    bool tied = ends_read_place(subject, place, &value);
    double t = value.t;
    bool continued = true, wild = false;
    for (int i = 0; i < 2; i++) {
        double way = i ? 1 : -1, end = i ? place.high : place.low;
        if (t == (i ? function->domain.high : function->domain.low))
            continue;
        Approach side = sides[i] ? approach(subject, value, end, way) : (Approach){0};
        continued = continued && side.reaches;
        if (side.reaches || !sides[i] || isnan(side.spot.at.x))
            continue;
        wild = wild || !side.settled;
        if (isnan(value.at.x) && !tied && !sides[!i] && ends_is_rounded(subject, end, way))
            value = subject_spot(subject, end);
        else if (side.settled)
            ARRAY_PUSH(pool, *dots, (Dot){without_noise(side.spot, function->along, t), true});
    }
    /* No float is exactly at the pole of tan. */
    bool pole = wild && (value.noise.x > greater(fabs(value.at.x), 1) ||
                         value.noise.y > greater(fabs(value.at.y), 1));
    if (!continued && !pole && !isnan(value.at.x))
        ARRAY_PUSH(pool, *dots, (Dot){without_noise(value, function->along, t), false});
}

void ends_add(Pool *pool, const Function *function, Interval interruption, Dots *dots) {
    Search search = search_start(pool);
    Subject subject = subject_of(&search, function);
    double low = interruption.low, high = interruption.high;
    if (high - low <= ONE_PLACE * function_span(function, low)) {
        add_place(&subject, interruption, (bool[]){true, true}, dots);
        return;
    }
    if (low > function->domain.low)
        add_place(&subject, interval_of(low), (bool[]){true, false}, dots);
    if (high < function->domain.high)
        add_place(&subject, interval_of(high), (bool[]){false, true}, dots);
}

/* Adds the places in [a, b] at which enclosures show a branch or a pole. */
static void find_ties(Subject *subject, double a, double b, int *budget, Intervals *places) {
    deadline_tick(subject->search->pool);
    Jet xy[2];
    double span = function_span(subject->function, a);
    Enclosure outcome = search_is_spent(subject->search) || (budget && --*budget < 0)
                            ? UNSUPPORTED
                            : subject_enclose(subject, a, b, false, xy);
    if (outcome == UNSUPPORTED || (outcome == ENCLOSED && !(xy[0].flags | xy[1].flags)))
        return;
    int cell = CELL_ENCLOSURES;
    budget = budget || b - a > span / SEARCH_CELLS ? budget : &cell;
    double middle = parameter_mix(a, b, 0.5, subject->function->geometric);
    if (b - a > 4 * least_step(a, span) && middle > a && middle < b) {
        find_ties(subject, a, middle, budget, places);
        find_ties(subject, middle, b, budget, places);
        /* Where every float is a tie, as for 1/(1 - cos(x)), only the first have been reached. */
        if (budget == &cell && cell < 0 && places->count && ARRAY_LAST(*places).high >= a)
            ARRAY_LAST(*places) =
                interval_meet(interval_add(ARRAY_LAST(*places),
                                           interval_scale((Interval){-1, 1}, ONE_TIE * span)),
                              subject->function->domain);
    } else if (places->count && a - ARRAY_LAST(*places).high < ONE_TIE * span) {
        ARRAY_LAST(*places).high = b;
    } else {
        ARRAY_PUSH(subject->search->pool, *places, (Interval){a, b});
    }
}

static bool is_near_any(Intervals known, Interval place, double within) {
    for (size_t i = 0; i < known.count; i++)
        if (place.low - within <= known.items[i].high && place.high + within >= known.items[i].low)
            return true;
    return false;
}

void ends_add_ties(Pool *pool, const Function *function, Intervals known, Dots *dots) {
    Search search = search_start(pool);
    Subject subject = subject_of(&search, function);
    Intervals places = {0};
    subject.sharp = INTERVAL_ALL;
    ARRAY_PUSH(pool, places, interval_of(function->domain.low));
    find_ties(&subject, function->domain.low, function->domain.high, NULL, &places);
    if (ARRAY_LAST(places).high < function->domain.high)
        ARRAY_PUSH(pool, places, interval_of(function->domain.high));
    for (size_t i = 0; i < places.count; i++) {
        Interval place = places.items[i];
        Spot value;
        if (!is_near_any(known, place, ONE_TIE * function_span(function, place.low)) &&
            (ends_read_place(&subject, place, &value) || isnan(value.at.x)))
            add_place(&subject, place, (bool[]){true, true}, dots);
    }
    ARRAY_RELEASE(pool, places);
}
