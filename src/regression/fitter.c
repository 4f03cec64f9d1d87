#include "regression/fitter.h"

#include <float.h>
#include <gsl/gsl_blas.h>
#include <string.h>

#include "base/deadline.h"
#include "math/point.h"
#include "math/solve.h"

enum { MOST_STEP_TRIALS = 12, SAMPLED_ROWS = 100 };

/* A central difference is good to 1e-9 if it bends by less than this share of itself, and rounding
 * is less than that share of it. */
static const double MOST_BEND = 1e-4, MOST_ROUNDING = 1e-10;

/* A parameter of this size leaves nothing of a linear model's other terms. */
static const double SWAMPING = 0x1p100;

/* Of the sizes of its values: by how much rounding may bend a linear model. */
static const double STRAIGHT = 1e-11;

double vector_length(const double *values, size_t count) {
    gsl_vector_const_view view = gsl_vector_const_view_array(values, count);
    return gsl_blas_dnrm2(&view.vector);
}

Fitter fitter_make(Pool *pool, const Model *model) {
    size_t n = model->rows;
    double unit = vector_length(model->measured, n);
    return (Fitter){.pool = pool,
                    .model = model,
                    .n = n,
                    .p = model->parameters,
                    .unit = isnormal(unit) ? unit : 1,
                    .middle = POOL_NEW(pool, double, n),
                    .above = POOL_NEW(pool, double, n),
                    .below = POOL_NEW(pool, double, n)};
}

static bool to_unit(const Fitter *fitter, double *values, size_t count, size_t stride) {
    bool finite = true;
    for (size_t i = 0; i < count; i += stride) {
        values[i] /= fitter->unit;
        finite = finite && fabs(values[i]) < FITTER_WALL;
    }
    return finite;
}

static bool evaluate_some(Fitter *fitter, const double *parameters, size_t stride, double *values) {
    const Model *model = fitter->model;
    deadline_check(fitter->pool);
    fitter->values += fitter->n / stride;
    fitter->given_up =
        fitter->given_up || !model->evaluate(model->context, parameters, stride, values);
    return !fitter->given_up && to_unit(fitter, values, fitter->n, stride);
}

bool fitter_evaluate(Fitter *fitter, const double *parameters, double *values) {
    return evaluate_some(fitter, parameters, 1, values);
}

double fitter_residuals(Fitter *fitter, const double *parameters, double *residuals) {
    if (!fitter_evaluate(fitter, parameters, residuals))
        return INFINITY;
    for (size_t i = 0; i < fitter->n; i++)
        residuals[i] -= fitter->model->measured[i] / fitter->unit;
    return vector_length(residuals, fitter->n);
}

/* By how much the step of the difference just taken should change; 1 if it is good. */
static double step_factor(const Fitter *fitter) {
    double first = 0, second = 0, rounding = DBL_EPSILON * vector_length(fitter->middle, fitter->n);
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
static void take_differences(Fitter *fitter, double *point, size_t k, gsl_matrix *jacobian) {
    double at = point[k], step = fitter->steps[k];
    for (int trial = 0; trial < MOST_STEP_TRIALS; trial++) {
        step = greater(step, 16 * DBL_EPSILON * fabs(at));
        point[k] = at + step;
        step = point[k] - at;
        bool up = fitter_evaluate(fitter, point, fitter->above);
        point[k] = at - step;
        bool down = fitter_evaluate(fitter, point, fitter->below);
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

/* Differences cannot tell the powers of years or timestamps apart, but a linear model's terms can
 * be had one by one. */
static void find_terms(Fitter *fitter, gsl_matrix *jacobian) {
    double point[MOST_PARAMETERS] = {0};
    bool defined = fitter_evaluate(fitter, point, fitter->below);
    for (size_t k = 0; k < fitter->p && defined; k++) {
        point[k] = SWAMPING;
        defined = fitter_evaluate(fitter, point, fitter->above);
        point[k] = 0;
        for (size_t i = 0; i < fitter->n && defined; i++)
            gsl_matrix_set(jacobian, i, k, (fitter->above[i] - fitter->below[i]) / SWAMPING);
    }
}

static bool differentiate_exactly(Fitter *fitter, const double *parameters, gsl_matrix *jacobian) {
    const Model *model = fitter->model;
    deadline_check(fitter->pool);
    bool exact = model->differentiate &&
                 model->differentiate(model->context, parameters, fitter->middle, jacobian->data,
                                      jacobian->tda) &&
                 to_unit(fitter, fitter->middle, fitter->n, 1);
    for (size_t i = 0; i < fitter->n && exact; i++)
        exact = to_unit(fitter, gsl_matrix_ptr(jacobian, i, 0), fitter->p, 1);
    fitter->values += fitter->n * fitter->p;
    return exact;
}

bool fitter_jacobian(Fitter *fitter, const double *parameters, gsl_matrix *jacobian) {
    if (differentiate_exactly(fitter, parameters, jacobian))
        return true;
    gsl_matrix_set_zero(jacobian);
    if (!fitter_evaluate(fitter, parameters, fitter->middle))
        return false;
    double point[MOST_PARAMETERS];
    memcpy(point, parameters, fitter->p * sizeof *point);
    if (fitter->linear)
        find_terms(fitter, jacobian);
    for (size_t k = 0; k < fitter->p && !fitter->linear; k++)
        take_differences(fitter, point, k, jacobian);
    return true;
}

/* Along a line that moves all parameters, and then along each by itself, where a large term cannot
 * hide the bend of a small one. */
bool fitter_seems_linear(Fitter *fitter) {
    size_t stride = fitter->n / SAMPLED_ROWS + 1;
    double *values[] = {fitter->below, fitter->middle, fitter->above};
    for (size_t line = 0; line <= fitter->p; line++) {
        for (int place = 0; place < 3; place++) {
            double point[MOST_PARAMETERS];
            for (size_t k = 0; k < fitter->p; k++)
                point[k] = line && line != k + 1 ? 0 : (1 + solve_scatter(k + 1)) * (place - 0.7);
            if (!evaluate_some(fitter, point, stride, values[place]))
                return false;
        }
        for (size_t i = 0; i < fitter->n; i += stride)
            if (fabs(values[0][i] + values[2][i] - 2 * values[1][i]) >
                STRAIGHT * (fabs(values[0][i]) + fabs(values[2][i])))
                return false;
    }
    return true;
}
