#include "ode/stalls.h"

#include <float.h>

#include "ode/trial.h"

/* An error that has grown to this share of its unknown's peak may soon show. */
static const double VISIBLE = 1e-6;

/* A step times the fastest rate. A motion that does not show in such a step is far below rounding.
 */
static const double ENDLESS = 1e9;

/* So many allowances that Newton's method leaves are rounding. */
static const double JITTER = 10;

void stalls_watch(March *march) {
    size_t count = march->equations->count;
    const Phase *now = &march->now;
    bool known = false;
    UnknownSet sunk = 0, group = 0; /* those that have underflowed; the latest group of them */
    double joint = NAN;
    for (size_t i = 0; i < count; i++)
        sunk |= fabs(now->y[i]) < SMALLEST_UNKNOWN ? unknowns_one(i) : 0;
    for (size_t i = 0; i < count; i++) {
        double *lost = march->lost + i;
        const Quintic *quintic = march->trial.quintics + i;
        double grain = 16 * (DBL_EPSILON * fabs(now->y[i]) + SMALLEST_UNKNOWN);
        double rise = fabs(quintic->rise[QUINTIC]);
        if (rise > grain && !isfinite(*lost)) {
            *lost = NAN;
            continue;
        }
        if (isinf(*lost))
            continue;
        if (!known)
            equations_jacobian(march->equations, now, march->peaks, march->jacobian);
        known = true;
        if (unknowns_have(sunk, i) && !unknowns_have(group, i)) {
            group = jacobian_group(march->jacobian, count, i, sunk);
            joint = jacobian_joint_growth(march->jacobian, count, group, march->way);
        }
        double growth = unknowns_have(group, i) ? joint : NAN;
        if (isnan(growth))
            growth = march->way * jacobian_growth(march->jacobian, count, i);
        *lost = greater(*lost + march->latest * (growth + march->growth[i]) / 2, log(grain));
        march->growth[i] = growth;
        if (rise > greater(exp(*lost), grain)) { /* more moves it than what rounding has left */
            *lost = NAN;
            continue;
        }
        double *end = march->way > 0 ? &march->orbit->sound.high : &march->orbit->sound.low;
        if (*lost <= log(VISIBLE * march->peaks[i] + grain * 2))
            continue;
        if (isinf(*end))
            *end = ARRAY_LAST(march->orbit->legs).from;
        march->drowned |= fabs(now->y[i]) < exp(*lost) ? unknowns_one(i) : 0;
    }
}

/* Whether a stiff step has changed nothing, although it was long or as long as rounding allows, and
 * all slopes are lost in their rounding. More steps would only pile that up in what the equations
 * conserve. */
static bool is_at_rest(const March *march) {
    const TrialStep *trial = &march->trial;
    size_t count = march->equations->count;
    bool rests = march->stiff && march->equations->autonomous,
         longest = march->latest * march->rate > ENDLESS;
    for (size_t i = 0; i < count && rests; i++) {
        double allowed = trial_allowance(march, i);
        rests = fabs(trial->quintics[i].rise[QUINTIC]) <= allowed + trial->slips[i];
        longest = longest || trial->slips[i] > JITTER * allowed;
    }
    Phase here = march->now;
    rests = rests && longest && equations_at(march->equations, &here);
    for (size_t i = 0; i < count && rests; i++) {
        double noise = march->noise[i];
        for (size_t k = 0; k < count; k++)
            noise += fabs(march->jacobian[i * count + k]) * trial->slips[k];
        rests = fabs(here.slopes[i]) <= noise;
    }
    return rests;
}

void stalls_rest(March *march) {
    static const double level[MOST_UNKNOWNS];
    if (march->now.t == march->end || !is_at_rest(march))
        return;
    trial_straight(march->equations->count, &march->now, march->end, level, &march->trial);
    march_accept(march, false);
    stalls_watch(march);
}
