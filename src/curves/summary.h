/* Statistics of the rows that stand at one place. */
#ifndef ODFMP_CURVES_SUMMARY_H
#define ODFMP_CURVES_SUMMARY_H

#include "curves/records.h"

/* The values at one place, without the missing ones. */
typedef struct {
    double place;
    Numbers values;
    size_t *rows; /* where each came from */
} Batch;

/* In the order of their places. */
typedef struct {
    ARRAY(Batch) list;
    double *values;
    size_t *rows;
} Batches;

/* The places lie on `axis`, and the values on the other. */
Batches batches_make(Pool *pool, Points points, int axis);

/* NumPy's, of at least one value. Reorders them. */
double numbers_quantile(Numbers values, double share);

/* One record for each place, with the spec's summary and dispersions. Other distances, colours and
 * sizes become their means. */
Records summary_make(Pool *pool, const CurveSpec *spec, const Records *records, int axis);

#endif
