#include "math/jet.h"

#include <float.h>

/* One rounding of a result. */
static double rounding(Interval value) {
    double most = interval_most(value);
    return most < DBL_MIN ? DBL_MIN : DBL_EPSILON / 2 * most;
}

Jet jet_variable(double a, double b, bool geometric) {
    Jet x = {.value = {a, b}, .slope = interval_of(a < b ? b - a : 1)};
    if (geometric && a < b) {
        double rate = b < 2 * a ? log1p((b - a) / a) : log(b) - log(a);
        x.slope = interval_scale(x.value, rate);
        x.bend = interval_scale(x.slope, rate);
    }
    return x;
}

Jet jet_rough(Interval value, unsigned flags) {
    return (Jet){value, INTERVAL_ALL, INTERVAL_ALL, 0, flags};
}

Jet jet_compose(Jet a, Interval f, Interval slope, Interval bend) {
    return (Jet){
        f, interval_mul(slope, a.slope),
        interval_add(interval_mul(bend, interval_square(a.slope)), interval_mul(slope, a.bend)),
        bound_product(interval_most(slope), a.noise) + rounding(f), a.flags};
}

Jet jet_negate(Jet a) {
    return (Jet){interval_negate(a.value), interval_negate(a.slope), interval_negate(a.bend),
                 a.noise, a.flags};
}

Jet jet_add(Jet a, Jet b) {
    Interval value = interval_add(a.value, b.value);
    return (Jet){value, interval_add(a.slope, b.slope), interval_add(a.bend, b.bend),
                 a.noise + b.noise + rounding(value), a.flags | b.flags};
}

Jet jet_sub(Jet a, Jet b) {
    return jet_add(a, jet_negate(b));
}

static Jet scaled(Jet a, double factor) {
    if (factor == 0 && !a.flags && isfinite(interval_most(a.value)))
        return jet_constant(0);
    Interval value = interval_scale(a.value, factor);
    return (Jet){value, interval_scale(a.slope, factor), interval_scale(a.bend, factor),
                 bound_product(a.noise, fabs(factor)) + rounding(value), a.flags};
}

Jet jet_mul(Jet a, Jet b) {
    if (jet_is_constant(a))
        return scaled(b, a.value.low);
    if (jet_is_constant(b))
        return scaled(a, b.value.low);
    Interval value = interval_mul(a.value, b.value);
    Interval outer = interval_add(interval_mul(a.bend, b.value), interval_mul(a.value, b.bend));
    return (Jet){value,
                 interval_add(interval_mul(a.slope, b.value), interval_mul(a.value, b.slope)),
                 interval_add(outer, interval_scale(interval_mul(a.slope, b.slope), 2)),
                 bound_product(a.noise, interval_most(b.value)) +
                     bound_product(b.noise, interval_most(a.value) + a.noise) + rounding(value),
                 a.flags | b.flags};
}

Jet jet_affine(Jet a, double factor, double offset) {
    return jet_add(scaled(a, factor), jet_constant(offset));
}

Jet jet_div(Jet a, Jet b) {
    if (jet_is_constant(b) && isnormal(b.value.low) && isnormal(1 / b.value.low)) {
        double divisor = b.value.low;
        Interval value = interval_between(a.value.low / divisor, a.value.high / divisor);
        return (Jet){value, interval_scale(a.slope, 1 / divisor),
                     interval_scale(a.bend, 1 / divisor), a.noise / fabs(divisor) + rounding(value),
                     a.flags};
    }
    Interval inverse = interval_reciprocal(b.value);
    Jet q = {.value = interval_mul(a.value, inverse), .flags = a.flags | b.flags};
    if (interval_has(b.value, 0)) {
        if (interval_most(a.value) == 0 && interval_most(b.value) == 0)
            return jet_constant(NAN);
        return jet_rough(q.value, q.flags | JET_BROKEN);
    }
    /* Dividing gives the very number that Lua gets, so that floor(x / 3) agrees at its steps. */
    if (isfinite(interval_most(a.value)) && isfinite(interval_most(b.value)))
        q.value = interval_hull(
            interval_between(a.value.low / b.value.low, a.value.high / b.value.low),
            interval_between(a.value.low / b.value.high, a.value.high / b.value.high));
    q.slope = interval_mul(interval_sub(a.slope, interval_mul(q.value, b.slope)), inverse);
    Interval rest = interval_add(interval_scale(interval_mul(q.slope, b.slope), 2),
                                 interval_mul(q.value, b.bend));
    q.bend = interval_mul(interval_sub(a.bend, rest), inverse);
    q.noise = bound_product(a.noise + bound_product(b.noise, interval_most(q.value)),
                            interval_most(inverse)) +
              rounding(q.value);
    return q;
}

__attribute__((flatten)) void jet_arithmetic(char sign, const Jet *a, const Jet *b, Jet *result) {
    if (sign == '*')
        *result = jet_mul(*a, *b);
    else if (sign == '+')
        *result = jet_add(*a, *b);
    else if (sign == '-')
        *result = jet_sub(*a, *b);
    else
        *result = jet_div(*a, *b);
}

Jet jet_square(Jet a) {
    return jet_compose(a, interval_square(a.value), interval_scale(a.value, 2), interval_of(2));
}

Jet jet_abs(Jet a) {
    Jet result = jet_max(a, jet_negate(a));
    result.value.low = greater(result.value.low, 0);
    return result;
}

Jet jet_max(Jet a, Jet b) {
    unsigned partial = (a.flags | b.flags) & JET_PARTIAL;
    if (!partial && a.value.low >= b.value.high)
        return a;
    if (!partial && b.value.low >= a.value.high)
        return b;
    Interval value = {greater(a.value.low, b.value.low), greater(a.value.high, b.value.high)};
    return (Jet){value, interval_hull(a.slope, b.slope), INTERVAL_ALL, greater(a.noise, b.noise),
                 a.flags | b.flags};
}

Jet jet_min(Jet a, Jet b) {
    return jet_negate(jet_max(jet_negate(a), jet_negate(b)));
}

Jet jet_stairs(Jet a, double (*stairs)(double)) {
    Interval value = interval_map(stairs, a.value);
    if (value.low == value.high && !(a.flags & JET_PARTIAL))
        return jet_constant(value.low);
    return jet_rough(value, a.flags | JET_BROKEN);
}

Jet jet_remainder(Jet a, Jet b, double (*stairs)(double)) {
    if (interval_has(b.value, 0))
        return jet_rough(INTERVAL_ALL, JET_PARTIAL | JET_BROKEN);
    Jet turns = jet_stairs(jet_div(a, b), stairs);
    /* Rounding can put the quotient on the other side of a step than the remainder is. */
    Jet rest = jet_sub(a, jet_mul(turns, b));
    double size = interval_most(b.value), margin = 4 * DBL_EPSILON * interval_most(a.value);
    bool near_step =
        interval_least(rest.value) < margin || interval_most(rest.value) > size - margin;
    if (jet_is_constant(turns) && (!near_step || a.value.low == a.value.high))
        return rest;
    Interval range = stairs == floor ? interval_with(b.value, 0) : (Interval){-size, size};
    return jet_rough(range, a.flags | b.flags | JET_BROKEN);
}
