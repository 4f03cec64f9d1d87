#include "ode/crossing.h"

#include "math/solve.h"
#include "ode/sliding.h"

enum {
    CROWD = 12,        /* jumps within one short step, after which they count as endless */
    SLIDING_SIZES = 8, /* each a quarter of the one before */
};

/* As shares of the span: the longest crossing, and a short step. */
static const double POINTLIKE = 1e-12, SHORT = 1e-4;

/* A slope has no bound if it grows so much, twice over, as the end comes NEARER times nearer. */
static const double UNBOUNDED = 1.5, NEARER = 1000;

/* A solution that should meet 0/0 misses it by the root of its error; by at most so many times. */
static const double NEAR_MISS = 10;

bool crossing_slide(March *march) {
    Banks banks;
    double longest = march->span / march->grade.blind_steps, step = longest;
    size_t before = march->orbit->legs.count;
    double reach = greater(16 * march->latest, 100 * POINTLIKE * march->span);
    if (march->stiff ||
        !sliding_begin(march->equations, &march->now, march_time_after(march, reach), &banks))
        return false;
    for (int size = 0; size < SLIDING_SIZES && march->now.t != march->end &&
                       march->orbit->legs.count < march_most_steps(march->orbit->count);) {
        double to = march_time_after(march, ldexp(step, -2 * size));
        if (to != march->now.t &&
            sliding_step(march->equations, &march->now, to, &banks, &march->trial)) {
            march_accept(march, true);
            for (size_t i = 0; i < march->orbit->count; i++) {
                march->residues[i] = greater(march->trial.quintics[i].error, march->residues[i]);
                march->slid_to[i] = march->now.y[i];
            }
            size -= size > 0;
        } else {
            size++;
        }
    }
    if (march->orbit->legs.count == before)
        return false;
    march->orbit->slides =
        interval_hull(march->orbit->slides,
                      interval_between(march->orbit->legs.items[before].from, march->now.t));
    march->alarms = 0;
    march->wish = MARCH_TINY * march->span;
    return true;
}

/* After each jump. */
static void mind_crowd(March *march) {
    if (!(fabs(march->now.t - march->crowd_since) < SHORT * march->span)) {
        march->crowd_since = march->now.t;
        march->crowd = 0;
    }
    if (++march->crowd % CROWD != 0)
        return;
    double step = march->span / march->grade.blind_steps;
    while (
        march->now.t != march->end && march_time_after(march, step) != march->now.t &&
        sliding_rattle(march->equations, &march->now, march_time_after(march, step), &march->trial))
        march_accept(march, true);
}

/* NaN before the start. */
static double slope_back(const March *march, size_t unknown, double distance) {
    const Orbit *orbit = march->orbit;
    const Leg *legs = orbit->legs.items;
    if (!orbit->legs.count || fabs(march->now.t - legs->from) < distance)
        return NAN;
    size_t low = 0, high = orbit->legs.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(fabs(march->now.t - legs[middle].from) >= distance ? &low : &high) = middle;
    }
    double step = fabs(legs[low].to - legs[low].from), slope = 0;
    quintic_rise(orbit->quintics.items + low * orbit->count + unknown,
                 clamp((fabs(march->now.t - legs[low].from) - distance) / step, 0, 1), &slope);
    return fabs(slope) / step;
}

/* An unknown's digits may run out before those of the time, so several scales are looked at. */
static size_t find_runaway(const March *march) {
    double scale = march_least_step(march);
    do {
        for (size_t i = 0; i < march->equations->count; i++) {
            double near = slope_back(march, i, NEARER * scale);
            if (fabs(march->now.slopes[i]) > UNBOUNDED * near &&
                near > UNBOUNDED * slope_back(march, i, NEARER * NEARER * scale) &&
                slope_back(march, i, NEARER * scale / 30) > sqrt(UNBOUNDED) * near &&
                near > sqrt(UNBOUNDED) * slope_back(march, i, 30 * NEARER * scale))
                return i + 1;
        }
        scale *= NEARER;
    } while (scale < POINTLIKE * march->span);
    return 0;
}

/* An unknown that would pass a round value, and turn back or be undefined there, comes to rest on
 * it if its slope there is zero: the level in a tank that runs dry. */
static bool come_to_rest(March *march, bool defined) {
    TrialStep *trial = &march->trial;
    for (size_t i = 0; i < march->equations->count; i++) {
        if (defined && trial->end.slopes[i] * march->now.slopes[i] >= 0)
            continue;
        Phase rest = trial->end;
        Interval passed = interval_between(march->now.y[i], rest.y[i]);
        if (!isfinite(interval_width(passed)))
            return false;
        rest.y[i] = solve_plainest(passed.low, passed.high);
        rest.carry[i] = 0;
        if (equations_at(march->equations, &rest) && rest.slopes[i] == 0) {
            trial->end = rest;
            trial->quintics[i] = quintic_line(march->now.y[i], rest.y[i] - march->now.y[i]);
            return true;
        }
    }
    return defined;
}

