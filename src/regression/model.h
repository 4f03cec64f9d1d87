/* What a regression fits, and to what. */
#ifndef ODFMP_REGRESSION_MODEL_H
#define ODFMP_REGRESSION_MODEL_H

#include "base/array.h"

enum { MOST_PARAMETERS = 60 };

typedef struct {
    size_t rows, parameters; /* at least as many rows */
    const double *measured;  /* divided by their errors */
    /* Writes the model's values, divided likewise, for every `stride`th row. False gives the fit
     * up.
     */
    bool (*evaluate)(void *context, const double *parameters, size_t stride, double *values);
    /* Writes all values, and for each a row of exact derivatives, `pitch` numbers after the one
     * before. False if there are none. May be NULL. */
    bool (*differentiate)(void *context, const double *parameters, double *values, double *slopes,
                          size_t pitch);
    void *context;
} Model;

#endif
