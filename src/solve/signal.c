#include "solve/signal.h"

#include "solve/ends.h"

/* Operations that a scan may take before it makes do with fewer cells. */
static const double SCAN_OPERATIONS = 2e6;

enum { FEWEST_CELLS = 4, FEWEST_COSTLY_CELLS = 256, MOST_HALVINGS = 64 };

static double height_at(void *context, double t) {
    const Height *height = context;
    return point_get(subject_at(height->subject, t), height->axis) -
           (height->other ? point_get(subject_at(height->other, t), height->axis) : height->level);
}

static SignalValue difference_of(Spot own, Spot other, int axis) {
    return (SignalValue){own.t, point_get(own.at, axis) - point_get(other.at, axis),
                         point_get(own.noise, axis) + point_get(other.noise, axis),
                         point_get(own.velocity, axis) - point_get(other.velocity, axis)};
}

static SignalValue height_read(void *context, double t) {
    const Height *height = context;
    Spot own = subject_spot(height->subject, t),
         other = height->other ? subject_spot(height->other, t)
                               : (Spot){.at = {height->level, height->level}};
    return difference_of(own, other, height->axis);
}

static bool height_read_tie(void *context, double end, SignalValue *reading) {
    const Height *height = context;
    Spot own, other = {.at = {height->level, height->level}};
    bool tied = ends_read_place(height->subject, interval_of(end), &own);
    tied |= height->other && ends_read_place(height->other, interval_of(end), &other);
    *reading = difference_of(own, other, height->axis);
    return tied;
}

static Enclosure height_enclose(void *context, double a, double b, Jet *result) {
    const Height *height = context;
    bool geometric = height->subject->function->geometric;
    Jet own[2], other[2] = {jet_constant(height->level), jet_constant(height->level)};
    Enclosure outcome = subject_enclose(height->subject, a, b, geometric, own);
    if (outcome == ENCLOSED && height->other)
        outcome = subject_enclose(height->other, a, b, geometric, other);
    if (outcome != ENCLOSED)
        return outcome;
    if (jet_is_undefined(own[0]) || jet_is_undefined(own[1]) ||
        jet_is_undefined(other[height->axis])) {
        *result = jet_constant(NAN);
        return ENCLOSED;
    }
    *result = jet_sub(own[height->axis], other[height->axis]);
    result->flags |= own[1 - height->axis].flags;
    return ENCLOSED;
}

size_t signal_cells(const Subject *subject, Interval part) {
    const Function *function = subject->function;
    if (!function->enclose)
        return FEWEST_CELLS;
    double cost = function->cost ? function->cost(function->context) : 1,
           cells = clamp(SCAN_OPERATIONS / cost, FEWEST_COSTLY_CELLS, SEARCH_CELLS);
    Probe probe = {.function = function};
    return (size_t)clamp(cells * probe_share(&probe, part.low, part.high), FEWEST_CELLS, cells);
}

Signal signal_of_height(Height *height) {
    const Function *function = height->subject->function;
    Signal signal = {height_at,       height_read,      height_enclose,   height,
                     height->subject, function->domain, function->breaks, 0,
                     height_read_tie};
    if (height->other) {
        const Function *other = height->other->function;
        signal.domain = interval_meet(signal.domain, other->domain);
        signal.breaks = (Numbers){0};
        ARRAY_EXTEND(height->subject->search->pool, signal.breaks, function->breaks);
        ARRAY_EXTEND(height->subject->search->pool, signal.breaks, other->breaks);
        numbers_sort(signal.breaks);
    }
    if (function->enclose)
        signal.cells = signal_cells(height->subject, function->domain);
    return signal;
}

/* Even beside a cusp, a continuous function changes more over a much longer way. */
bool signal_is_continuous(const Signal *signal, SignalValue a, SignalValue b) {
    double gap = fabs(b.value - a.value), way = 1024 * greater(b.t - a.t, signal_step(signal, a.t));
    return gap <= a.noise + b.noise || gap < fabs(signal_at(signal, a.t - way) - a.value) / 2 ||
           gap < fabs(signal_at(signal, b.t + way) - b.value) / 2;
}

bool signal_attains(const Signal *signal, double end, double inward) {
    double step = signal_step(signal, end), plain = ends_place(end - 2 * step, end + 2 * step);
    SignalValue there, last = signal_read(signal, end);
    bool tied = signal->read_tie && signal->read_tie(signal->context, end, &there);
    if (!tied && (plain == end || !interval_has(signal->domain, plain)))
        return true;
    there = tied ? there : signal_read(signal, plain);
    if (isnan(there.value) && tied) /* the domain may end in a hole, as 1 / tan(x) has at pi/2 */
        return (end == signal->domain.low || end == signal->domain.high) && fabs(last.slope) > 0;
    if (isnan(there.value))
        return ends_is_rounded(signal->subject, end, inward);
    double way = inward * 1024 * step;
    return fabs(there.value - last.value) <=
           there.noise + last.noise + greater(fabs(signal_at(signal, end + way) - last.value), 0);
}

/* The distance is halved in its exponent, since most zones are a few floats wide. */
double signal_reach(const Signal *signal, double inside, double outside, double sign,
                    double level) {
    double way = outside > inside ? 1 : -1, step = signal_step(signal, inside), near = 0,
           far = fabs(outside - inside);
    for (int i = 0; i < MOST_HALVINGS && far - near > greater(16 * step, 1e-12 * far); i++) {
        double distance = near == 0 ? 8 * step : sqrt(near) * sqrt(far);
        SignalValue reading = signal_read(signal, inside + way * distance);
        *(sign * reading.value + reading.noise < level ? &far : &near) = distance;
    }
    return inside + way * near;
}

double signal_centre(const Signal *signal, Interval zone, double guess) {
    double step = signal_step(signal, guess), width = interval_width(zone);
    if (width > 0) {
        double hole = solve_plainest(zone.low, zone.high);
        if (isnan(signal_at(signal, hole)))
            return hole;
        SignalValue start = signal_read(signal, zone.low), end = signal_read(signal, zone.high);
        double first = start.slope;
        Interval rest = zone;
        bool turns = copysign(1, first) * end.slope < 0 && fabs(first) > 0 &&
                     signal_read(signal, guess).noise <= 16 * greater(start.noise, end.noise);
        for (int i = 0; turns && i < MOST_HALVINGS && interval_width(rest) > step; i++) {
            guess = rest.low + interval_width(rest) / 2;
            double slope = signal_read(signal, guess).slope;
            turns = fabs(slope) > 0;
            *((slope > 0) == (first > 0) ? &rest.low : &rest.high) = guess;
        }
    }
    /* Any stretch has a plainest number; one that means something is so in a wider stretch too. */
    double near = greater(width / 8, 2 * step),
           plain = solve_plainest(guess - 64 * near, guess + 64 * near);
    return fabs(plain - guess) <= near && interval_has(signal->domain, plain) ? plain : guess;
}
