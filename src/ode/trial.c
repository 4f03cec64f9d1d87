#include "ode/trial.h"

#include <float.h>
#include <string.h>

/* Where rounding is unknown, an unknown counts as no smaller than this share of its peak. */
static const double BLIND_FLOOR = 1e-3;

/* Estimates of rounding leave out libm's errors and the stepper's weights. */
static const double NOISE_SAFETY = 4;

/* A parabola's bend is up to 8 times its range, and that of a quintic's hull 40 times. */
static const double CALM_BEND = 64;

/* Errors that take less than this share of their allowance let the steps grow. */
static const double ROOMY = 0.5;

/* An unknown that has faded to this share of its peak shows only on a logarithmic axis, or if it
 * comes back. It is allowed errors so many times as large, and finer grades make up for that. */
static const double FADED = 1e-20, FADED_SLACK = 1e4;

/* Stiffness may spread so many allowances of rounding. More would pass any error. */
static const double MOST_SPREAD = 1e4;

double trial_allowance(const March *march, size_t i) {
    double size = greater(fabs(march->now.y[i]), fabs(march->trial.end.y[i]));
    double floor = march_is_blind(march) ? BLIND_FLOOR * march->peaks[i] : 0;
    double slack = size < FADED * march->peaks[i] ? FADED_SLACK : 1;
    return march->grade.error * (greater(slack * size, floor) + SMALLEST_UNKNOWN);
}

bool trial_is_calm(March *march) {
    const Equations *equations = march->equations;
    Jet point[MOST_UNKNOWNS + 1], slopes[MOST_UNKNOWNS];
    double step = march->trial.end.t - march->now.t;
    point[0] = (Jet){.value = interval_between(march->now.t, march->trial.end.t),
                     .slope = interval_of(step),
                     .noise = DBL_EPSILON * fabs(march->now.t)};
    for (size_t i = 0; i < equations->count; i++)
        march->noise[i] = 0;
    if (march_is_blind(march))
        return true;
    for (size_t i = 0; i < equations->count; i++)
        point[i + 1] = quintic_enclose(march->trial.quintics + i, 0, 1);
    Enclosure outcome = equations->enclose(equations->context, point, slopes);
    march->unsupported = outcome == UNSUPPORTED;
    for (size_t i = 0; i < equations->count && outcome == ENCLOSED; i++) {
        double range = interval_width(slopes[i].value);
        if (slopes[i].flags || !isfinite(range) ||
            !(interval_most(slopes[i].bend) <= CALM_BEND * range ||
              range * fabs(step) <= trial_allowance(march, i)))
            return false;
        march->noise[i] = isfinite(slopes[i].noise) ? NOISE_SAFETY * slopes[i].noise : 0;
    }
    return outcome != UNDECIDED;
}

/* Whether the unknown rises from zero like a high power, in a step so short that what it reaches is
 * soon outgrown. */
static bool is_onset(const March *march, size_t i) {
    const Quintic *quintic = march->trial.quintics + i;
    return march->peaks[i] == 0 && !march_is_blind(march) &&
           fabs(quintic_rise(quintic, 0.5, NULL)) <= fabs(quintic->rise[QUINTIC]) / 24;
}

static bool is_short(March *march, double step) {
    equations_jacobian(march->equations, &march->now, march->peaks, march->jacobian);
    double rate = jacobian_rate(march->jacobian, march->equations->count);
    return step * greater(rate, 1 / march->span) <= march->grade.onset;
}

static double excess_beyond(March *march, const double *noise) {
    double worst[2] = {0, 0}; /* of the others, and of those at their onset */
    for (size_t i = 0; i < march->equations->count; i++) {
        double allowed = trial_allowance(march, i),
               slip = march->trial.slips[i] / (allowed + noise[i]),
               sag = march->trial.quintics[i].error / (INTERPOLATION * allowed + noise[i]),
               *own = worst + is_onset(march, i);
        *own = isnan(slip + sag) ? INFINITY : greater(greater(slip, sag), *own);
    }
    return worst[1] > 1 && worst[0] <= 1 && is_short(march, fabs(march->trial.end.t - march->now.t))
               ? worst[0]
               : greater(worst[0], worst[1]);
}

/* What stiffness makes of rounding is costly to find, and seldom matters. */
double trial_excess(March *march) {
    double noise[MOST_UNKNOWNS] = {0}, step = fabs(march->trial.end.t - march->now.t);
    size_t count = march->equations->count;
    for (size_t i = 0; i < count; i++) {
        double damping = march->stiff ? fabs(march->jacobian[i * (count + 1)]) : 0;
        noise[i] = march->noise[i] * step / (1 + step * damping);
    }
    double excess = excess_beyond(march, noise), spread[MOST_UNKNOWNS];
    if (!march->stiff || excess < ROOMY)
        return excess;
    memcpy(spread, march->noise, count * sizeof *spread);
    radau_spread_noise(march->radau, spread);
    for (size_t i = 0; i < count; i++)
        noise[i] = greater(lesser(spread[i], MOST_SPREAD * trial_allowance(march, i)), noise[i]);
    return excess_beyond(march, noise);
}
