/* Keeping a polygon inside a box. `curve.at` may be NULL; with it, a crossing of the frame
 * is found on the curve itself. */
#ifndef ODFMP_TRACE_CLIP_H
#define ODFMP_TRACE_CLIP_H

#include "math/piece.h"

/* For strokes: drops every excursion that goes farther out than the tolerance. */
Samples clip_cut(Pool *pool, Box box, double tolerance, PageCurve curve, Samples samples);

/* The same in place, for an area of any shape whose edge no chord crosses. */
typedef double Distance(const void *area, Point p);
Samples clip_drop(Samples all, Distance *beyond, const void *area, double tolerance);

/* Where the chord that ends at `to` crosses an edge, that `share` of its way along; or where the
 * curve itself does, if that is near. `beyond` has a sign. */
Sample clip_crossing(PageCurve curve, Distance *beyond, const void *edge, const Sample *to,
                     double share);

/* For fills: moves what is outside onto the frame, which changes no area inside. */
Samples clip_clamp(Pool *pool, Box box, PageCurve curve, Samples samples);

#endif
