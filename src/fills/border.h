/* One side of a region: a curve, traced as far as a fill needs it. */
#ifndef ODFMP_FILLS_BORDER_H
#define ODFMP_FILLS_BORDER_H

#include "draw/strokes.h"

typedef struct {
    const Curve *curve; /* NULL for the baseline */
    Samples samples;
    PageCurve page;
    bool closed;
} Border;

/* The curve over `domain`, with links of these `kinds` (a bit for each) made straight lines. */
Border border_of(Canvas *canvas, const Curve *curve, Interval domain, unsigned kinds);

/* A copy of the samples, with links of these kinds made straight lines. */
Samples border_copy(Pool *pool, Samples samples, unsigned kinds);

/* Where it is defined: on that axis of the page, or with NO_AXIS in its parameter. */
Intervals border_spans(Pool *pool, Samples samples, int along);

#endif
