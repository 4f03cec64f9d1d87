/* GSL sees the time and the unknowns as counted from the start of the step, so that what it adds up
 * is not rounded to the digits of their values. */
#include "ode/stepper.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

#include "base/deadline.h"
#include "base/gsl.h"

/* At this share of the step, the error in the slope of Hermite's quintic is so many times its
 * largest error in value. */
static const double DEFECT_PLACE = 0.1, DEFECT_GAIN = 7;

struct Stepper {
    Pool *pool;
    const Equations *equations;
    gsl_odeiv2_step *step; /* made when first needed */
    const Phase *from;     /* of the current step */
};

static int shifted_slopes(double time, const double *shifts, double *slopes, void *context) {
    const Stepper *stepper = context;
    const Equations *equations = stepper->equations;
    const Phase *from = stepper->from;
    double point[MOST_UNKNOWNS + 1];
    point[0] = from->t + time;
    for (size_t i = 0; i < equations->count; i++) {
        point[i + 1] = from->y[i] + (from->carry[i] + shifts[i]);
        if (!isfinite(point[i + 1]))
            return GSL_EBADFUNC;
    }
    return equations->slopes(equations->context, point, slopes) ? GSL_SUCCESS : GSL_EBADFUNC;
}

static void free_step(void *context) {
    Stepper *stepper = context;
    if (stepper->step)
        gsl_odeiv2_step_free(stepper->step);
    stepper->step = NULL;
}

Stepper *stepper_open(Pool *pool, const Equations *equations) {
    gsl_errors_as_status();
    Stepper *stepper = POOL_NEW(pool, Stepper, 1);
    stepper->pool = pool;
    stepper->equations = equations;
    pool_defer(pool, free_step, stepper);
    return stepper;
}

void stepper_close(Stepper *stepper) {
    free_step(stepper);
}

static bool apply(Stepper *stepper, double time, double step, double *shifts, double *errors,
                  const double *slopes, double *slopes_after) {
    gsl_odeiv2_system system = {shifted_slopes, NULL, stepper->equations->count, stepper};
    if (!stepper->step)
        stepper->step = gsl_odeiv2_step_alloc(gsl_odeiv2_step_rk8pd, system.dimension);
    if (!stepper->step)
        pool_fail(stepper->pool);
    return gsl_odeiv2_step_apply(stepper->step, time, step, shifts, errors, slopes, slopes_after,
                                 &system) == GSL_SUCCESS;
}

/* From 0 through `middle` to `end`, with these slopes at the three. */
static Quintic hermite(double base, double middle, double end, const double slopes[3]) {
    double second = slopes[0] / 5, fifth = end - slopes[2] / 5;
    double sum = (32 * middle - 5 * (second + fifth) - end) / 10,
           difference = (16 * slopes[1] / 5 - 3 * (fifth - second) - end) / 2;
    return (Quintic){
        base, {0, second, (sum - difference) / 2, (sum + difference) / 2, fifth, end}, 0};
}

bool stepper_explicit(Stepper *stepper, const Phase *from, double to, TrialStep *trial) {
    size_t count = stepper->equations->count;
    double step = to - from->t, shifts[MOST_UNKNOWNS], middle[MOST_UNKNOWNS], errors[MOST_UNKNOWNS],
           slopes[MOST_UNKNOWNS], drawn[MOST_UNKNOWNS];
    deadline_tick(stepper->pool);
    stepper->from = from;
    for (size_t i = 0; i < count; i++)
        middle[i] = 0;
    if (!apply(stepper, 0, step / 2, middle, errors, from->slopes, slopes))
        return false;
    for (size_t i = 0; i < count; i++)
        shifts[i] = middle[i];
    if (!apply(stepper, step / 2, step / 2, shifts, trial->slips, slopes, trial->end.slopes))
        return false;
    trial->end.t = to;
    for (size_t i = 0; i < count; i++) {
        phase_move(from, i, shifts[i], &trial->end);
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

void trial_straight(size_t count, const Phase *from, double to, const double *slopes,
                    TrialStep *trial) {
    trial->end.t = to;
    for (size_t i = 0; i < count; i++) {
        double rise = (to - from->t) * slopes[i];
        phase_move(from, i, rise, &trial->end);
        trial->slips[i] = 0;
        trial->quintics[i] = quintic_line(from->y[i], rise);
    }
}
