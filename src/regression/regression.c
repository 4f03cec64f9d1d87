#include "regression/regression.h"

#include <float.h>
#include <gsl/gsl_blas.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <gsl/gsl_statistics_double.h>
#include <pthread.h>
#include <string.h>

#include "math/point.h"

enum {
    MOST_ITERATIONS = 2000, /* of one attempt */
    MOST_STEP_TRIALS = 12,
    MOST_POLISHES = 8,
    LINEAR_STEPS = 4, /* the later ones mend the rounding of the first */
    FEW_ROWS = 2000,  /* up to here every attempt is made, since they may end in different minima */
    MOST_VALUES = 20000000 /* of the model, after which an attempt is given up: a few seconds */
};

/* A central difference is good to 1e-9 if it bends by less than this share of itself, and rounding
 * is less than that share of it. */
static const double MOST_BEND = 1e-4, MOST_ROUNDING = 1e-10;

/* With columns of length 1, a direction that changes the model by less than this is lost in the
 * error of the differences. A parameter with more than that share in it is not determined. */
static const double LEAST_SINGULAR = 3e-8, LEAST_SHARE = 1e-3;

/* At a minimum, the part of the residuals that a step could remove is below this share of them
 * (Bates and Watts's relative offset, 1981), or below that share of the measured values. */
static const double MOST_OFFSET = 1e-5, EXACT = 1e-13;

/* The derivatives of a linear model are exact but for rounding, so it can be told much finer. A
 * parameter of that size leaves nothing of the model's other terms. */
static const double LEAST_LINEAR_SINGULAR = 1e-14, SWAMPING = 0x1p100;

/* Of the measured values' variation, a change of the model by this share is not seen. */
static const double UNSEEN = 1e-3;

/* Stands for the residuals where the model is undefined, so that the step is taken back. */
static const double WALL = 1e150;

typedef struct {
    const Model *model;
    size_t n, p;
    double unit;          /* the length of the measured values, in which residuals are counted */
    const double *scales; /* the solver's variables are the parameters divided by these */
    double *steps;        /* of the differences; each is where the next search starts */
    double *point, *middle, *above, *below;
    size_t values; /* of the model so far */
    double unseen; /* that share, in the unit */
    bool given_up;
    bool linear; /* the model is taken to be so */
    gsl_multifit_nlinear_workspace *workspace;
} Fitter;

static double length_of(const double *values, size_t count) {
    gsl_vector_const_view view = gsl_vector_const_view_array(values, count);
    return gsl_blas_dnrm2(&view.vector);
}

/* Whether all the values are finite. */
static bool evaluate(Fitter *fitter, const double *parameters, double *values) {
    fitter->values += fitter->n;
    fitter->given_up =
        fitter->given_up || !fitter->model->evaluate(fitter->model->context, parameters, values);
    bool finite = !fitter->given_up;
    for (size_t i = 0; i < fitter->n && finite; i++) {
        values[i] /= fitter->unit;
        finite = fabs(values[i]) < WALL;
    }
    return finite;
}

/* Returns their length; infinite where the model is undefined. */
static double residuals_at(Fitter *fitter, const double *parameters, double *residuals) {
    if (!evaluate(fitter, parameters, residuals))
        return INFINITY;
    for (size_t i = 0; i < fitter->n; i++)
        residuals[i] -= fitter->model->measured[i] / fitter->unit;
    return length_of(residuals, fitter->n);
}

/* By how much the step of the difference just taken should change; 1 if it is good. */
static double step_factor(const Fitter *fitter) {
    double first = 0, second = 0, rounding = DBL_EPSILON * length_of(fitter->middle, fitter->n);
    for (size_t i = 0; i < fitter->n; i++) {
        double rise = fitter->above[i] - fitter->below[i],
               bend = fitter->above[i] + fitter->below[i] - 2 * fitter->middle[i];
        first += rise * rise;
        second += bend * bend;
    }
    first = sqrt(first) / 2;
    second = sqrt(second);
    if (first == 0)
        return second > 0 ? 1 : 100;
    double bend = second > 100 * rounding ? second / first : 0, noise = rounding / first;
    if (bend > MOST_BEND && bend * bend > 10 * noise)
        return clamp(0.3 * MOST_BEND / bend, 1e-3, 0.3);
    return noise > MOST_ROUNDING && bend < MOST_BEND / 10 ? clamp(3 * noise / MOST_ROUNDING, 3, 10)
                                                          : 1;
}

