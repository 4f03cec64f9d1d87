#include "ode/march.h"

#include <float.h>

#include "base/deadline.h"

enum {
    MOST_STEPS = 100000,
    MOST_QUINTICS = 600000, /* 40 MB */
};

/* The least step near zero, as a share of the span; or of the unit of time, since a long run may
 * begin with fast motion. */
static const double FINEST = 1e-30;

/* For those who seek its zeros and turns, a solution is blurred by so many times the relative error
 * of its value, and of its rise in a step. */
static const double BLUR[2] = {0.1, 2e4};

/* A move of so many times an error leaves it behind. */
static const double OUTGROWN = 100;

size_t march_most_steps(size_t unknowns) {
    return MOST_QUINTICS / unknowns < MOST_STEPS ? MOST_QUINTICS / unknowns : MOST_STEPS;
}

bool march_is_blind(const March *march) {
    return march->unsupported || march->orbit->legs.count < march->blind_until;
}

/* The end, or the next break. */
static double goal_of(March *march) {
    Numbers breaks = march->problem->breaks;
    for (; march->next_break < breaks.count; march->next_break++) {
        double t =
            breaks.items[march->way > 0 ? march->next_break : breaks.count - 1 - march->next_break];
        if ((t - march->now.t) * march->way > 0 && (march->end - t) * march->way > 0)
            return t;
    }
    return march->end;
}

double march_time_after(March *march, double step) {
    double goal = goal_of(march);
    return step >= fabs(goal - march->now.t) ? goal : march->now.t + march->way * step;
}

double march_least_step(const March *march) {
    return greater(4 * DBL_EPSILON * fabs(march->now.t),
                   greater(FINEST * lesser(march->span, 1), DBL_MIN));
}

void march_accept(March *march, bool straight) {
    Orbit *orbit = march->orbit;
    const TrialStep *trial = &march->trial;
    deadline_tick(march->pool);
    ARRAY_PUSH(march->pool, orbit->legs, (Leg){march->now.t, trial->end.t, straight});
    if (march_is_blind(march))
        orbit->unproved = interval_with(interval_with(orbit->unproved, march->now.t), trial->end.t);
    march->latest = fabs(trial->end.t - march->now.t);
    march->now.t = trial->end.t;
    for (size_t i = 0; i < orbit->count; i++) {
        ARRAY_PUSH(march->pool, orbit->quintics, trial->quintics[i]);
        if (march->depths[i])
            quintic_scale(&ARRAY_LAST(orbit->quintics), -march->depths[i]);
        if (greater(fabs(march->now.y[i]), fabs(trial->end.y[i])) < SMALLEST_UNKNOWN)
            ARRAY_LAST(orbit->quintics) = (Quintic){0};
        if (fabs(march->now.y[i] - march->slid_to[i]) > OUTGROWN * march->residues[i])
            march->residues[i] = 0;
        ARRAY_LAST(orbit->quintics).error +=
            trial->slips[i] + march->residues[i] + SMALLEST_UNKNOWN +
            march->grade.error * (BLUR[0] * fabs(trial->end.y[i]) +
                                  BLUR[1] * fabs(trial->quintics[i].rise[QUINTIC]));
        /* One that had stalled before does not come to rest by a jump of the equations. */
        if (straight && trial->end.slopes[i] == 0 &&
            (isnan(march->lost[i]) || trial->end.y[i] != march->now.y[i]))
            march->lost[i] = -INFINITY;
        march->now.y[i] = trial->end.y[i];
        march->now.carry[i] = trial->end.carry[i];
        march->now.slopes[i] = trial->end.slopes[i];
        march->peaks[i] = greater(fabs(trial->end.y[i]), march->peaks[i]);
    }
    march->smooth = straight ? 0 : march->smooth + 1;
}

void march_leave_stiffness(March *march) {
    if (march->stiff)
        equations_at(march->equations, &march->now);
    march->stiff = false;
    march->smooth = 0;
}
