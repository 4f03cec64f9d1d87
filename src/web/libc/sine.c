/* Sines and cosines that are nearly always the nearest double, as glibc's are. musl's are often the
 * next one, and that is enough to break a tie in the mesh of a symmetric surface the other way. */
#include <math.h>
#include <stdbool.h>

/* Steps to a turn. An angle is a whole number of steps, and a small rest. */
enum { STEPS = 256, QUARTER = STEPS / 4, HALF = STEPS / 2 };

/* The sum of these is a step. Times a count below 2^26, the first three stay exact. */
static const double STEP[] = {0x1.921fb58p-6, -0x1.dde974p-33, 0x1.1a6263p-60,
                              0x1.8a2e03707344ap-87};
static const double LARGEST = 1e6, SMALLEST = 1e-9;

typedef struct {
    double high, low;
} DoubleSum;

static DoubleSum exact_sum(double a, double b) {
    double sum = a + b, b_part = sum - a;
    return (DoubleSum){sum, (a - (sum - b_part)) + (b - b_part)};
}

static DoubleSum halves(double a) {
    double shifted = a * (0x1p27 + 1), high = shifted - (shifted - a);
    return (DoubleSum){high, a - high};
}

static DoubleSum exact_product(double a, double b) {
    DoubleSum x = halves(a), y = halves(b);
    double product = a * b;
    return (DoubleSum){product, (x.high * y.high - product) + x.high * y.low + x.low * y.high +
                                    x.low * y.low};
}

/* Each is worked out when it is first needed, since long doubles are slow. */
static DoubleSum sine_of_steps(unsigned steps) {
    static _Thread_local DoubleSum table[QUARTER + 1];
    unsigned index = steps % HALF <= QUARTER ? steps % HALF : HALF - steps % HALF;
    if (index && table[index].high == 0) {
        long double sine = sinl(index * ((long double)STEP[0] + STEP[1] + STEP[2] + STEP[3]));
        table[index] = (DoubleSum){(double)sine, (double)(sine - (double)sine)};
    }
    bool negative = steps % STEPS >= HALF;
    return negative ? (DoubleSum){-table[index].high, -table[index].low} : table[index];
}

/* The sine of x and so many further steps. */
static double shifted_sine(double x, unsigned shift) {
    double count = rint(x * (1 / (STEP[0] + STEP[1])));
    DoubleSum rough = exact_sum(x - count * STEP[0], -count * STEP[1]);
    DoubleSum finer = exact_sum(rough.high, -count * STEP[2]);
    DoubleSum rest = exact_sum(finer.high, rough.low + finer.low - count * STEP[3]);

    unsigned steps = (unsigned)(int)count + shift;
    DoubleSum sine = sine_of_steps(steps), cosine = sine_of_steps(steps + QUARTER);
    double square = rest.high * rest.high;
    double sine_excess =
        rest.high * square * (-1.0 / 6 + square * (1.0 / 120 - square * (1.0 / 5040)));
    double cosine_excess =
        square * (-0.5 + square * (1.0 / 24 + square * (-1.0 / 720 + square * (1.0 / 40320))));

    DoubleSum slope = exact_product(cosine.high, rest.high), sum = exact_sum(sine.high, slope.high);
    double small = sine.low + slope.low + cosine.low * rest.high +
                   (cosine.high - sine.high * rest.high) * rest.low;
    return sum.high + (sum.low + small + cosine.high * sine_excess + sine.high * cosine_excess);
}

double sin(double x) {
    if (fabs(x) < SMALLEST)
        return x;
    return fabs(x) < LARGEST ? shifted_sine(x, 0) : (double)sinl(x);
}

double cos(double x) {
    return fabs(x) < LARGEST ? shifted_sine(x, QUARTER) : (double)cosl(x);
}