/* The step follows the model, not the parameter's size: a peak may be narrow and far from zero. At
 * the edge of where the model is defined, the difference is one-sided. */
static void differentiate(Fitter *fitter, size_t k, gsl_matrix *jacobian) {
    double *point = fitter->point, at = point[k], step = fitter->steps[k];
    gsl_vector_view column = gsl_matrix_column(jacobian, k);
    gsl_vector_set_zero(&column.vector);
    for (int trial = 0; trial < MOST_STEP_TRIALS; trial++) {
        step = greater(step, 16 * DBL_EPSILON * fabs(at));
        point[k] = at + step;
        step = point[k] - at;
        bool up = evaluate(fitter, point, fitter->above);
        point[k] = at - step;
        bool down = evaluate(fitter, point, fitter->below);
        point[k] = at;
        for (size_t i = 0; i < fitter->n && (up || down); i++)
            gsl_matrix_set(jacobian, i, k,
                           ((up ? fitter->above : fitter->middle)[i] -
                            (down ? fitter->below : fitter->middle)[i]) /
                               ((up + down) * step));
        double factor = up && down ? step_factor(fitter) : trial < 2 || up == down ? 0.01 : 1;
        if (factor == 1) {
            fitter->steps[k] = step;
            return;
        }
        step *= factor;
    }
}

static void find_terms(Fitter *fitter, gsl_matrix *jacobian) {
    double *point = fitter->point;
    memset(point, 0, fitter->p * sizeof *point);
    bool defined = evaluate(fitter, point, fitter->middle);
    for (size_t k = 0; k < fitter->p && defined; k++) {
        point[k] = SWAMPING;
        defined = evaluate(fitter, point, fitter->above);
        point[k] = 0;
        for (size_t i = 0; i < fitter->n && defined; i++)
            gsl_matrix_set(jacobian, i, k, (fitter->above[i] - fitter->middle[i]) / SWAMPING);
    }
}

/* At fitter->point, by the parameters. */
static void find_jacobian(Fitter *fitter, gsl_matrix *jacobian) {
    gsl_matrix_set_zero(jacobian);
    if (fitter->linear)
        find_terms(fitter, jacobian);
    else if (evaluate(fitter, fitter->point, fitter->middle))
        for (size_t k = 0; k < fitter->p; k++)
            differentiate(fitter, k, jacobian);
}

static void go_to(Fitter *fitter, const gsl_vector *variables) {
    for (size_t k = 0; k < fitter->p; k++)
        fitter->point[k] = gsl_vector_get(variables, k) * fitter->scales[k];
}

static int solver_residuals(const gsl_vector *variables, void *context, gsl_vector *residuals) {
    Fitter *fitter = context;
    go_to(fitter, variables);
    bool defined = isfinite(residuals_at(fitter, fitter->point, fitter->above));
    for (size_t i = 0; i < fitter->n; i++)
        gsl_vector_set(residuals, i, defined ? fitter->above[i] : WALL);
    return GSL_SUCCESS;
}

static int solver_jacobian(const gsl_vector *variables, void *context, gsl_matrix *jacobian) {
    Fitter *fitter = context;
    go_to(fitter, variables);
    find_jacobian(fitter, jacobian);
    for (size_t k = 0; k < fitter->p; k++) {
        gsl_vector_view column = gsl_matrix_column(jacobian, k);
        gsl_vector_scale(&column.vector, fitter->scales[k]);
    }
    return GSL_SUCCESS;
}

