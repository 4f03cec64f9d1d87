/* Keeping a polygon inside a box. `curve.at` may be NULL; with it, a crossing of the frame
 * is found on the curve itself. */
#ifndef ODFMP_TRACE_WINDOW_H
#define ODFMP_TRACE_WINDOW_H

#include "math/piece.h"

/* For strokes: drops every excursion that goes farther out than the tolerance. */
Samples window_cut(Pool *pool, Box box, double tolerance, PageCurve curve, Samples samples);

/* For fills: moves what is outside onto the frame, which changes no area inside. */
Samples window_clamp(Pool *pool, Box box, PageCurve curve, Samples samples);

#endif
