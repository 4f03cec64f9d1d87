#include "plot/range.h"

#include "scene/numerals.h"

/* As shares of the data's width: the least air, and the most that is spent to reach a labelled
 * tick. Beyond that, the range ends on a minor one. */
static const double LEAST_AIR = 0.02, MOST_AIR = 0.15;

/* A pole gives way to bounded curves that it would squeeze into less of the side than this. It
 * keeps so much of the width of what must stay in view. */
static const double LEAST_BOUNDED = 0.125, POLE_ROOM = 0.4;

/* One end, mirrored so that it is the upper one. */
static double upper_end(Step step, double value, double kept, double width, EndKind kind) {
    if (kind == END_EXACT)
        return value;
    if (kind == END_CUT) {
        double least = value - lesser(0.2 * step.size, 0.15 * fabs(value));
        return step_times(step, ceil(greater(least, kept + LEAST_AIR * width) / step.size));
    }
    /* Values that only touch zero, or stay just short of it, rest on it. */
    if (value <= 1e-9 * width && value > -LEAST_AIR * width)
        return 0;
    double wanted = value + (kind == END_AIRY ? LEAST_AIR : -1e-9) * width;
    double tick = step_times(step, ceil(wanted / step.size));
    Step part = step_part(step);
    return tick - value <= (kind == END_AIRY ? MOST_AIR : MOST_AIR / 4) * width
               ? tick
               : step_times(part, ceil(wanted / part.size));
}

static Interval choose_linear(const RangeWish *wish, double *chosen) {
    double width = interval_width(wish->data), best_merit = -INFINITY;
    Steps steps = steps_offer(width, wish->pi);
    if (wish->step > width / 100 && wish->step < width)
        steps = (Steps){{step_given(wish->step)}, 1};
    Interval best = wish->data;
    for (int i = 0; i < steps.count; i++) {
        Step step = steps.items[i];
        Interval range = {
            0.0 - upper_end(step, -wish->data.low, -wish->kept.low, width, wish->ends[0]),
            upper_end(step, wish->data.high, wish->kept.high, width, wish->ends[1])};
        double merit = step_merit(step, wish->data, range, wish->wanted);
        if (merit > best_merit && range.low < range.high && (!wish->log || range.low > 0)) {
            best_merit = merit;
            best = range;
            *chosen = step.size;
        }
    }
    return best;
}

/* The nearest of 1, 2 or 5 times a power of ten that lies beyond the value, on `side`. */
static double log_end(double value, double decades, int side, EndKind kind) {
    if (kind == END_EXACT)
        return value;
    double level = log10(value),
           wanted = level + side * (kind == END_AIRY ? LEAST_AIR : -1e-9) * decades;
    int power = (int)floor(wanted);
    if (kind == END_CUT || fabs(power + (side > 0) - level) <= MOST_AIR * decades)
        return numerals_value(1, (int)clamp(power + (side > 0), -307, 307));
    static const double digits[] = {1, 2, 5, 10};
    int i = side > 0 ? 0 : 3;
    while (i != (side > 0 ? 3 : 0) && side * (power + log10(digits[i]) - wanted) < 0)
        i += side;
    return numerals_value(digits[i], (int)clamp(power, -307, 307));
}

/* The same for the base 2: the next power of it, or only a little air if that is far. */
static double binary_end(double value, double octaves, int side, EndKind kind) {
    double level = log2(value),
           wanted = level + side * (kind == END_AIRY ? LEAST_AIR : -1e-9) * octaves;
    double power = side * ceil(side * wanted);
    bool near = kind == END_CUT || fabs(power - level) <= MOST_AIR * octaves;
    return kind == END_EXACT
               ? value
               : exp2(clamp(near ? power : level + side * 2 * LEAST_AIR * octaves, -1020, 1020));
}

/* A level line gets a window around it. */
static Interval widened(const RangeWish *wish) {
    double value = wish->data.low / 2 + wish->data.high / 2;
    value = fabs(value) <= wish->noise && !wish->log ? 0 : value;
    bool both = (wish->ends[0] == END_EXACT) == (wish->ends[1] == END_EXACT);
    double reach = value == 0 ? 1 : fabs(value) / 2;
    Interval around =
        wish->log ? (Interval){value / 2, value * 2} : (Interval){value - reach, value + reach};
    return (Interval){both || wish->ends[0] != END_EXACT ? around.low : wish->data.low,
                      both || wish->ends[1] != END_EXACT ? around.high : wish->data.high};
}

static Interval with_poles_giving_way(const RangeWish *wish) {
    Interval data = wish->data, kept = interval_meet(wish->kept, data);
    double needed = interval_width(interval_meet(wish->bounded, data)) / LEAST_BOUNDED,
           room = POLE_ROOM * interval_width(kept);
    if (wish->log || !(needed > 0 && needed < interval_width(data)))
        return data;
    if (wish->ends[0] == END_CUT)
        data.low = greater(data.low, kept.low - room);
    if (wish->ends[1] == END_CUT)
        data.high = lesser(data.high, kept.high + room);
    return interval_width(data) <= needed ? data : wish->data;
}

Interval range_choose(RangeWish wish, double *step) {
    *step = 0;
    wish.data = with_poles_giving_way(&wish);
    if (!wish.log && interval_most(wish.data) <= 1e-304) /* no scale could enlarge it to a page */
        wish.data = interval_of(0);
    if (interval_width(wish.data) <=
        greater(greater(wish.noise, 1e-12 * interval_most(wish.data)), 1e-304)) {
        bool both = wish.ends[0] == END_EXACT && wish.ends[1] == END_EXACT;
        wish.data = widened(&wish);
        for (int end = 0; end < 2; end++)
            wish.ends[end] = wish.ends[end] == END_EXACT && !both ? END_EXACT : END_SNUG;
    }
    if (wish.ends[0] == END_EXACT && wish.ends[1] == END_EXACT)
        return wish.data;
    double decades = wish.log ? log10(wish.data.high) - log10(wish.data.low) : 0;
    if (decades < 0.5)
        return choose_linear(&wish, step);
    if (wish.binary)
        return (Interval){binary_end(wish.data.low, decades / log10(2), -1, wish.ends[0]),
                          binary_end(wish.data.high, decades / log10(2), 1, wish.ends[1])};
    return (Interval){log_end(wish.data.low, decades, -1, wish.ends[0]),
                      log_end(wish.data.high, decades, 1, wish.ends[1])};
}
