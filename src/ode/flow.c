/* Chooses the length and the method of each step. Trouble ahead is closed in on until floats
 * resolve no more. */
#include "ode/flow.h"

#include <string.h>

#include "base/deadline.h"
#include "ode/crossing.h"
#include "ode/depths.h"
#include "ode/stalls.h"
#include "ode/trial.h"

enum {
    LOOKS_A_STEP = 12,   /* for trouble ahead, on average */
    TRIES_A_STEP = 4,    /* on average */
    NARROWINGS = 7,      /* of the way to trouble, which each step then shortens 16 times */
    MOST_ALARMS = 400,   /* in a row without a jump, after which enclosures count as loose */
    BLIND_STEPS = 200,   /* that are then taken without them */
    FIRST_PATIENCE = 12, /* explicit steps between looks for stiffness */
    MOST_PATIENCE = 800,
    PROBATION = 24,    /* implicit steps in which they may grow to be worth their price */
    SLIDING_LOOK = 32, /* tiny steps between looks for a jump that holds the solution */
};

static const Grade GRADES[FLOW_GRADES] = {{1e-9, 7, 430, 1e-2, true},
                                          {1e-11, 11, 1010, 1e-3, true},
                                          {1e-13, 17, 2900, 1e-8, true},
                                          {1e-14, 23, 7900, 0, false}};

/* Beyond this, sums soon overflow. */
static const double LARGEST = 1e302;

/* A front is over within so many least steps, and its slope is then as many times smaller. */
static const double FRONT = 1000;

/* A step times the fastest rate. Accuracy alone keeps an explicit one below the first. An implicit
 * one costs more, so it must exceed the second. */
static const double STIFF = 0.7, WORTHWHILE = 3;

static bool is_calm_ahead(March *march, double step) {
    march->looks++;
    trial_straight(march->equations->count, &march->now, march_time_after(march, step),
                   march->now.slopes, &march->trial);
    return trial_is_calm(march);
}

/* As much of the step as stops a little short of trouble, judging by the tangent; or 0. */
static double calm_part(March *march, double step) {
    double known = 2 * march->way * (march->trouble - march->now.t);
    if (known > 0 && known < step && !is_calm_ahead(march, known))
        step = known;
    else
        march->wary = !is_calm_ahead(march, step);
    if (!march->wary)
        return step;
    Interval edge = {step, step};
    do {
        edge = (Interval){edge.low / 8, edge.low};
        if (edge.high < march_least_step(march))
            return 0;
    } while (!is_calm_ahead(march, edge.low));
    for (int i = 0; i < NARROWINGS; i++) {
        double middle = (edge.low + edge.high) / 2;
        *(is_calm_ahead(march, middle) ? &edge.low : &edge.high) = middle;
    }
    march->trouble = march->now.t + march->way * edge.high;
    return 0.98 * edge.low;
}

static void choose_method(March *march) {
    if (!march->stiff && march->smooth % march->patience != 0)
        return;
    equations_jacobian(march->equations, &march->now, march->peaks, march->jacobian);
    march->rate = jacobian_rate(march->jacobian, march->equations->count);
    double stiffness = march->latest * march->rate;
    if (!march->stiff) {
        march->stiff = stiffness > STIFF &&
                       fabs(march->end - march->now.t) > WORTHWHILE * PROBATION * march->latest;
        march->smooth = march->stiff ? 0 : march->smooth;
        march->wish = march->stiff ? march->latest : march->wish;
    } else if (stiffness < WORTHWHILE && march->smooth >= PROBATION) {
        march->patience = march->smooth > PROBATION         ? FIRST_PATIENCE
                          : march->patience < MOST_PATIENCE ? 2 * march->patience
                                                            : march->patience;
        march_leave_stiffness(march);
    }
}

static bool step_implicit(March *march, double to) {
    const Orbit *orbit = march->orbit;
    RadauHints hints = {
        .jacobian = march->jacobian, .rate = march->rate, .error = march->grade.error};
    if (march->smooth && !march->returning) {
        hints.before = ARRAY_END(orbit->quintics) - orbit->count;
        hints.length_before = march->way * march->latest;
    }
    if (!march->radau)
        march->radau = radau_open(march->pool, march->equations);
    return radau_step(march->radau, &march->now, to, hints, &march->trial);
}

/* Takes the step, or wishes for a shorter one. */
static void try_step(March *march, double step) {
    double to = march_time_after(march, step);
    bool defined = march->stiff ? step_implicit(march, to)
                                : stepper_explicit(march->stepper, &march->now, to, &march->trial);
    double taken = fabs(to - march->now.t);
    if (!defined || !trial_is_calm(march)) {
        march->wary = true;
        march->wish = lesser(step, taken) / (defined ? 2 : 4);
        return;
    }
    double excess = trial_excess(march),
           factor = clamp(0.85 / cbrt(sqrt(excess)), 0.2, march->stiff ? 3 : 5);
    bool hindered = excess <= 1 && !march->stiff && factor >= 1;
    march->wish = greater(lesser(step, taken) * factor, hindered ? march->wish : 0);
    if (excess > 1)
        return;
    march_accept(march, false);
    march->crossing = 0;
    stalls_watch(march);
    depths_adjust(march);
    choose_method(march);
    stalls_rest(march);
}

