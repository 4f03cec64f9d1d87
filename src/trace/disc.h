/* Keeping a polygon inside a disc, as trace/clip.h does for a box. */
#ifndef ODFMP_TRACE_DISC_H
#define ODFMP_TRACE_DISC_H

#include "math/piece.h"

typedef struct {
    Point centre;
    double radius;
} Disc;

/* How far p lies outside: 0 inside, and infinite if p is undefined. */
double disc_outside(Disc disc, Point p);

/* For strokes: drops every excursion that goes farther out than the tolerance. */
Samples disc_cut(Pool *pool, Disc disc, double tolerance, PageCurve curve, Samples samples);

/* For fills: each excursion becomes the arc that it sweeps, which changes no area inside. */
Samples disc_clamp(Pool *pool, Disc disc, PageCurve curve, Samples samples);

#endif