static void free_workspace(void *context) {
    Fitter *fitter = context;
    if (fitter->workspace)
        gsl_multifit_nlinear_free(fitter->workspace);
    fitter->workspace = NULL;
}

/* Moré's scaling is quick, but lets a parameter run off where it has little effect. Levenberg's, on
 * parameters in units of their start values, holds it back. */
static gsl_multifit_nlinear_parameters strategy(size_t index) {
    gsl_multifit_nlinear_parameters settings = gsl_multifit_nlinear_default_parameters();
    settings.scale =
        index % 2 ? gsl_multifit_nlinear_scale_levenberg : gsl_multifit_nlinear_scale_more;
    settings.trs = index < 2   ? gsl_multifit_nlinear_trs_lm
                   : index < 4 ? gsl_multifit_nlinear_trs_lmaccel
                               : gsl_multifit_nlinear_trs_dogleg;
    return settings;
}

enum { STRATEGIES = 6 };

/* Moves the parameters downhill for as long as that gains anything. */
static void descend(Pool *pool, Fitter *fitter, size_t index, double *parameters) {
    gsl_multifit_nlinear_parameters settings = strategy(index);
    gsl_multifit_nlinear_fdf problem = {.f = solver_residuals,
                                        .df = solver_jacobian,
                                        .n = fitter->n,
                                        .p = fitter->p,
                                        .params = fitter};
    gsl_multifit_nlinear_workspace *workspace = fitter->workspace =
        gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &settings, fitter->n, fitter->p);
    if (!workspace)
        pool_fail(pool);
    for (size_t k = 0; k < fitter->p; k++)
        parameters[k] /= fitter->scales[k];
    gsl_vector_view variables = gsl_vector_view_array(parameters, fitter->p);
    gsl_multifit_nlinear_init(&variables.vector, &problem, workspace);
    size_t most = fitter->values + MOST_VALUES + 100 * fitter->n;
    for (int i = 0; i < MOST_ITERATIONS && fitter->values < most && !fitter->given_up; i++) {
        int status = gsl_multifit_nlinear_iterate(workspace), reason = 0;
        /* A failed iteration has narrowed the trust region, which the first may well need. */
        if (status == GSL_SUCCESS
                ? gsl_multifit_nlinear_test(1e-10, 0, 0, &reason, workspace) == GSL_SUCCESS
                : i > 0)
            break;
    }
    go_to(fitter, gsl_multifit_nlinear_position(workspace));
    memcpy(parameters, fitter->point, fitter->p * sizeof *parameters);
    free_workspace(fitter);
}

/* The model near one point: its Jacobian, with columns of length 1, as U S V'. */
typedef struct {
    gsl_matrix u, v;
    gsl_vector s, work;
    double *lengths, *residuals, *step;
    double length; /* of the residuals */
    double offset; /* the length of the part that `step`, which is Gauss and Newton's, removes */
} Local;

static Local local_make(Pool *pool, size_t n, size_t p) {
    return (Local){.u = gsl_matrix_view_array(POOL_NEW(pool, double, n *p), n, p).matrix,
                   .v = gsl_matrix_view_array(POOL_NEW(pool, double, p *p), p, p).matrix,
                   .s = gsl_vector_view_array(POOL_NEW(pool, double, p), p).vector,
                   .work = gsl_vector_view_array(POOL_NEW(pool, double, p), p).vector,
                   .lengths = POOL_NEW(pool, double, p),
                   .residuals = POOL_NEW(pool, double, n),
                   .step = POOL_NEW(pool, double, p)};
}

static size_t rank_of(const Fitter *fitter, const Local *local) {
    double least = fitter->linear ? LEAST_LINEAR_SINGULAR : LEAST_SINGULAR;
    size_t rank = 0;
    while (rank < fitter->p && gsl_vector_get(&local->s, rank) > least)
        rank++;
    return rank;
}

