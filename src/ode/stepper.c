/* GSL sees the time and the unknowns as counted from the start of the step, so that what it adds up
 * is not rounded to the digits of their values. */
#include "ode/stepper.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <pthread.h>

/* At this share of the step, the error in the slope of Hermite's quintic is so many times its
 * largest error in value. */
static const double DEFECT_PLACE = 0.1, DEFECT_GAIN = 7;

struct Stepper {
    Pool *pool;
    const Equations *equations;
    gsl_odeiv2_step *steps[2]; /* explicit, implicit; made when first needed */

    /* Of the current step: */
    const Phase *from;
    const double *jacobian;
    double units[MOST_UNKNOWNS];
};

static int shifted_slopes(double time, const double *shifts, double *slopes, void *context) {
    const Stepper *stepper = context;
    const Equations *equations = stepper->equations;
    const Phase *from = stepper->from;
    double point[MOST_UNKNOWNS + 1];
    point[0] = from->t + time;
    for (size_t i = 0; i < equations->count; i++) {
        point[i + 1] = from->y[i] + (from->carry[i] + shifts[i] * stepper->units[i]);
        if (!isfinite(point[i + 1]))
            return GSL_EBADFUNC;
    }
    if (!equations->slopes(equations->context, point, slopes))
        return GSL_EBADFUNC;
    for (size_t i = 0; i < equations->count; i++)
        slopes[i] /= stepper->units[i];
    return GSL_SUCCESS;
}

static int shifted_jacobian(double time, const double *shifts, double *by_unknowns, double *by_time,
                            void *context) {
    const Stepper *stepper = context;
    size_t count = stepper->equations->count;
    (void)time; /* it is asked for at the start alone */
    (void)shifts;
    for (size_t i = 0; i < count; i++) {
        const double *row = stepper->jacobian + i * (count + 1);
        by_time[i] = row[0] / stepper->units[i];
        for (size_t k = 0; k < count; k++)
            by_unknowns[i * count + k] = row[k + 1] * stepper->units[k] / stepper->units[i];
    }
    return GSL_SUCCESS;
}

static void silence_gsl(void) {
    gsl_set_error_handler_off(); /* it would abort */
}

static void free_steps(void *context) {
    Stepper *stepper = context;
    for (int i = 0; i < 2; i++) {
        if (stepper->steps[i])
            gsl_odeiv2_step_free(stepper->steps[i]);
        stepper->steps[i] = NULL;
    }
}

Stepper *stepper_open(Pool *pool, const Equations *equations) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, silence_gsl);
    Stepper *stepper = POOL_NEW(pool, Stepper, 1);
    stepper->pool = pool;
    stepper->equations = equations;
    pool_defer(pool, free_steps, stepper);
    return stepper;
}

void stepper_close(Stepper *stepper) {
    free_steps(stepper);
}

static bool apply(Stepper *stepper, bool implicit, double time, double step, double *shifts,
                  double *errors, const double *slopes, double *slopes_after) {
    gsl_odeiv2_system system = {shifted_slopes, shifted_jacobian, stepper->equations->count,
                                stepper};
    gsl_odeiv2_step **own = stepper->steps + implicit;
    if (!*own)
        *own = gsl_odeiv2_step_alloc(implicit ? gsl_odeiv2_step_bsimp : gsl_odeiv2_step_rk8pd,
                                     system.dimension);
    if (!*own)
        pool_fail(stepper->pool);
    return gsl_odeiv2_step_apply(*own, time, step, shifts, errors, slopes, slopes_after, &system) ==
           GSL_SUCCESS;
}

static void move(const Phase *from, size_t i, double rise, Phase *end) {
    double shift = from->carry[i] + rise;
    end->y[i] = from->y[i] + shift;
    end->carry[i] = shift - (end->y[i] - from->y[i]);
}

/* From 0 through `middle` to `end`, with these slopes at the three. */
static Quintic hermite(double base, double middle, double end, const double slopes[3]) {
    double second = slopes[0] / 5, fifth = end - slopes[2] / 5;
    double sum = (32 * middle - 5 * (second + fifth) - end) / 10,
           difference = (16 * slopes[1] / 5 - 3 * (fifth - second) - end) / 2;
    return (Quintic){
        base, {0, second, (sum - difference) / 2, (sum + difference) / 2, fifth, end}, 0};
}