static bool has_jumped(const March *march) {
    for (size_t i = 0; i < march->equations->count; i++)
        if (fabs(march->trial.end.slopes[i] - march->now.slopes[i]) >
            1e-6 * fabs(march->now.slopes[i]))
            return true;
    return false;
}

/* Whether the equations have a pole in time here, as y / x has at 0. A solution may stay finite,
 * but nothing says which one goes on beyond. */
static bool is_at_pole(March *march) {
    Phase earlier = march->now;
    double distance = NEARER * march_least_step(march), rates[2];
    earlier.t -= march->way * distance;
    for (int i = 0; i < 2; i++) {
        equations_jacobian(march->equations, i ? &earlier : &march->now, march->peaks,
                           march->jacobian);
        rates[i] = jacobian_rate(march->jacobian, march->equations->count);
        if (!(rates[i] * distance > (i ? 0.01 : 0.1)))
            return false;
    }
    return rates[0] > 10 * rates[1];
}

bool crossing_take(March *march) {
    march_leave_stiffness(march);
    if (is_at_pole(march))
        return false;
    march->runaway = find_runaway(march);
    if (march->runaway)
        return false;
    double step =
        greater(2 * march_least_step(march), lesser(2 * march->crossing, POINTLIKE * march->span));
    for (int tries = 0; tries < 2; tries++) { /* the first may land in a hole of one point */
        trial_straight(march->equations->count, &march->now, march_time_after(march, step),
                       march->now.slopes, &march->trial);
        if (come_to_rest(march, equations_at(march->equations, &march->trial.end))) {
            bool jumped = has_jumped(march);
            march->alarms = jumped ? 0 : march->alarms;
            march_accept(march, true);
            march->crossing = step;
            march->wish = greater(march->wish, 4 * step);
            if (jumped) {
                crossing_slide(march);
                mind_crowd(march);
            }
            return true;
        }
        step *= 3;
    }
    return false;
}

/* With the unknown moved by `aside`, and the time and the others by `later` along their way. */
static double slope_near(const March *march, const Phase *phase, size_t unknown, double aside,
                         double later) {
    Phase near = {.t = phase->t + later};
    for (size_t i = 0; i < march->equations->count; i++)
        near.y[i] = phase->y[i] + (i == unknown ? aside : later * phase->slopes[i]);
    return equations_at(march->equations, &near) ? near.slopes[unknown] : NAN;
}

/* Beside a pole in the unknown, its slope fades both ways, and has the other sign on one side.
 * Unlike at an upright end, it changes its sign as all else moves on, too. */
static bool is_at_fork(const March *march, const Phase *before, size_t unknown) {
    double miss = NEAR_MISS * sqrt(march->grade.error), reach = miss * march->peaks[unknown],
           beside[2], around[2];
    for (int side = 0; side < 2; side++) {
        double last = before->slopes[unknown], sign = side ? 1 : -1;
        for (int far = 0; far < 2; far++) {
            beside[side] = slope_near(march, before, unknown, sign * reach * (far ? 8 : 1), 0);
            if (!(fabs(beside[side]) < fabs(last) / 1.5))
                return false;
            last = beside[side];
        }
        around[side] = slope_near(march, before, unknown, reach, sign * 8 * miss * march->span);
    }
    return beside[0] / beside[1] < 0 && around[0] / around[1] < 0;
}

bool crossing_has_bounced(const March *march, const Phase *before) {
    for (size_t i = 0; i < march->equations->count; i++)
        if (before->slopes[i] != 0 && march->now.slopes[i] / before->slopes[i] <= 0 &&
            is_at_fork(march, before, i))
            return true;
    return false;
}

/* Just beside that pole, the slope is no steeper than usual. */
bool crossing_ends_at_fork(const March *march) {
    if (!march->runaway)
        return false;
    size_t unknown = march->runaway - 1;
    double miss = NEAR_MISS * sqrt(march->grade.error), peak = march->peaks[unknown];
    return fabs(slope_near(march, &march->now, unknown, miss * peak, 0)) * march->span <
               peak / sqrt(miss) &&
           is_at_fork(march, &march->now, unknown);
}

bool crossing_is_driven(const March *march) {
    size_t unknown = march->runaway - 1;
    Phase earlier = march->now;
    earlier.t -= march->way * NEARER * march_least_step(march);
    return !equations_at(march->equations, &earlier) ||
           fabs(march->now.slopes[unknown]) > UNBOUNDED * fabs(earlier.slopes[unknown]);
}
