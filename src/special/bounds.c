#include "special/bounds.h"

#include <float.h>

bool is_fixed(Jet argument) {
    argument.noise = 0;
    return jet_is_constant(argument);
}

/* An end that is NaN comes from infinities, and says nothing. */
static Interval mended(Interval a) {
    return isnan(a.low) || isnan(a.high) ? INTERVAL_ALL : a;
}

bool enclose_by_last(const Jet *arguments, int arity, Interval domain, double (*at)(const double *),
                     Over *over, Jet *result) {
    double numbers[MOST_OPERANDS] = {0};
    for (int i = 0; i < arity - 1; i++) {
        if (!is_fixed(arguments[i]))
            return false;
        numbers[i] = arguments[i].value.low;
    }
    Jet x = arguments[arity - 1];
    if (x.value.low < domain.low || x.value.high > domain.high)
        x.flags |= JET_PARTIAL;
    x.value = interval_meet(x.value, domain);
    Jet f = jet_is_undefined(x) ? x : over(numbers, x.value);
    f.value = mended(f.value);
    if (x.value.low == x.value.high) { /* the very number that Lua gets */
        numbers[arity - 1] = x.value.low;
        f.value = jet_constant(at(numbers)).value;
    }
    if (jet_is_undefined(f)) {
        *result = jet_constant(NAN);
        return true;
    }
    *result = jet_compose(x, f.value, mended(f.slope), mended(f.bend));
    if (isinf(result->noise) && !f.flags && isfinite(interval_most(f.value)))
        result->noise = 4 * sqrt(x.noise); /* at a vertical tangent, as for a root */
    result->noise += greater(f.noise, 0);
    result->flags |= f.flags;
    return true;
}

Jet identity_over(Interval x) {
    return (Jet){.value = x, .slope = interval_of(1)};
}

Jet accurate(Interval value, Interval slope, Interval bend) {
    return (Jet){value, slope, bend, ACCURACY * interval_most(value), 0};
}

Jet monotone(double first, double last, bool rising) {
    return accurate(interval_between(first, last),
                    interval_between(0, rising ? INFINITY : -INFINITY), INTERVAL_ALL);
}

Interval range_by_slope(double first, double last, Interval slope, Interval x) {
    Interval ends = interval_between(first, last);
    if (slope.low >= 0 || slope.high <= 0 || x.low == x.high)
        return ends;
    /* What it gains beyond both ends, it must lose again. */
    double excess = interval_width(x) / (1 / slope.high - 1 / slope.low);
    return mended((Interval){ends.low - excess, ends.high + excess});
}

bool solution_over(Interval x, double value, double slope, Interval p, Interval q, Jet *result) {
    enum { REFINEMENTS = 3 };
    const double least_room = 0.1; /* with less, the first bound is too loose to refine */
    double middle = middle_of(x), radius = greater(middle - x.low, x.high - middle);
    /* By Taylor's theorem the largest |y''| is at most `drive` plus (1 - room) times itself. */
    double room = 1 - radius * (interval_most(p) + interval_most(q) * radius / 2);
    double drive =
        interval_most(p) * fabs(slope) + interval_most(q) * (fabs(value) + radius * fabs(slope));
    if (!(room > least_room) || !isfinite(drive / room))
        return false;
    Jet y = {.bend = within(drive / room)};
    Interval tangent = interval_add(interval_of(value), within(radius * fabs(slope)));
    for (int i = 0; i < REFINEMENTS; i++) {
        y.slope = interval_add(interval_of(slope), interval_mul(within(radius), y.bend));
        y.value = interval_add(tangent, interval_mul((Interval){0, radius * radius / 2}, y.bend));
        y.bend = interval_add(interval_mul(p, y.slope), interval_mul(q, y.value));
    }
    *result = y;
    return true;
}

double sin_pi(double x) {
    double whole = round(x);
    return alternating(whole) * sin(PI * (x - whole));
}

double cos_pi(double x) {
    double whole = round(x);
    return alternating(whole) * sin(PI * (0.5 - fabs(x - whole)));
}

double unscaled(double value, double exponent) {
    if (exponent == 0 || value == 0 || !isfinite(value))
        return value;
    double half = exp(exponent / 2);
    return value * half * half;
}
