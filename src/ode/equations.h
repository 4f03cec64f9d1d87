/* A system of ordinary differential equations of the first order. */
#ifndef ODFMP_ODE_EQUATIONS_H
#define ODFMP_ODE_EQUATIONS_H

#include <stdint.h>

#include "math/jet.h"

enum { MOST_UNKNOWNS = 50 };

/* Smaller values keep no relative precision. */
#define SMALLEST_UNKNOWN 1e-280

typedef uint64_t UnknownSet; /* a bit for each */

#define ALL_UNKNOWNS UINT64_MAX

static inline UnknownSet unknowns_one(size_t unknown) {
    return (UnknownSet)1 << unknown;
}

static inline UnknownSet unknowns_below(size_t count) {
    return unknowns_one(count) - 1;
}

/* The set must not be empty. */
static inline size_t unknowns_first(UnknownSet set) {
    return (size_t)__builtin_ctzll(set);
}

static inline bool unknowns_have(UnknownSet set, size_t unknown) {
    return set >> unknown & 1;
}

/* `point` holds the time and then the unknowns. Both functions must return to their caller, which
 * may be GSL. */
typedef struct {
    size_t count;
    /* False unless all are finite. */
    bool (*slopes)(void *context, const double *point, double *slopes);
    /* May be NULL. */
    Enclosure (*enclose)(void *context, const Jet *point, Jet *slopes);
    void *context;
    const UnknownSet *uses; /* for each slope, all that it may depend on; may be NULL */
    bool autonomous;        /* none depends on the time */
} Equations;

/* Where a solution has come to. */
typedef struct {
    double t, y[MOST_UNKNOWNS], slopes[MOST_UNKNOWNS];
    double carry[MOST_UNKNOWNS]; /* what rounding has left out of y */
} Phase;

/* Fills in the slopes. False where the equations are undefined. */
bool equations_at(const Equations *equations, Phase *phase);

/* Sets one unknown of `end`, and its carry. */
void phase_move(const Phase *from, size_t unknown, double rise, Phase *end);

/* A row for each slope, of its derivatives by each unknown. `sizes` are typical values of these,
 * for differences where jets give nothing. */
void equations_jacobian(const Equations *equations, const Phase *phase, const double *sizes,
                        double *jacobian);

/* Roughly the largest modulus of its eigenvalues: the rate of the fastest motion. */
double jacobian_rate(const double *jacobian, size_t count);

/* The rate at which a small change of this unknown grows by itself. Where others answer it, that is
 * no more than the mean of their rates. */
double jacobian_growth(const double *jacobian, size_t count, size_t unknown);

/* The unknown, and those of `among` that it acts on and that answer it, by way of each other. */
UnknownSet jacobian_group(const double *jacobian, size_t count, size_t unknown, UnknownSet among);

/* The rate at which a small change of such a group grows, going that way in time. */
double jacobian_joint_growth(const double *jacobian, size_t count, UnknownSet group, double way);

#endif