static bool is_huge(const March *march) {
    for (size_t i = 0; i < march->equations->count; i++)
        if (fabs(march->now.y[i]) > LARGEST || fabs(march->now.slopes[i]) > LARGEST)
            return true;
    return false;
}

/* The next step, shortened for trouble ahead. */
static double plan_step(March *march) {
    double steps = march_is_blind(march) ? march->grade.blind_steps : march->grade.steps;
    march->wish = lesser(march->wish, march->span / steps);
    double step = march->wish;
    bool alarmed = march->wary;
    if (march->wary)
        step = calm_part(march, step);
    march->alarms = alarmed ? march->alarms + 1 : march->alarms - (march->alarms > 0);
    if (march->alarms > MOST_ALARMS) {
        march->blind_until = march->orbit->legs.count + BLIND_STEPS;
        march->alarms = MOST_ALARMS - MOST_ALARMS / 10;
    }
    return step;
}

/* If so, the rest of the orbit repeats its last stretch. */
static bool comes_round(March *march) {
    Orbit *orbit = march->orbit;
    if (!march->equations->autonomous || !march->grade.repeats || march->returning)
        return false;
    double period = laps_period(&march->laps, orbit, &march->now, march->end,
                                2 * INTERPOLATION * march->grade.error);
    for (size_t i = 0; i < orbit->count; i++) /* what rounding has taken may yet grow */
        period = isfinite(march->lost[i]) && march->growth[i] > 0 ? 0 : period;
    if (period == 0)
        return false;
    orbit->periods[march->way > 0] = period;
    march->now.t = march->end;
    if (!interval_is_empty(orbit->unproved))
        orbit->unproved = interval_with(orbit->unproved, march->end);
    return true;
}

static Ending march_on(March *march) {
    size_t most = march_most_steps(march->equations->count);
    for (size_t tries = 1; march->now.t != march->end; tries++) {
        if (march->orbit->legs.count >= most || tries > TRIES_A_STEP * most ||
            march->looks > LOOKS_A_STEP * most)
            return ENDING_SPENT;
        if (is_huge(march))
            return ENDING_OVERFLOW;
        if (tries % SLIDING_LOOK == 0 && march->latest < MARCH_TINY * march->span &&
            crossing_slide(march))
            continue;
        deadline_tick(march->pool);
        size_t legs = march->orbit->legs.count;
        Phase before = march->now;
        double step = plan_step(march);
        if (step >= march_least_step(march))
            try_step(march, step);
        else if (!crossing_take(march))
            return crossing_ends_at_fork(march) ? ENDING_FORKED : ENDING_SINGULAR;
        if (crossing_has_bounced(march, &before))
            return ENDING_FORKED;
        if (march->orbit->legs.count > legs && comes_round(march))
            break;
    }
    return ENDING_REACHED;
}

static void reverse(Orbit *orbit) {
    for (size_t low = 0, high = orbit->legs.count; low + 1 < high--; low++) {
        Leg leg = orbit->legs.items[low];
        orbit->legs.items[low] = orbit->legs.items[high];
        orbit->legs.items[high] = leg;
        Quintic *a = orbit->quintics.items + low * orbit->count,
                *b = orbit->quintics.items + high * orbit->count;
        for (size_t i = 0; i < orbit->count; i++) {
            Quintic quintic = a[i];
            a[i] = b[i];
            b[i] = quintic;
        }
    }
}

/* To the low or the high end of the span. `march` is left as it ends. */
static Orbit run(Pool *pool, const OdeProblem *problem, Interval span, int grade, bool forward,
                 UnknownSet returning, March *march) {
    size_t count = problem->equations.count;
    Orbit orbit = {
        .count = count, .unproved = INTERVAL_NONE, .slides = INTERVAL_NONE, .sound = INTERVAL_ALL};
    *march = (March){.pool = pool,
                     .problem = problem,
                     .equations = &problem->equations,
                     .stepper = stepper_open(pool, &problem->equations),
                     .orbit = &orbit,
                     .grade = GRADES[grade],
                     .way = forward ? 1 : -1,
                     .end = forward ? span.high : span.low,
                     .span = interval_width(span),
                     .now = problem->start,
                     .wish = interval_width(span) / GRADES[grade].blind_steps,
                     .unsupported = !problem->equations.enclose,
                     .crowd_since = NAN,
                     .returning = returning,
                     .patience = FIRST_PATIENCE,
                     .jacobian = POOL_NEW(pool, double, count *count)};
    for (size_t i = 0; i < count; i++) {
        march->peaks[i] = fabs(problem->start.y[i]);
        march->lost[i] = -INFINITY;
    }
    orbit.endings[forward] = march_on(march);
    orbit.span = interval_between(problem->start.t, march->now.t);
    stepper_close(march->stepper);
    pool_release(pool, march->jacobian);
    pool_release(pool, march->radau);
    march->orbit = NULL;
    return orbit;
}

