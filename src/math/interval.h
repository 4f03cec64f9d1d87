/* Closed intervals, which may be unbounded. Ends are rounded to nearest, not outward: an
 * enclosure holds up to rounding error, which jets estimate apart. */
#ifndef ODFMP_MATH_INTERVAL_H
#define ODFMP_MATH_INTERVAL_H

#include "math/point.h"

typedef struct {
    double low, high;
} Interval;

typedef ARRAY(Interval) Intervals;

#define INTERVAL_ALL ((Interval){-INFINITY, INFINITY})
#define INTERVAL_NONE ((Interval){INFINITY, -INFINITY})

static inline Interval interval_of(double value) {
    return (Interval){value, value};
}

/* In either order. */
static inline Interval interval_between(double a, double b) {
    return (Interval){lesser(a, b), greater(b, a)};
}

static inline bool interval_is_empty(Interval a) {
    return !(a.low <= a.high);
}

static inline bool interval_has(Interval a, double value) {
    return a.low <= value && value <= a.high;
}

static inline double interval_width(Interval a) {
    return a.high - a.low;
}

/* The largest and the smallest absolute value. */
static inline double interval_most(Interval a) {
    return greater(-a.low, a.high);
}

static inline double interval_least(Interval a) {
    return greater(greater(a.low, -a.high), 0);
}

static inline Interval interval_hull(Interval a, Interval b) {
    return (Interval){lesser(a.low, b.low), greater(a.high, b.high)};
}

/* Widened to hold `value`; NaN changes nothing. */
static inline Interval interval_with(Interval a, double value) {
    return interval_hull(interval_of(value), a);
}

static inline Interval interval_meet(Interval a, Interval b) {
    return (Interval){greater(a.low, b.low), lesser(a.high, b.high)};
}

static inline Interval interval_negate(Interval a) {
    return (Interval){-a.high, -a.low};
}

static inline Interval interval_add(Interval a, Interval b) {
    return (Interval){greater(a.low + b.low, -INFINITY), lesser(a.high + b.high, INFINITY)};
}

static inline Interval interval_sub(Interval a, Interval b) {
    return interval_add(a, interval_negate(b));
}

/* An infinite end is a limit that is never reached, so zero times it is zero. */
static inline double bound_product(double a, double b) {
    double product = a * b;
    return isnan(product) ? 0 : product;
}

static inline Interval interval_scale(Interval a, double factor) {
    double first = a.low * factor, last = a.high * factor;
    if (isunordered(first, last))
        return interval_between(bound_product(a.low, factor), bound_product(a.high, factor));
    return interval_between(first, last);
}

static inline Interval interval_mul(Interval a, Interval b) {
    double p = a.low * b.low, q = a.high * b.low, r = a.low * b.high, s = a.high * b.high;
    if (isunordered(p + q, r + s))
        return interval_hull(interval_scale(a, b.low), interval_scale(a, b.high));
    return interval_hull(interval_between(p, q), interval_between(r, s));
}

static inline Interval interval_square(Interval a) {
    double least = interval_least(a), most = interval_most(a);
    return (Interval){least * least, most * most};
}

static inline Interval interval_reciprocal(Interval a) {
    if (a.low >= 0)
        return (Interval){1 / fabs(a.high), 1 / fabs(a.low)};
    return a.high <= 0 ? (Interval){-1 / fabs(a.high), -1 / fabs(a.low)} : INTERVAL_ALL;
}

/* The image under a monotone function. */
static inline Interval interval_map(double (*f)(double), Interval a) {
    return a.low == a.high ? interval_of(f(a.low)) : interval_between(f(a.low), f(a.high));
}

#endif
