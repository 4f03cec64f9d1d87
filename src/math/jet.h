/* A jet encloses a function over a stretch of its parameter, together with its first two
 * derivatives. The second bounds how far the curve strays from a chord, and that bound shrinks
 * with the square of the stretch even where the enclosure of the value is loose. */
#ifndef ODFMP_MATH_JET_H
#define ODFMP_MATH_JET_H

#include "math/interval.h"

enum {
    JET_PARTIAL = 1, /* may be undefined somewhere; `value` covers the rest */
    JET_BROKEN = 2,  /* may jump or have a pole */
};

/* An empty `value` means undefined throughout. With a flag set, the derivatives mean nothing. */
typedef struct {
    Interval value, slope, bend;
    double noise; /* rounding error of the value; meaningful for a jet at a single point */
    unsigned flags;
} Jet;

/* How running a function on a jet went. */
typedef enum {
    ENCLOSED,
    UNDECIDED,   /* the function branches within the stretch */
    UNSUPPORTED, /* its code cannot run on intervals */
} Enclosure;

static inline Jet jet_constant(double value) {
    return (Jet){.value = isnan(value) ? INTERVAL_NONE : interval_of(value)};
}

/* One value of the parameter. Unlike a constant, what is made from it gathers noise. */
static inline Jet jet_point(double value) {
    return isnan(value) ? jet_constant(NAN) : (Jet){interval_of(value), .slope = interval_of(1)};
}

/* Runs from a to b, evenly or geometrically, as the parameter runs from 0 to 1. */
Jet jet_variable(double a, double b, bool geometric);

/* A function about which only a range is known. */
Jet jet_rough(Interval value, unsigned flags);

static inline bool jet_is_undefined(Jet a) {
    return interval_is_empty(a.value);
}

/* Whether it is one number throughout, and does not depend on the parameter. */
static inline bool jet_is_constant(Jet a) {
    return a.value.low == a.value.high && interval_most(a.slope) == 0 &&
           interval_most(a.bend) == 0 && a.noise == 0 && !a.flags;
}

/* f(a), given enclosures of f, f' and f'' over a's value. */
Jet jet_compose(Jet a, Interval f, Interval slope, Interval bend);

Jet jet_negate(Jet a);
Jet jet_add(Jet a, Jet b);
Jet jet_sub(Jet a, Jet b);
Jet jet_mul(Jet a, Jet b);
Jet jet_div(Jet a, Jet b);

/* One of those four, by its sign. */
void jet_arithmetic(char sign, const Jet *a, const Jet *b, Jet *result);

/* factor * a + offset */
Jet jet_affine(Jet a, double factor, double offset);

Jet jet_square(Jet a);
Jet jet_abs(Jet a);
Jet jet_max(Jet a, Jet b);
Jet jet_min(Jet a, Jet b);

/* A rising staircase such as floor. */
Jet jet_stairs(Jet a, double (*stairs)(double));

/* a - b * stairs(a / b): floor gives Lua's %, trunc gives fmod. */
Jet jet_remainder(Jet a, Jet b, double (*stairs)(double));

#endif
