#include "regression/regression.h"

#include <float.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

#include "base/gsl.h"
#include "regression/fitter.h"

enum {
    MOST_ITERATIONS = 2000, /* of one attempt */
    MOST_POLISHES = 8,
    LINEAR_STEPS = 4,       /* the later ones mend the rounding of the first */
    MOST_VALUES = 20000000, /* of the model, after which an attempt is given up: a few seconds */
    SMALL = 20000,          /* rows times parameters squared: all attempts together take no time */
    BLOCK = 128,            /* rows that are reduced together */
};

/* With columns of length 1, a direction that changes the model by less than this is lost in the
 * error of the differences. A parameter with more than that share in it is not determined. */
static const double LEAST_SINGULAR = 3e-8, LEAST_SHARE = 1e-3;

/* At a minimum, the part of the residuals that a step could remove is below this share of them
 * (Bates and Watts's relative offset, 1981), or below that share of the measured values. */
static const double MOST_OFFSET = 1e-5, EXACT = 1e-13;

/* Of the residuals' length: the rounding of its sum. */
static const double SUM_ROUNDING = 1e-10;

/* The derivatives of a linear model are exact but for rounding, so it can be told much finer. */
static const double LEAST_LINEAR_SINGULAR = 1e-14;

/* Of the measured values' variation, a change of the model by this share is not seen. */
static const double UNSEEN = 1e-3;

/* The model near one point: its Jacobian, with columns of length 1, as U S V'. */
typedef struct {
    double v[MOST_PARAMETERS * MOST_PARAMETERS], s[MOST_PARAMETERS];
    double lengths[MOST_PARAMETERS], step[MOST_PARAMETERS];
    size_t rank;
    double length; /* of the residuals */
    double offset; /* the length of the part that `step`, which is Gauss and Newton's, removes */
} Linearised;

typedef struct {
    Fitter fitter;
    double scales[MOST_PARAMETERS]; /* the solver's variables are the parameters divided by these */
    double unseen;                  /* that share, in the fitter's unit */
    gsl_multifit_nlinear_workspace *workspace;
    gsl_matrix rows; /* the Jacobian, and the residuals as its last column */
    Linearised local;
} LeastSquares;

static void unscale(const LeastSquares *descent, const gsl_vector *variables, double *parameters) {
    for (size_t k = 0; k < descent->fitter.p; k++)
        parameters[k] = gsl_vector_get(variables, k) * descent->scales[k];
}

/* Where the model is undefined they are huge, so that the step is taken back. */
static int solver_residuals(const gsl_vector *variables, void *context, gsl_vector *residuals) {
    LeastSquares *descent = context;
    Fitter *fitter = &descent->fitter;
    double parameters[MOST_PARAMETERS];
    unscale(descent, variables, parameters);
    bool defined = isfinite(fitter_residuals(fitter, parameters, fitter->above));
    for (size_t i = 0; i < fitter->n; i++)
        gsl_vector_set(residuals, i, defined ? fitter->above[i] : FITTER_WALL);
    return GSL_SUCCESS;
}

static int solver_jacobian(const gsl_vector *variables, void *context, gsl_matrix *jacobian) {
    LeastSquares *descent = context;
    double parameters[MOST_PARAMETERS];
    unscale(descent, variables, parameters);
    fitter_jacobian(&descent->fitter, parameters, jacobian);
    for (size_t i = 0; i < jacobian->size1; i++)
        for (size_t k = 0; k < descent->fitter.p; k++)
            jacobian->data[i * jacobian->tda + k] *= descent->scales[k];
    return GSL_SUCCESS;
}

static void free_workspace(void *context) {
    LeastSquares *descent = context;
    if (descent->workspace)
        gsl_multifit_nlinear_free(descent->workspace);
    descent->workspace = NULL;
}

static bool is_small(const Fitter *fitter) {
    return fitter->n * fitter->p * fitter->p <= SMALL;
}

/* Moré's scaling is quick, but lets a parameter run off where it has little effect. Levenberg's, on
 * parameters in units of their start values, holds it back. The normal equations keep half the
 * digits, in a fraction of the time, so they have the first try at a large problem. */
