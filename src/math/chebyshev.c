#include "math/chebyshev.h"

#include <stdlib.h>

#include "math/point.h"

/* cos(pi * k / n), as a sine, so that opposite nodes are exactly opposite. */
static double cos_pi(int k, int n) {
    return sin(PI * (2 * abs(k % (2 * n) - n) - n) / (2 * n));
}

double chebyshev_node(int k, int degree) {
    return -cos_pi(k, degree);
}

double chebyshev_weight(int k, int degree) {
    double sum = 1;
    for (int j = 1; 2 * j <= degree; j++)
        sum -= (2 * j == degree ? 1 : 2) * cos_pi(2 * j * k, degree) / (4 * j * j - 1);
    return (k == 0 || k == degree ? 1 : 2) * sum / degree;
}

Chebyshev chebyshev_interpolate(const double *values, int degree) {
    double cosines[2 * CHEBYSHEV_MAX_DEGREE + 1];
    for (int k = 0; k <= degree; k++)
        cosines[k] = cosines[2 * degree - k] =
            2 * k > degree ? -cosines[degree - k] : cos_pi(k, degree);
    Chebyshev series = {.degree = degree};
    for (int j = 0; j <= degree; j++) {
        double sum = (values[degree] + (j % 2 ? -values[0] : values[0])) / 2;
        for (int k = 1, angle = j; k < degree; k++, angle += j) {
            angle -= angle > 2 * degree ? 2 * degree : 0;
            sum += values[degree - k] * cosines[angle];
        }
        series.c[j] = (j == 0 || j == degree ? 1 : 2) * sum / degree;
    }
    return series;
}

/* The constants are the paper's, and empirical. Its indices count from 1, and so do these. */
int chebyshev_chop(const Chebyshev *series, double tolerance) {
    int count = series->degree + 1;
    if (count < 17)
        return -1;
    /* 1. The envelope: falling, and 1 at the start. */
    double envelope[CHEBYSHEV_MAX_DEGREE + 3] = {0};
    for (int j = count; j >= 1; j--)
        envelope[j] = greater(fabs(series->c[j - 1]), envelope[j + 1]);
    if (envelope[1] == 0)
        return 0;
    for (int j = count; j >= 1; j--)
        envelope[j] /= envelope[1];
    /* 2. A plateau: the nearer to the tolerance it lies, the less flat it need be. */
    int end = 0;
    for (int j = 2;; j++) {
        end = (int)lround(1.25 * j + 5);
        if (end > count)
            return -1;
        if (envelope[j] == 0 ||
            envelope[end] / envelope[j] > 3 * (1 - log(envelope[j]) / log(tolerance)))
            break;
    }
    /* 3. The lowest point before the plateau's end, against a line that favours short series. */
    double negligible = pow(tolerance, 7.0 / 6);
    for (int j = 2; j <= end; j++)
        if (envelope[j] < negligible) {
            envelope[j] = negligible;
            end = j;
        }
    int lowest = 1;
    double least = INFINITY;
    for (int j = 1; j <= end; j++) {
        double height = log10(envelope[j]) - log10(tolerance) / 3 * (j - 1) / (end - 1);
        if (height < least) {
            least = height;
            lowest = j;
        }
    }
    return lowest > 2 ? lowest - 2 : 0;
}

double chebyshev_at(const Chebyshev *series, double x) {
    double next = 0, after = 0; /* Clenshaw's recurrence */
    for (int j = series->degree; j > 0; j--) {
        double here = series->c[j] + 2 * x * next - after;
        after = next;
        next = here;
    }
    return series->c[0] + x * next - after;
}

Chebyshev chebyshev_derivative(const Chebyshev *series) {
    Chebyshev slope = {.degree = series->degree > 0 ? series->degree - 1 : 0};
    for (int j = series->degree; j > 0; j--)
        slope.c[j - 1] = (j < slope.degree ? slope.c[j + 1] : 0) + 2 * j * series->c[j];
    slope.c[0] /= 2;
    return slope;
}
