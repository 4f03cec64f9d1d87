/* No formula for the place of the jump is known. A point's side of it shows in which bank its
 * slopes resemble, and the blend is found by halving. */
#include "ode/sliding.h"

#include <string.h>

/* More would land on the jump itself, where sign(x) has a third value. */
enum { HALVINGS = 26 };

/* For telling a jump from a steep rise, or from the flank of a pole. */
enum { CLOSE_HALVINGS = 90 };

enum { RATTLES = 400 }; /* in one step */

/* Slopes resemble a bank if they differ from it by less than this share of the jump. */
static const double ALIKE = 0.2;

/* A smaller share of the slopes is no jump. */
static const double LEAST_JUMP = 1e-4;

static double distance(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += fabs(a[i] - b[i]);
    return sum;
}

static int bank_of(const Banks *banks, const double *slopes, size_t count) {
    double jump = distance(banks->slopes[0], banks->slopes[1], count);
    for (int bank = 0; bank < 2; bank++)
        if (distance(slopes, banks->slopes[bank], count) < ALIKE * jump)
            return bank;
    return -1;
}

/* Takes the step with this share of the second bank. The bank that it ends on, or -1. */
static int land(const Equations *equations, const Phase *from, double to, const Banks *banks,
                double share, TrialStep *trial) {
    size_t count = equations->count;
    double blend[MOST_UNKNOWNS];
    for (size_t i = 0; i < count; i++)
        blend[i] = banks->slopes[0][i] + share * (banks->slopes[1][i] - banks->slopes[0][i]);
    trial_straight(count, from, to, blend, trial);
    return equations_at(equations, &trial->end) ? bank_of(banks, trial->end.slopes, count) : -1;
}

/* A slope that does not jump, but passes through zero between the banks, is zero on the jump, as
 * the speed of a mass that sticks. What the halving leaves of it would make its unknown creep. */
static void stop_creep(const Banks *apart, Banks *met, size_t count) {
    for (size_t i = 0; i < count; i++) {
        Interval near = interval_between(met->slopes[0][i], met->slopes[1][i]);
        if (interval_has(near, 0) &&
            interval_width(near) < 0.01 * fabs(apart->slopes[1][i] - apart->slopes[0][i]))
            met->slopes[0][i] = met->slopes[1][i] = 0;
    }
}

/* Each bank's slopes must lead to the other. `met` gets those on either side of the landing. */
static bool balance(const Equations *equations, const Phase *from, double to, const Banks *banks,
                    Banks *met, TrialStep *trial) {
    double shares[2] = {1, 0}; /* that end on each bank */
    Banks apart = *banks;
    int i = 0;
    for (; i < 2 + HALVINGS; i++) {
        double share = i < 2 ? shares[i] : shares[0] + 0.4871 * (shares[1] - shares[0]);
        int bank = land(equations, from, to, banks, share, trial);
        if (i < 2 ? bank != i : bank < 0)
            break;
        shares[bank] = share;
        memcpy(met->slopes[bank], trial->end.slopes, equations->count * sizeof(double));
        if (i == 1)
            apart = *met;
    }
    stop_creep(&apart, met, equations->count);
    return i > HALVINGS / 2; /* so near, a third value is the jump itself */
}

/* Whether the slopes on the way from one bank to the other take at most one value besides. */
static bool is_abrupt(const Equations *equations, const Phase *from, double to,
                      const Banks *banks) {
    size_t count = equations->count;
    double shares[2] = {0, 1}, third[MOST_UNKNOWNS] = {NAN};
    Phase there = {.t = from->t};
    for (int i = 0; i < CLOSE_HALVINGS; i++) {
        double share = (shares[0] + shares[1]) / 2;
        for (size_t k = 0; k < count; k++)
            there.y[k] = from->y[k] + share * (to - from->t) * from->slopes[k];
        if (!equations_at(equations, &there))
            return false;
        int bank = bank_of(banks, there.slopes, count);
        if (bank < 0 && distance(there.slopes, third, count) >
                            LEAST_JUMP * distance(banks->slopes[0], banks->slopes[1], count))
            return false;
        if (bank < 0)
            memcpy(third, there.slopes, count * sizeof *third);
        shares[bank != 0] = share;
    }
    return true;
}

bool sliding_begin(const Equations *equations, const Phase *from, double to, Banks *banks) {
    static const double rest[MOST_UNKNOWNS];
    size_t count = equations->count;
    TrialStep trial;
    trial_straight(count, from, to, from->slopes, &trial);
    if (!equations_at(equations, &trial.end))
        return false;
    memcpy(banks->slopes[0], from->slopes, count * sizeof(double));
    memcpy(banks->slopes[1], trial.end.slopes, count * sizeof(double));
    return distance(from->slopes, trial.end.slopes, count) >
               LEAST_JUMP * distance(from->slopes, rest, count) &&
           is_abrupt(equations, from, to, banks);
}

bool sliding_step(const Equations *equations, const Phase *from, double to, Banks *banks,
                  TrialStep *trial) {
    Banks mean = *banks, met = *banks;
    if (!balance(equations, from, to, banks, &mean, trial))
        return false;
    for (size_t i = 0; i < equations->count; i++) {
        bool rests = mean.slopes[0][i] == 0 && mean.slopes[1][i] == 0;
        for (int bank = 0; bank < 2 && !rests; bank++)
            mean.slopes[bank][i] = (mean.slopes[bank][i] + banks->slopes[bank][i]) / 2;
    }
    if (!balance(equations, from, to, &mean, &met, trial))
        return false;
    double jump = distance(met.slopes[0], met.slopes[1], equations->count);
    for (size_t i = 0; i < equations->count; i++)
        trial->quintics[i].error = ldexp(fabs(to - from->t) * jump, 2 - HALVINGS);
    *banks = met;
    return true;
}

bool sliding_rattle(const Equations *equations, const Phase *from, double to, TrialStep *trial) {
    size_t count = equations->count;
    double step = (to - from->t) / RATTLES, before[MOST_UNKNOWNS], mean[MOST_UNKNOWNS] = {0};
    double largest = 0, all = 0; /* changes of the slopes */
    Phase now = *from;
    for (int i = 1; i <= RATTLES; i++) {
        now.t = from->t + i * step;
        for (size_t k = 0; k < count; k++) {
            before[k] = now.slopes[k];
            now.y[k] += step * before[k];
            mean[k] += before[k] / RATTLES;
        }
        if (!equations_at(equations, &now))
            return false;
        if (i > RATTLES / 2) {
            double change = distance(now.slopes, before, count);
            largest = greater(change, largest);
            all += change;
        }
    }
    /* Smooth slopes change little from one short step to the next, and never far back again. */
    if (!(all > 3 * largest && largest > ALIKE * distance(now.slopes, mean, count)))
        return false;
    trial_straight(count, from, to, mean, trial);
    return equations_at(equations, &trial->end);
}