static gsl_multifit_nlinear_parameters strategy(const Fitter *fitter, size_t index) {
    gsl_multifit_nlinear_parameters settings = gsl_multifit_nlinear_default_parameters();
    settings.scale =
        index % 2 ? gsl_multifit_nlinear_scale_levenberg : gsl_multifit_nlinear_scale_more;
    settings.trs = index < 2   ? gsl_multifit_nlinear_trs_lm
                   : index < 4 ? gsl_multifit_nlinear_trs_lmaccel
                               : gsl_multifit_nlinear_trs_dogleg;
    if (index == 0 && !is_small(fitter))
        settings.solver = gsl_multifit_nlinear_solver_mcholesky;
    return settings;
}

enum { STRATEGIES = 6 };

/* Moves the parameters downhill for as long as that gains anything. */
static void descend(LeastSquares *descent, size_t index, double *parameters) {
    Fitter *fitter = &descent->fitter;
    gsl_multifit_nlinear_parameters settings = strategy(fitter, index);
    gsl_multifit_nlinear_fdf problem = {.f = solver_residuals,
                                        .df = solver_jacobian,
                                        .n = fitter->n,
                                        .p = fitter->p,
                                        .params = descent};
    gsl_multifit_nlinear_workspace *workspace = descent->workspace =
        gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &settings, fitter->n, fitter->p);
    if (!workspace)
        pool_fail(fitter->pool);
    for (size_t k = 0; k < fitter->p; k++)
        parameters[k] /= descent->scales[k];
    gsl_vector_view variables = gsl_vector_view_array(parameters, fitter->p);
    gsl_multifit_nlinear_init(&variables.vector, &problem, workspace);
    size_t most = fitter->values + MOST_VALUES + 100 * fitter->n * (fitter->p + 1);
    for (int i = 0; i < MOST_ITERATIONS && fitter->values < most && !fitter->given_up; i++) {
        int status = gsl_multifit_nlinear_iterate(workspace), reason = 0;
        /* A failed iteration has narrowed the trust region, which the first may well need. */
        if (status == GSL_SUCCESS
                ? gsl_multifit_nlinear_test(1e-10, 0, 0, &reason, workspace) == GSL_SUCCESS
                : i > 0)
            break;
    }
    unscale(descent, gsl_multifit_nlinear_position(workspace), parameters);
    free_workspace(descent);
}

/* Householder's reflections take a block of rows, given by columns, into the triangle. */
static void absorb(double block[][BLOCK], size_t width, double *triangle) {
    for (size_t k = 0; k < width; k++) {
        double *row = triangle + k * width, below = vector_length(block[k], BLOCK);
        if (!isnormal(below))
            continue;
        double diagonal = -copysign(hypot(row[k], below), row[k]), head = row[k] - diagonal;
        for (size_t i = 0; i < BLOCK; i++)
            block[k][i] /= head;
        for (size_t j = k + 1; j < width; j++) {
            double along = row[j];
            for (size_t i = 0; i < BLOCK; i++)
                along += block[k][i] * block[j][i];
            along *= -head / diagonal;
            row[j] -= along;
            for (size_t i = 0; i < BLOCK; i++)
                block[j][i] -= along * block[k][i];
        }
        row[k] = diagonal;
    }
}

/* The R of the rows' Q R. It has their lengths and angles, and is small. */
static void reduce(const gsl_matrix *rows, double *triangle) {
    size_t width = rows->size2;
    double block[MOST_PARAMETERS + 1][BLOCK];
    memset(triangle, 0, width * width * sizeof *triangle);
    for (size_t first = 0; first < rows->size1; first += BLOCK) {
        for (size_t i = 0; i < BLOCK; i++)
            for (size_t k = 0; k < width; k++)
                block[k][i] = first + i < rows->size1 ? rows->data[(first + i) * width + k] : 0;
        absorb(block, width, triangle);
    }
}

