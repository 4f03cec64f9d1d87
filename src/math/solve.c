#include "math/solve.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "math/point.h"

enum { MAX_STEPS = 200 }; /* shrinks any bracket to below 1e-40 of itself */

double solve_root(Scalar f, double a, double b) {
    double at_a = f.at(f.context, a), at_b = f.at(f.context, b);
    for (int step = 0; step < MAX_STEPS && at_a != 0 && at_b != 0; step++) {
        double middle = (a < 0) != (b < 0) && a != 0 && b != 0 ? 0 : a + (b - a) / 2;
        if (middle == a || middle == b)
            break;
        double value = f.at(f.context, middle);
        bool like_a = (value < 0) == (at_a < 0);
        *(like_a ? &a : &b) = middle;
        *(like_a ? &at_a : &at_b) = value;
    }
    return fabs(at_b) < fabs(at_a) ? b : a;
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