static void linearise(Fitter *fitter, const double *parameters, Local *local) {
    local->length = residuals_at(fitter, parameters, local->residuals);
    memcpy(fitter->point, parameters, fitter->p * sizeof *parameters);
    find_jacobian(fitter, &local->u);
    for (size_t k = 0; k < fitter->p; k++) {
        gsl_vector_view column = gsl_matrix_column(&local->u, k);
        double length = gsl_blas_dnrm2(&column.vector);
        local->lengths[k] = isnormal(length) ? length : INFINITY;
        if (isnormal(length))
            gsl_vector_scale(&column.vector, 1 / length);
        else
            gsl_vector_set_zero(&column.vector);
        local->step[k] = 0;
    }
    bool failed = gsl_linalg_SV_decomp(&local->u, &local->v, &local->s, &local->work);
    local->offset = failed ? INFINITY : 0;
    gsl_vector_view residuals = gsl_vector_view_array(local->residuals, fitter->n);
    for (size_t j = 0, rank = rank_of(fitter, local); j < rank; j++) {
        gsl_vector_view direction = gsl_matrix_column(&local->u, j);
        double along = 0;
        gsl_blas_ddot(&direction.vector, &residuals.vector, &along);
        local->offset = hypot(local->offset, along);
        for (size_t k = 0; k < fitter->p; k++)
            local->step[k] -= along / gsl_vector_get(&local->s, j) *
                              gsl_matrix_get(&local->v, k, j) / local->lengths[k];
    }
}

/* The sum of squares is too flat at its minimum to show the last digits, but the offset is not. */
static void polish(Fitter *fitter, double *parameters, double *trial, Local *local) {
    linearise(fitter, parameters, local);
    for (int i = 0; i < MOST_POLISHES && local->offset > 1e-4 * MOST_OFFSET * local->length; i++) {
        double length = local->length, offset = local->offset;
        for (size_t k = 0; k < fitter->p; k++)
            trial[k] = parameters[k] + local->step[k];
        linearise(fitter, trial, local);
        if (!(local->length <= length * (1 + MOST_ROUNDING) + EXACT && local->offset < offset)) {
            linearise(fitter, parameters, local);
            return;
        }
        memcpy(parameters, trial, fitter->p * sizeof *trial);
    }
}

/* Returns whether all the parameters are determined. */
static bool find_errors(const Fitter *fitter, const Local *local, Regression *fit) {
    size_t rank = rank_of(fitter, local);
    double deviation = fitter->n > rank ? local->length / sqrt((double)(fitter->n - rank)) : NAN;
    for (size_t k = 0; k < fitter->p; k++) {
        double spread = 0, lost = 0;
        for (size_t j = 0; j < fitter->p; j++)
            if (j < rank)
                spread =
                    hypot(spread, gsl_matrix_get(&local->v, k, j) / gsl_vector_get(&local->s, j));
            else
                lost = hypot(lost, gsl_matrix_get(&local->v, k, j));
        fit->errors[k] = lost > LEAST_SHARE ? INFINITY : deviation * spread / local->lengths[k];
        fit->leeways[k] = isinf(local->lengths[k])
                              ? INFINITY
                              : fmax(deviation / 2, fitter->unseen) / local->lengths[k];
    }
    return rank == fitter->p;
}

/* Whether doubling any one parameter adds its term once more, within rounding. */
static bool is_linear(Fitter *fitter, double *parameters, Local *local, double rounding) {
    find_jacobian(fitter, &local->u);
    bool linear = evaluate(fitter, parameters, fitter->middle);
    for (size_t k = 0; k < fitter->p && linear; k++) {
        parameters[k] *= 2;
        linear = evaluate(fitter, parameters, fitter->above);
        parameters[k] /= 2;
        for (size_t i = 0; i < fitter->n; i++)
            fitter->above[i] -= fitter->middle[i] + parameters[k] * gsl_matrix_get(&local->u, i, k);
        linear = linear && length_of(fitter->above, fitter->n) <= 16 * rounding;
    }
    return linear;
}

/* Differences cannot tell the powers of years or timestamps apart. If the model is linear in its
 * parameters, and floats can hold its sum, the solution replaces `best`. */