static void linearise(LeastSquares *descent, const double *parameters) {
    Fitter *fitter = &descent->fitter;
    Linearised *local = &descent->local;
    size_t p = fitter->p, width = p + 1;
    double triangle[(MOST_PARAMETERS + 1) * (MOST_PARAMETERS + 1)], work[MOST_PARAMETERS];
    bool defined = fitter_jacobian(fitter, parameters, &descent->rows);
    for (size_t i = 0; i < fitter->n && defined; i++)
        descent->rows.data[i * width + p] = fitter->below[i] =
            fitter->middle[i] - fitter->model->measured[i] / fitter->unit;
    local->length = defined ? vector_length(fitter->below, fitter->n) : INFINITY;
    reduce(&descent->rows, triangle);
    for (size_t k = 0; k < p; k++) {
        double length = 0;
        for (size_t i = 0; i <= k; i++)
            length = hypot(length, triangle[i * width + k]);
        local->lengths[k] = isnormal(length) ? length : INFINITY;
        for (size_t i = 0; i <= k; i++)
            triangle[i * width + k] = isnormal(length) ? triangle[i * width + k] / length : 0;
        local->step[k] = 0;
    }
    gsl_matrix_view u = gsl_matrix_view_array_with_tda(triangle, p, p, width),
                    v = gsl_matrix_view_array(local->v, p, p);
    gsl_vector_view s = gsl_vector_view_array(local->s, p), spare = gsl_vector_view_array(work, p);
    bool failed = gsl_linalg_SV_decomp(&u.matrix, &v.matrix, &s.vector, &spare.vector);
    local->offset = failed ? INFINITY : 0;
    double least = fitter->linear ? LEAST_LINEAR_SINGULAR : LEAST_SINGULAR;
    for (local->rank = 0; local->rank < p && local->s[local->rank] > least; local->rank++) {
        size_t j = local->rank;
        double along = 0;
        for (size_t i = 0; i < p; i++)
            along += triangle[i * width + j] * triangle[i * width + p];
        local->offset = hypot(local->offset, along);
        for (size_t k = 0; k < p; k++)
            local->step[k] -= along / local->s[j] * local->v[k * p + j] / local->lengths[k];
    }
}

/* With many rows each round is costly, and fewer digits are still a speck of a standard error. */
static bool is_polished(const LeastSquares *descent) {
    double share = descent->fitter.n > FEW_ROWS ? 1e-2 : 1e-4;
    return !(descent->local.offset > share * MOST_OFFSET * descent->local.length);
}

/* The sum of squares is too flat at its minimum to show the last digits, but the offset is not. */
static void polish(LeastSquares *descent, double *parameters) {
    const Linearised *local = &descent->local;
    linearise(descent, parameters);
    for (int i = 0; i < MOST_POLISHES && !is_polished(descent); i++) {
        double length = local->length, offset = local->offset, trial[MOST_PARAMETERS];
        for (size_t k = 0; k < descent->fitter.p; k++)
            trial[k] = parameters[k] + local->step[k];
        linearise(descent, trial);
        if (!(local->length <= length * (1 + SUM_ROUNDING) + EXACT && local->offset < offset)) {
            linearise(descent, parameters);
            return;
        }
        memcpy(parameters, trial, descent->fitter.p * sizeof *trial);
    }
}

/* Makes the point at which the model was last linearised the result. */
static void adopt(const LeastSquares *descent, const double *parameters, Regression *fit) {
    const Fitter *fitter = &descent->fitter;
    const Linearised *local = &descent->local;
    size_t p = fitter->p, rank = fit->rank = local->rank;
    double deviation = fitter->n > rank ? local->length / sqrt((double)(fitter->n - rank)) : NAN;
    fit->misfit = local->length * fitter->unit;
    for (size_t k = 0; k < p; k++) {
        double spread = 0, lost = 0;
        for (size_t j = 0; j < rank; j++) {
            fit->directions[j * p + k] =
                local->v[k * p + j] / local->s[j] / local->lengths[k] / fitter->unit;
            spread = hypot(spread, fit->directions[j * p + k]);
        }
        for (size_t j = rank; j < p; j++)
            lost = hypot(lost, local->v[k * p + j]);
        fit->values[k] = parameters[k];
        fit->errors[k] = lost > LEAST_SHARE ? INFINITY : spread;
        fit->leeways[k] = isinf(local->lengths[k])
                              ? INFINITY
                              : fmax(deviation / 2, descent->unseen) / local->lengths[k];
    }
}

/* False unless the rows determine all parameters, floats can hold the model's sum, and the solution
 * is as near to them as a linear model's would be. */
