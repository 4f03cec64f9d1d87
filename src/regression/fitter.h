/* A model's values and derivatives, in units of the length of the measured values. */
#ifndef ODFMP_REGRESSION_FITTER_H
#define ODFMP_REGRESSION_FITTER_H

#include <gsl/gsl_matrix.h>

#include "regression/model.h"

/* Beyond this, a value counts as undefined. */
#define FITTER_WALL 1e150

typedef struct {
    Pool *pool;
    const Model *model;
    size_t n, p;
    double unit;
    double steps[MOST_PARAMETERS]; /* of the differences; each is where the next search starts */
    double *middle, *above, *below;
    size_t values; /* of the model so far */
    bool given_up;
    bool linear; /* the model is taken to be so */
} Fitter;

Fitter fitter_make(Pool *pool, const Model *model);

double vector_length(const double *values, size_t count);

/* Whether all the values are finite. */
bool fitter_evaluate(Fitter *fitter, const double *parameters, double *values);

/* Returns their length; infinite where the model is undefined. */
double fitter_residuals(Fitter *fitter, const double *parameters, double *residuals);

/* Fills in the first n rows and p columns, and leaves the values in `middle`. False, with zeros,
 * where the model is undefined. */
bool fitter_jacobian(Fitter *fitter, const double *parameters, gsl_matrix *jacobian);

/* Whether some of the rows are linear in the parameters, between values of both signs. */
bool fitter_seems_linear(Fitter *fitter);

#endif
