/* The text of tick labels. */
#ifndef ODFMP_SCENE_NUMERALS_H
#define ODFMP_SCENE_NUMERALS_H

#include "scene/scene.h"
#include "spec/spec.h"

typedef struct {
    NumberFormat format;
    int decimals; /* or UNSET */
    bool comma;
    bool even;      /* the ticks are evenly spaced, and get equally many decimals */
    bool may_share; /* a power of ten may be taken out of them */
    bool pi;        /* fractions of pi are written as such */
    bool log;
} Numerals;

/* Labels the ticks that have no label yet. Returns the power of ten they share, or 0. */
int numerals_write(Pool *pool, Numerals numerals, Tick *ticks, size_t count);

/* The float nearest to digits * 10^exponent. */
double numerals_value(double digits, int exponent);

/* The denominator, up to 48, with which the value is a fraction of pi; or 0. */
int numerals_pi_denominator(double value);

#endif