bool stepper_explicit(Stepper *stepper, const Phase *from, double to, Trial *trial) {
    size_t count = stepper->equations->count;
    double step = to - from->t, shifts[MOST_UNKNOWNS], middle[MOST_UNKNOWNS], errors[MOST_UNKNOWNS],
           slopes[MOST_UNKNOWNS], drawn[MOST_UNKNOWNS];
    stepper->from = from;
    for (size_t i = 0; i < count; i++) {
        stepper->units[i] = 1;
        middle[i] = 0;
    }
    if (!apply(stepper, false, 0, step / 2, middle, errors, from->slopes, slopes))
        return false;
    for (size_t i = 0; i < count; i++)
        shifts[i] = middle[i];
    if (!apply(stepper, false, step / 2, step / 2, shifts, trial->slips, slopes, trial->end.slopes))
        return false;
    trial->end.t = to;
    for (size_t i = 0; i < count; i++) {
        move(from, i, shifts[i], &trial->end);
        trial->slips[i] = fabs(trial->slips[i]) + fabs(errors[i]);
        trial->quintics[i] = hermite(
            from->y[i], middle[i], shifts[i],
            (double[]){step * from->slopes[i], step * slopes[i], step * trial->end.slopes[i]});
        shifts[i] = quintic_rise(trial->quintics + i, DEFECT_PLACE, drawn + i);
    }
    if (shifted_slopes(DEFECT_PLACE * step, shifts, slopes, stepper) != GSL_SUCCESS)
        return false;
    for (size_t i = 0; i < count; i++)
        trial->quintics[i].error = fabs(drawn[i] - step * slopes[i]) / DEFECT_GAIN;
    return true;
}

/* By Newton's divided differences, of which the last gives the error. */
static Quintic through_past(const Orbit *past, size_t unknown, const Phase *from, double step,
                            double rise) {
    double places[QUINTIC + 2] = {0, 1}, values[QUINTIC + 2] = {0, rise};
    for (size_t k = 2; k < QUINTIC + 2; k++) {
        size_t leg = past->legs.count + 1 - k;
        places[k] = (past->legs.items[leg].from - from->t) / step;
        values[k] = (k > 2 ? values[k - 1] : 0) -
                    past->quintics.items[leg * past->count + unknown].rise[QUINTIC];
    }
    for (int order = 1; order < QUINTIC + 2; order++)
        for (int k = QUINTIC + 1; k >= order; k--)
            values[k] = (values[k] - values[k - 1]) / (places[k] - places[k - order]);
    double powers[QUINTIC] = {values[QUINTIC]}, error = values[QUINTIC + 1];
    for (int k = QUINTIC - 1; k > 0; k--)
        for (int i = QUINTIC - 1; i >= 0; i--)
            powers[i] = (i ? powers[i - 1] : values[k]) - places[k] * powers[i];
    for (int k = 0; k <= QUINTIC; k++)
        error *= 0.6 - places[k]; /* about where their product peaks */
    Quintic quintic = quintic_of_powers(from->y[unknown], powers);
    quintic.rise[QUINTIC] = rise;
    quintic.error = fabs(error);
    return quintic;
}

bool stepper_implicit(Stepper *stepper, const Orbit *past, const Phase *from, double to,
                      const double *jacobian, const double *sizes, Trial *trial) {
    size_t count = stepper->equations->count;
    double step = to - from->t, shifts[MOST_UNKNOWNS];
    stepper->from = from;
    stepper->jacobian = jacobian;
    for (size_t i = 0; i < count; i++) { /* GSL refuses a step that moves by 100 units */
        stepper->units[i] = isnormal(sizes[i]) ? ldexp(1, ilogb(sizes[i])) : 1;
        shifts[i] = 0;
    }
    if (!apply(stepper, true, 0, step, shifts, trial->slips, NULL, NULL))
        return false;
    trial->end.t = to;
    for (size_t i = 0; i < count; i++) {
        double rise = shifts[i] * stepper->units[i];
        if (!isfinite(rise))
            return false;
        move(from, i, rise, &trial->end);
        trial->slips[i] = fabs(trial->slips[i]) * stepper->units[i];
        trial->quintics[i] = through_past(past, i, from, step, rise);
        trial->end.slopes[i] = QUINTIC * (rise - trial->quintics[i].rise[QUINTIC - 1]) / step;
    }
    return true;
}

void trial_straight(size_t count, const Phase *from, double to, const double *slopes,
                    Trial *trial) {
    trial->end.t = to;
    for (size_t i = 0; i < count; i++) {
        double rise = (to - from->t) * slopes[i];
        move(from, i, rise, &trial->end);
        trial->slips[i] = 0;
        trial->quintics[i] = quintic_line(from->y[i], rise);
    }
}