static bool solve_linear(LeastSquares *descent, Regression *fit) {
    const Linearised *local = &descent->local;
    size_t p = descent->fitter.p;
    double parameters[MOST_PARAMETERS] = {0}, rounding = DBL_EPSILON, promised = 0;
    for (int round = 0;; round++) {
        linearise(descent, parameters);
        if (!isfinite(local->length + local->offset) || local->rank < p)
            return false;
        if (round == LINEAR_STEPS || (round && is_polished(descent)))
            break;
        promised = round ? promised : local->length;
        for (size_t k = 0; k < p; k++)
            parameters[k] += local->step[k];
    }
    for (size_t k = 0; k < p; k++)
        rounding += DBL_EPSILON * fabs(parameters[k]) * local->lengths[k];
    if (rounding > 4 * descent->unseen + EXACT || local->length > promised + 16 * rounding ||
        local->offset > MOST_OFFSET * local->length + 16 * rounding)
        return false;
    adopt(descent, parameters, fit);
    fit->outcome = REGRESSION_CONVERGED;
    fit->linear = true;
    return true;
}

/* Whether the latest residuals keep no shape that another minimum could explain: neighbours are no
 * more alike than chance makes them, to three standard deviations. */
static bool leaves_noise(const LeastSquares *descent) {
    const Fitter *fitter = &descent->fitter;
    const double *residuals = descent->rows.data + fitter->p;
    return !(gsl_stats_lag1_autocorrelation(residuals, fitter->p + 1, fitter->n) >
             3 / sqrt((double)fitter->n));
}

static void solve_nonlinear(LeastSquares *descent, const double *start, bool near,
                            Regression *best) {
    const Fitter *fitter = &descent->fitter;
    const Linearised *local = &descent->local;
    double parameters[MOST_PARAMETERS], least = INFINITY;
    bool sound = false;
    best->outcome = REGRESSION_STUCK;
    for (size_t i = 0; i < STRATEGIES && !fitter->given_up; i++) {
        memcpy(parameters, start, fitter->p * sizeof *start);
        for (size_t k = 0; k < fitter->p; k++)
            descent->fitter.steps[k] = cbrt(DBL_EPSILON) * descent->scales[k];
        if (i || !near)
            descend(descent, i, parameters);
        polish(descent, parameters);
        bool converged = local->offset <= MOST_OFFSET * local->length + EXACT;
        /* The first of equal minima stands, unless it leaves something open. */
        double margin = 1e-6 * local->length + EXACT;
        bool better = local->length < least + (converged && !sound ? margin : -margin);
        if (!better && sound && converged && !is_small(fitter) && local->length < least + margin)
            return; /* two ways have led to it */
        if (!better)
            continue;
        least = local->length;
        adopt(descent, parameters, best);
        best->outcome = converged ? REGRESSION_CONVERGED : REGRESSION_STUCK;
        sound = converged && local->rank == fitter->p;
        if (sound && (fitter->n > FEW_ROWS || (!is_small(fitter) && leaves_noise(descent))))
            return;
    }
}

Regression regression_solve(Pool *pool, const Model *model, const double *start, bool near) {
    size_t n = model->rows, p = model->parameters;
    gsl_errors_as_status();
    Regression best = {.outcome = REGRESSION_UNDEFINED,
                       .values = POOL_NEW(pool, double, p),
                       .errors = POOL_NEW(pool, double, p),
                       .leeways = POOL_NEW(pool, double, p),
                       .directions = POOL_NEW(pool, double, (p * p))};
    memcpy(best.values, start, p * sizeof *start);
    LeastSquares *descent = POOL_NEW(pool, LeastSquares, 1);
    Fitter *fitter = &descent->fitter;
    pool_defer(pool, free_workspace, descent);
    *fitter = fitter_make(pool, model);
    descent->rows = gsl_matrix_view_array(POOL_NEW(pool, double, (n * (p + 1))), n, p + 1).matrix;
    descent->unseen = UNSEEN * sqrt(gsl_stats_tss(model->measured, 1, n)) / fitter->unit;
    for (size_t k = 0; k < p; k++)
        descent->scales[k] = isnormal(start[k]) ? fabs(start[k]) : 1;
    fitter->linear = fitter_seems_linear(fitter);
    if (!fitter->linear || !solve_linear(descent, &best)) {
        fitter->linear = false;
        if (fitter_evaluate(fitter, start, fitter->middle))
            solve_nonlinear(descent, start, near, &best);
    }
    double *spent[] = {descent->rows.data, fitter->middle, fitter->above, fitter->below};
    for (size_t i = 0; i < COUNT_OF(spent); i++)
        pool_release(pool, spent[i]);
    return best;
}
