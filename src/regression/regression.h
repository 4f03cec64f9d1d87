/* Least squares: directly if the model is linear in its parameters, and otherwise by GSL's
 * trust-region methods. Whether a fit has converged is judged here, from the residuals, and not
 * taken from the solver. */
#ifndef ODFMP_REGRESSION_REGRESSION_H
#define ODFMP_REGRESSION_REGRESSION_H

#include "regression/model.h"

/* Up to so many rows, the search may go on from a minimum, and their order must be that of x. */
enum { FEW_ROWS = 2000 };

typedef enum {
    REGRESSION_CONVERGED,
    REGRESSION_UNDEFINED, /* at the start */
    REGRESSION_STUCK
} RegressionOutcome;

typedef struct {
    RegressionOutcome outcome;
    double *values; /* the best that were found */
    /* Standard errors, if those of the rows are as given. Infinite for a parameter that the rows do
     * not determine. */
    double *errors;
    double *leeways; /* by how much each alone may change before the curve is another */
    size_t rank;     /* the number of directions that are determined */
    /* A change of all parameters for each of those: one standard error along it. Their errors are
     * independent. */
    double *directions;
    double misfit; /* the root of the sum of the squared residuals */
    bool linear;   /* it was solved directly, so there is no other minimum */
} Regression;

/* `near` says that the start is all but the result. */
Regression regression_solve(Pool *pool, const Model *model, const double *start, bool near);

#endif
