/* Nonlinear least squares, by GSL's trust-region methods. Whether a fit has converged is judged
 * here, from the residuals, and not taken from the solver. */
#ifndef ODFMP_REGRESSION_REGRESSION_H
#define ODFMP_REGRESSION_REGRESSION_H

#include "base/array.h"

typedef struct {
    size_t rows, parameters; /* at least as many rows */
    const double *measured;  /* divided by their errors */
    /* Writes the model's values, divided likewise. False gives the fit up. */
    bool (*evaluate)(void *context, const double *parameters, double *values);
    void *context;
} Model;

typedef enum {
    REGRESSION_CONVERGED,
    REGRESSION_UNDEFINED, /* at the start */
    REGRESSION_STUCK
} RegressionOutcome;

typedef struct {
    RegressionOutcome outcome;
    double *values; /* the best that were found */
    /* Standard errors, scaled by the residuals. Infinite for a parameter that the rows do not
     * determine; otherwise NaN if there are no more rows than parameters. */
    double *errors;
    double *leeways; /* by how much each alone may change before the curve is another */
    bool linear;     /* it was solved directly, so there is no other minimum */
} Regression;

Regression regression_solve(Pool *pool, const Model *model, const double *start);

#endif
