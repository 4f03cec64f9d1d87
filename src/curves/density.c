#include "curves/density.h"

#include <gsl/gsl_statistics_double.h>

/* In bandwidths. Heaps of this width move the estimate by less than 1/2000 of its height, and a
 * kernel has fallen to 4e-6 at its reach. */
static const double HEAP_WIDTH = 1.0 / 16, KERNEL_REACH = 5;

Density density_make(Pool *pool, Numbers values, double least) {
    double scott = gsl_stats_sd(values.items, 1, values.count) * pow((double)values.count, -0.2);
    Density density = {.bandwidth = greater(scott, least)};
    for (size_t first = 0, end = 0; first < values.count; first = end) {
        end = first + 1;
        while (end < values.count &&
               values.items[end] - values.items[first] < HEAP_WIDTH * density.bandwidth)
            end++;
        ARRAY_PUSH(
            pool, density.heaps,
            (Point){gsl_stats_mean(values.items + first, 1, end - first), (double)(end - first)});
    }
    return density;
}

double density_at(const Density *density, double at) {
    const Point *heaps = density->heaps.items;
    double reach = KERNEL_REACH * density->bandwidth, sum = 0;
    size_t low = ARRAY_RANK(density->heaps, x, at - reach);
    for (; low < density->heaps.count && heaps[low].x < at + reach; low++) {
        double off = (heaps[low].x - at) / density->bandwidth;
        sum += heaps[low].y * exp(-off * off / 2);
    }
    return sum;
}