static void solve_linear(Fitter *fitter, double *parameters, Local *local, Regression *best) {
    fitter->linear = true;
    memset(parameters, 0, fitter->p * sizeof *parameters);
    for (int i = 0; i < LINEAR_STEPS; i++) {
        linearise(fitter, parameters, local);
        if (!isfinite(local->length + local->offset) || rank_of(fitter, local) < fitter->p)
            return;
        for (size_t k = 0; k < fitter->p; k++)
            parameters[k] += local->step[k];
    }
    double rounding = DBL_EPSILON;
    for (size_t k = 0; k < fitter->p; k++)
        rounding += DBL_EPSILON * fabs(parameters[k]) * local->lengths[k];
    if (rounding > 4 * fitter->unseen || !is_linear(fitter, parameters, local, rounding))
        return;
    linearise(fitter, parameters, local);
    memcpy(best->values, parameters, fitter->p * sizeof *parameters);
    best->outcome = REGRESSION_CONVERGED;
    best->linear = true;
    find_errors(fitter, local, best);
}

static Fitter *fitter_make(Pool *pool, const Model *model, const double *start) {
    size_t n = model->rows, p = model->parameters;
    double *scales = POOL_NEW(pool, double, p), unit = length_of(model->measured, n);
    for (size_t k = 0; k < p; k++)
        scales[k] = isnormal(start[k]) ? fabs(start[k]) : 1;
    Fitter *fitter = POOL_NEW(pool, Fitter, 1);
    *fitter = (Fitter){.model = model,
                       .n = n,
                       .p = p,
                       .unit = isnormal(unit) ? unit : 1,
                       .scales = scales,
                       .steps = POOL_NEW(pool, double, p),
                       .point = POOL_NEW(pool, double, p),
                       .middle = POOL_NEW(pool, double, n),
                       .above = POOL_NEW(pool, double, n),
                       .below = POOL_NEW(pool, double, n)};
    fitter->unseen = UNSEEN * sqrt(gsl_stats_tss(model->measured, 1, n)) / fitter->unit;
    pool_defer(pool, free_workspace, fitter);
    return fitter;
}

static void keep_gsl_from_aborting(void) {
    gsl_set_error_handler_off();
}

Regression regression_solve(Pool *pool, const Model *model, const double *start) {
    size_t p = model->parameters, bytes = p * sizeof *start;
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, keep_gsl_from_aborting);
    Fitter *fitter = fitter_make(pool, model, start);
    Regression best = {REGRESSION_UNDEFINED, POOL_NEW(pool, double, p), POOL_NEW(pool, double, p),
                       POOL_NEW(pool, double, p), false};
    memcpy(best.values, start, bytes);
    if (!evaluate(fitter, start, fitter->middle))
        return best;
    Local local = local_make(pool, model->rows, p);
    double *parameters = POOL_NEW(pool, double, 2 * p), least = INFINITY;
    bool sound = false;
    best.outcome = REGRESSION_STUCK;
    for (size_t i = 0; i < STRATEGIES && !fitter->given_up && !(sound && model->rows > FEW_ROWS);
         i++) {
        memcpy(parameters, start, bytes);
        for (size_t k = 0; k < p; k++)
            fitter->steps[k] = cbrt(DBL_EPSILON) * fitter->scales[k];
        descend(pool, fitter, i, parameters);
        polish(fitter, parameters, parameters + p, &local);
        bool converged = local.offset <= MOST_OFFSET * local.length + EXACT;
        /* The first of equal minima stands, unless it leaves something open. */
        double margin = 1e-6 * local.length + EXACT;
        if (!(local.length < least + (converged && !sound ? margin : -margin)))
            continue;
        least = local.length;
        memcpy(best.values, parameters, bytes);
        best.outcome = converged ? REGRESSION_CONVERGED : REGRESSION_STUCK;
        sound = find_errors(fitter, &local, &best) && converged;
    }
    if (!sound && !fitter->given_up)
        solve_linear(fitter, parameters, &local, &best);
    return best;
}