static bool frozen_slopes(void *context, const double *point, double *slopes) {
    const March *march = context;
    double frozen[MOST_UNKNOWNS + 1] = {march->now.t};
    memcpy(frozen + 1, point + 1, march->equations->count * sizeof *point);
    return march->equations->slopes(march->equations->context, frozen, slopes);
}

static Enclosure frozen_enclose(void *context, const Jet *point, Jet *slopes) {
    const March *march = context;
    Jet frozen[MOST_UNKNOWNS + 1];
    frozen[0] = jet_constant(march->now.t);
    memcpy(frozen + 1, point + 1, march->equations->count * sizeof *point);
    return march->equations->enclose(march->equations->context, frozen, slopes);
}

/* Whether the slope that seemed to have no bound calms down again, with the time held and a finer
 * clock started. */
static bool is_front(March *march) {
    size_t unknown = march->runaway - 1;
    if (crossing_is_driven(march))
        return false;
    OdeProblem frozen = {{march->equations->count, frozen_slopes,
                          march->unsupported ? NULL : frozen_enclose, march, march->equations->uses,
                          false},
                         march->now,
                         {0}};
    frozen.start.t = 0;
    March after;
    Orbit orbit =
        run(march->pool, &frozen, interval_between(0, march->way * FRONT * march_least_step(march)),
            0, march->way > 0, 0, &after);
    orbit_release(march->pool, &orbit);
    return orbit.endings[march->way > 0] == ENDING_REACHED &&
           fabs(after.now.slopes[unknown]) < fabs(march->now.slopes[unknown]) / FRONT;
}

/* How far the unknown has moved in the last legs, which take about so long. */
static double last_rise(const Orbit *orbit, size_t unknown, double duration) {
    double rise = 0, end = ARRAY_LAST(orbit->legs).to;
    for (size_t i = orbit->legs.count; i-- && fabs(end - orbit->legs.items[i].to) < duration;)
        rise += orbit->quintics.items[i * orbit->count + unknown].rise[QUINTIC];
    return fabs(rise);
}

/* A solution stops a few floats before it is upright, and so visibly short of its last value. What
 * is left counts as an error, so that a root there is found. A blow-up has no last value. */
static bool blur_upright_end(Orbit *orbit, size_t unknown, double least_step) {
    double near = last_rise(orbit, unknown, FRONT * least_step);
    if (!(last_rise(orbit, unknown, FRONT * FRONT * least_step) > 3 * near))
        return false;
    orbit->quintics.items[(orbit->legs.count - 1) * orbit->count + unknown].error += near;
    return true;
}

static double trusted_width(const Orbit *orbit) {
    return interval_width(interval_meet(orbit->span, orbit->sound));
}

static Orbit solve_one_way(Pool *pool, const OdeProblem *problem, Interval span, int grade,
                           bool forward) {
    March march;
    Orbit orbit = run(pool, problem, span, grade, forward, 0, &march);
    /* Each try may show more unknowns that come back. To follow all that underflow would cost five
     * steps for each factor of e. */
    while (march.drowned & ~march.returning) {
        March deeper;
        Orbit again =
            run(pool, problem, span, grade, forward, march.drowned | march.returning, &deeper);
        if (trusted_width(&again) <= trusted_width(&orbit)) {
            orbit_release(pool, &again);
            break;
        }
        orbit_release(pool, &orbit);
        orbit = again;
        march = deeper;
    }
    if (grade && march.runaway && is_front(&march))
        orbit.endings[forward] = ENDING_ABRUPT;
    orbit.upright[forward] = march.runaway && orbit.endings[forward] == ENDING_SINGULAR &&
                             blur_upright_end(&orbit, march.runaway - 1, march_least_step(&march));
    return orbit;
}

Orbit flow_solve(Pool *pool, const OdeProblem *problem, Interval span, int grade) {
    span = interval_with(span, problem->start.t);
    Orbit orbit = solve_one_way(pool, problem, span, grade, false),
          later = solve_one_way(pool, problem, span, grade, true);
    later.endings[0] = orbit.endings[0];
    if (!orbit.legs.count)
        return later;
    reverse(&orbit);
    for (size_t i = 0; i < later.legs.count; i++)
        ARRAY_PUSH(pool, orbit.legs, later.legs.items[i]);
    for (size_t i = 0; i < later.quintics.count; i++)
        ARRAY_PUSH(pool, orbit.quintics, later.quintics.items[i]);
    orbit.span.high = later.span.high;
    orbit.sound.high = later.sound.high;
    orbit.endings[1] = later.endings[1];
    orbit.periods[1] = later.periods[1];
    orbit.upright[1] = later.upright[1];
    orbit.unproved = interval_hull(orbit.unproved, later.unproved);
    orbit.slides = interval_hull(orbit.slides, later.slides);
    orbit_release(pool, &later);
    return orbit;
}
