/* A computed solution of differential equations: for each step and unknown, one quintic. */
#ifndef ODFMP_ODE_ORBIT_H
#define ODFMP_ODE_ORBIT_H

#include "ode/equations.h"

enum { QUINTIC = 5 };

/* As its parameter runs from 0 to 1. Apart from the base, a short step keeps its digits. */
typedef struct {
    double base;
    double rise[QUINTIC + 1]; /* Bernstein coefficients; the first is 0 */
    double error;             /* estimated, of this step alone */
} Quintic;

typedef struct {
    double from, to; /* in the direction in which it was taken */
    bool straight;   /* so the slope may jump at its ends */
} Leg;

/* Why a solution goes no further. */
typedef enum {
    ENDING_REACHED,
    ENDING_SINGULAR, /* it blows up, turns upright or leaves the domain of its equations */
    ENDING_OVERFLOW,
    ENDING_ABRUPT, /* it goes on, but faster than floats can tell the time */
    ENDING_FORKED, /* it meets 0/0, where its own error would choose the way on */
    ENDING_SPENT,  /* it needs more steps than the limit */
} Ending;

typedef struct {
    size_t count;            /* of unknowns */
    ARRAY(Leg) legs;         /* in the order of time */
    ARRAY(Quintic) quintics; /* `count` for each leg */
    Interval span;           /* on which it exists */
    double periods[2];       /* with which it repeats itself below and above its legs; or 0 */
    Ending endings[2];       /* at the low and the high end */
    bool upright[2];         /* it ends so, at a finite value */
    Interval slides;         /* holds the times at which a jump holds it; may be empty */
    Interval unproved;       /* where only samples have looked for pulses; may be empty */
    /* Beyond this, an unknown that rounding has put on an equilibrium may have left it again. An
     * end is infinite if none has. */
    Interval sound;
} Orbit;

Quintic quintic_line(double base, double rise);

/* Multiplies it by a power of two. */
void quintic_scale(Quintic *quintic, int places);

/* The rise above the base at s. `slope` may be NULL. */
double quintic_rise(const Quintic *quintic, double s, double *slope);

/* The value, and its derivatives by s, from `low` to `high`. */
Jet quintic_enclose(const Quintic *quintic, double low, double high);

/* The times that its legs cover. There must be one. */
Interval orbit_solved(const Orbit *orbit);

/* The whole periods by which t lies beyond those, as a signed time. */
double orbit_shift(const Orbit *orbit, double t);

/* The leg that holds t, or the nearest. There must be one. */
size_t orbit_find(const Orbit *orbit, double t);

/* Fills in the wanted unknowns. False where the solution does not exist. */
bool orbit_at(const Orbit *orbit, double t, UnknownSet wanted, double *y);

/* Likewise. It is UNDECIDED across an end that is not upright, or across very many legs. */
Enclosure orbit_enclose(const Orbit *orbit, Jet t, UnknownSet wanted, Jet *y);

void orbit_release(Pool *pool, Orbit *orbit);

#endif
