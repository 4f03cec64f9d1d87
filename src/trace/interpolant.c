#include "trace/interpolant.h"

#include <string.h>

#include "math/chebyshev.h"

enum { TAIL = 4 };

double interpolant_node(int k) {
    /* sin(pi k / 32)^2 */
    static const double shares[] = {0,
                                    0.009607359798384776,
                                    0.03806023374435662,
                                    0.08426519384872735,
                                    0.14644660940672624,
                                    0.22221488349019888,
                                    0.3086582838174551,
                                    0.40245483899193585,
                                    0.5};
    return k <= PANEL_DEGREE / 2 ? shares[k] : 1 - shares[PANEL_DEGREE - k];
}

static double size_from(const Chebyshev *series, int first) {
    double size = 0;
    for (int k = first; k <= series->degree; k++)
        size += fabs(series->c[k]);
    return size;
}

/* It works on differences from the first value, so that a level line stays one. */
Interpolant interpolant_through(const double values[PANEL_NODES]) {
    double rises[PANEL_NODES];
    for (int k = 0; k < PANEL_NODES; k++)
        rises[k] = values[k] - values[0];
    Chebyshev series = chebyshev_interpolate(rises, PANEL_DEGREE);
    double middle = series.c[0] += values[0], reach = size_from(&series, 1);
    Interpolant interpolant = {.range = {middle - reach, middle + reach},
                               .tail = size_from(&series, PANEL_NODES - TAIL)};
    memcpy(interpolant.c, series.c, sizeof interpolant.c);
    for (int order = 0; order < 3; order++)
        series = chebyshev_derivative(&series);
    interpolant.jerk = size_from(&series, 0);
    return interpolant;
}

/* Clenshaw's recurrence, for the value and so many derivatives. */
static inline void evaluate(const Interpolant *interpolant, double x, int orders, double *results) {
    double next[3] = {0}, after[3] = {0};
    for (int k = PANEL_DEGREE; k >= 0; k--)
        for (int order = orders; order >= 0; order--) {
            double factor = k ? 2 : 1;
            double own = order ? factor * order * next[order - 1] : interpolant->c[k];
            results[order] = own - after[order] + factor * x * next[order];
            after[order] = next[order];
            next[order] = results[order];
        }
}

double interpolant_at(const Interpolant *interpolant, double x) {
    double value = 0;
    evaluate(interpolant, x, 0, &value);
    return value;
}

Jet interpolant_enclose(const Interpolant *interpolant, Interval x) {
    double radius = interval_width(x) / 2, at[3];
    evaluate(interpolant, x.low + radius, 2, at);
    double bends = radius * interpolant->jerk, slopes = radius * (fabs(at[2]) + bends / 2);
    double values = radius * (fabs(at[1]) + slopes / 2);
    return (Jet){{at[0] - values, at[0] + values},
                 {at[1] - slopes, at[1] + slopes},
                 .bend = {at[2] - bends, at[2] + bends}};
}
