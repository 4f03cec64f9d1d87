/* What the enclosures of the higher functions share. Each function is first enclosed by itself,
 * as a jet whose derivatives are by its last argument, and whose noise is the error of its `at`. */
#ifndef ODFMP_SPECIAL_BOUNDS_H
#define ODFMP_SPECIAL_BOUNDS_H

#include "math/routine.h"

/* The error of a value as a share of the function's size nearby. It is some hundred roundings,
 * since GSL's continued fractions and recurrences take as many steps. */
#define ACCURACY 2e-13

/* The function over x, which lies in its domain, for fixed `parameters`: the other arguments. */
typedef Jet Over(const double *parameters, Interval x);

/* Whether an argument is one number throughout. Unlike a constant, it may have been rounded. */
bool is_fixed(Jet argument);

/* A row's `enclose`, for a last argument that must lie in `domain`. */
bool enclose_by_last(const Jet *arguments, int arity, Interval domain, double (*at)(const double *),
                     Over *over, Jet *result);

/* Defines NAME_enclose from NAME_at and NAME_over. */
#define ENCLOSURE(name, arity, low, high)                                                          \
    static bool name##_enclose(const Jet *arguments, Jet *result) {                                \
        return enclose_by_last(arguments, arity, (Interval){low, high}, name##_at, name##_over,    \
                               result);                                                            \
    }

/* x itself. */
Jet identity_over(Interval x);

/* A function whose error is relative to its value. */
Jet accurate(Interval value, Interval slope, Interval bend);

/* A function of which only the ends and the direction are known. */
Jet monotone(double first, double last, bool rising);

/* The range of a function over x, from its values at the ends and the range of its slope. */
Interval range_by_slope(double first, double last, Interval slope, Interval x);

/* The solution of y'' = p y' + q y that has this value and slope in the middle of x. False if x
 * is so wide that the solution might swing or grow several times over. */
bool solution_over(Interval x, double value, double slope, Interval p, Interval q, Jet *result);

static inline double middle_of(Interval x) {
    return x.low == x.high ? x.low : x.low / 2 + x.high / 2;
}

static inline Interval within(double size) {
    return (Interval){-size, size};
}

static inline bool is_whole(double x) {
    return x == floor(x);
}

/* (-1)^n */
static inline double alternating(double n) {
    return fmod(n, 2) == 0 ? 1 : -1;
}

/* sin(pi x) and cos(pi x), with exact zeros. */
double sin_pi(double x);
double cos_pi(double x);

/* value * e^exponent, which overflows or underflows only if the product does. */
double unscaled(double value, double exponent);

/* Defines NAME_at from NAME_scaled. */
#define UNSCALED(name)                                                                             \
    static double name##_at(const double *arguments) {                                             \
        double exponent = 0, value = name##_scaled(arguments, &exponent);                          \
        return unscaled(value, exponent);                                                          \
    }

#endif
