/* A graph whose parameters are fitted to a curve of data or points. They are the last of the
 * series's bindings, so its formula, and the functions that it calls, see them as constants. */
#ifndef ODFMP_CURVES_REGRESS_H
#define ODFMP_CURVES_REGRESS_H

#include "plot/plot.h"
#include "regression/regression.h"

struct FittedModel {
    Plot *plot;
    Series *series;
    const Series *data; /* NULL until the fit is made */
    const Plot *source; /* of the data */
    bool log;           /* residuals are those of the logarithms */
    Interval extent;    /* of the x that were fitted */
    Regression fit;
    /* The half width of a 95% interval, in the fit's standard errors. NaN if it is not known. */
    double quantile;
};

/* Binds the start values, and has the fit made once all curves are read. False after an error. */
bool regress_begin(Plot *plot, Series *series);

/* Makes the fit now, if it is not yet made. False after an error. */
bool regress_finish(FittedModel *model);

/* Whether the fit takes in that point of its data. */
bool regress_counts(const FittedModel *model, size_t row);

/* The model with these values of its parameters, as a function for regress_level. NULL after an
 * error. */
Formula *regress_formula(const FittedModel *model, const double *values);

/* Its value; or the logarithm of that, if those were fitted. */
double regress_level(const FittedModel *model, Formula *formula, double x);

#endif
