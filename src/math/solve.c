#include "math/solve.h"

#include <float.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "math/point.h"

enum { MAX_STEPS = 200 }; /* shrinks any bracket to below 1e-40 of itself */

/* Ends that differ by a larger factor are brought together by halving their exponents. */
static const double WIDEST_RATIO = 1e6;

/* Floats crowd toward zero without end, so solve_root stops at this share of its bracket. */
static const double FINEST = 1e-30;

/* The share of the way from the latest place to the other end at which to look next: an inverse
 * quadratic step where the three values make that safe, and else a half. */
static double next_share(const double t[3], const double f[3]) {
    double xi = (t[0] - t[1]) / (t[2] - t[1]), phi = (f[0] - f[1]) / (f[2] - f[1]);
    if (!(phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi))
        return 0.5;
    return f[0] / (f[1] - f[0]) * (f[2] / (f[1] - f[2])) +
           (t[2] - t[0]) / (t[1] - t[0]) * (f[0] / (f[2] - f[0])) * (f[1] / (f[2] - f[1]));
}

double solve_bracket(Scalar f, double a, double at_a, double b, double at_b, double precision) {
    double t[3] = {b, a, a}, values[3] = {at_b, at_a, at_a}; /* latest, other end, former */
    double share = isfinite(at_a - at_b) ? at_b / (at_b - at_a) : 0.5;
    for (int step = 0; step < MAX_STEPS && values[0] != 0 && values[1] != 0; step++) {
        double width = fabs(t[1] - t[0]), small = lesser(fabs(t[0]), fabs(t[1]));
        double margin = lesser((precision + DBL_EPSILON * small) / width, 0.5);
        double next = t[0] + clamp(share, margin, 1 - margin) * (t[1] - t[0]);
        if (small > precision && (t[0] < 0) == (t[1] < 0) && width > WIDEST_RATIO * small)
            next = copysign(sqrt(fabs(t[0])) * sqrt(fabs(t[1])), t[0]);
        else if (next == t[0] || next == t[1])
            next = t[0] + (t[1] - t[0]) / 2;
        if (!(width > 2 * precision) || next == t[0] || next == t[1])
            break;
        double value = f.at(f.context, next);
        int dropped = (value < 0) != (values[0] < 0);
        t[2] = t[dropped];
        values[2] = values[dropped];
        t[1] = t[!dropped];
        values[1] = values[!dropped];
        t[0] = next;
        values[0] = value;
        share = next_share(t, values);
    }
    return t[fabs(values[1]) < fabs(values[0])];
}

static double zero_if_undefined(void *context, double t) {
    const Scalar *f = context;
    double value = f->at(f->context, t);
    return isnan(value) ? 0 : value;
}

double solve_root(Scalar f, double a, double b) {
    double at_a = zero_if_undefined(&f, a), at_b = zero_if_undefined(&f, b);
    if ((at_a < 0) == (at_b < 0))
        return fabs(at_b) < fabs(at_a) ? b : a;
    double precision = (a > 0 && b > 0) || (a < 0 && b < 0) ? 0 : FINEST * fabs(b - a);
    return solve_bracket((Scalar){zero_if_undefined, &f}, a, at_a, b, at_b, precision);
}

double solve_peak(Scalar f, double low, double start, double high, double flat, double *height) {
    const double golden = 0.3819660112501051;
    double top = start, at_low = -INFINITY, at_high = -INFINITY;
    *height = greater(f.at(f.context, top), -INFINITY);
    /* An end that is the start itself has nothing beyond it. */
    at_low = low == top ? *height : at_low;
    at_high = high == top ? *height : at_high;
    for (int step = 0; step < MAX_STEPS && !(*height - lesser(at_low, at_high) < flat); step++) {
        bool right = high - top > top - low;
        double t = top + golden * ((right ? high : low) - top);
        if (t == top)
            break;
        double value = greater(f.at(f.context, t), -INFINITY);
        if (value > *height) {
            *(right ? &low : &high) = top;
            *(right ? &at_low : &at_high) = *height;
            top = t;
            *height = value;
        } else {
            *(right ? &high : &low) = t;
            *(right ? &at_high : &at_low) = value;
        }
    }
    return top;
}

double solve_plainest(double low, double high) {
    if (low <= 0 && high >= 0)
        return 0;
    double middle = low + (high - low) / 2;
    for (int denominator = 1; denominator <= 100; denominator++) {
        double fraction = round(middle * denominator) / denominator;
        if (fraction >= low && fraction <= high)
            return fraction;
        fraction = round(middle / PI * denominator) * PI / denominator;
        if (fraction >= low && fraction <= high)
            return fraction;
    }
    for (int digits = 1; digits < 17; digits++) {
        char text[32];
        (void)snprintf(text, sizeof text, "%.*g", digits, middle);
        double rounded = strtod(text, NULL);
        if (rounded >= low && rounded <= high)
            return rounded;
    }
    return middle;
}

double solve_scatter(unsigned long k) {
    uint64_t bits = (k + 1) * UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 31) * UINT64_C(0xBF58476D1CE4E5B9);
    return ((double)((bits ^ bits >> 29) >> 12) + 0.5) * 0x1p-52;
}
