/* A solution under way in one direction: what ode/flow.c and ode/crossing.c share. */
#ifndef ODFMP_ODE_MARCH_H
#define ODFMP_ODE_MARCH_H

#include "ode/laps.h"
#include "ode/radau.h"

/* A tiny step, as a share of the span. */
#define MARCH_TINY 1e-7

typedef struct {
    Equations equations;
    Phase start;    /* the equations are defined there */
    Numbers breaks; /* times that no step may pass over; rising */
} OdeProblem;

typedef struct {
    double error; /* relative, of one step */
    /* The fewest steps across the span: with enclosures, and with samples alone or along a jump. */
    double steps, blind_steps;
    /* As a share of the time of the fastest motion: the longest step in which an unknown may rise
     * from zero like a high power, whose relative error no shorter step would lessen. */
    double onset;
    bool repeats; /* a solution that comes round again need not be solved again */
} Grade;

typedef struct {
    Pool *pool;
    const OdeProblem *problem;
    const Equations *equations;
    Stepper *stepper;
    Radau *radau; /* made when first needed */
    Orbit *orbit; /* its legs are in the order in which they are taken */
    Grade grade;
    double way, end, span;
    Phase now;
    TrialStep trial;
    double wish;   /* the length of the next step */
    double latest; /* and of the latest */
    double peaks[MOST_UNKNOWNS];
    double noise[MOST_UNKNOWNS]; /* of the slopes on the trial */
    size_t next_break;

    bool wary;        /* there is trouble ahead */
    double trouble;   /* the time by which it was last seen to have begun */
    bool unsupported; /* no enclosures are to be had */
    size_t looks, alarms, blind_until;
    double crossing;    /* the length of the latest step, if it was one */
    double crowd_since; /* the time of a jump, */
    size_t crowd;       /* and how many have come within a short step of it */

    /* The error that the latest slide has left in each unknown, until it has moved far from there.
     */
    double residues[MOST_UNKNOWNS], slid_to[MOST_UNKNOWNS];

    /* Of an unknown that has stalled, the logarithm of what rounding may have taken from it, as
     * that has grown since. NaN while it moves, and infinitely small if it rests exactly. */
    double lost[MOST_UNKNOWNS];
    double growth[MOST_UNKNOWNS]; /* its rate at the latest step */
    size_t runaway;               /* the unknown whose slope has no bound, from 1; or 0 */

    /* See ode/depths.h. */
    UnknownSet returning;      /* those that are known to come back from underflow */
    UnknownSet drowned;        /* those that this march has found to */
    int depths[MOST_UNKNOWNS]; /* by how many binary places each is lifted */
    Laps laps;

    bool stiff;
    size_t smooth;   /* steps since the latest straight one, or change of method */
    size_t patience; /* explicit steps between looks for stiffness */
    double *jacobian;
    double rate; /* of the fastest motion, at the latest look */
} March;

/* The limit on steps in each direction. */
size_t march_most_steps(size_t unknowns);

/* Whether it goes without enclosures just now. */
bool march_is_blind(const March *march);

/* Where a step of that length ends; never beyond the end or the next break. */
double march_time_after(March *march, double step);

/* The shortest that floats resolve here. */
double march_least_step(const March *march);

/* Makes the trial a leg of the orbit. */
void march_accept(March *march, bool straight);

void march_leave_stiffness(March *march);

#endif
