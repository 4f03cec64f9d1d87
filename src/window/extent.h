/* What a survey is told about one axis, and what it finds there. */
#ifndef ODFMP_WINDOW_EXTENT_H
#define ODFMP_WINDOW_EXTENT_H

#include "math/interval.h"

/* What is known about an axis beforehand. */
typedef struct {
    bool log;
    Interval shown; /* in the plot's units; an end that is still open is infinite */
    bool tight;     /* every finite end is wanted, however steep */
} SurveyAxis;

/* In levels, that is logarithms on a logarithmic axis. */
typedef struct {
    Interval whole; /* the true extrema; at a pole, as much as is worth showing */
    bool cut[2];    /* whether the low and the high end are of the second kind */
    Interval kept;  /* what must stay in view if such an end is rounded inward */
    double noise;   /* typical rounding error */
} Extent;

#endif
