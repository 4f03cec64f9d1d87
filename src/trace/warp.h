/* A parameter that runs to infinity is traced as one that ends at 1 or -1. The map is rational, so
 * a curve that settles stays smooth up to that end, and one that runs away has a pole there. */
#ifndef ODFMP_TRACE_WARP_H
#define ODFMP_TRACE_WARP_H

#include "math/jet.h"

/* The user's parameter is origin + scale * u / (1 - u^8)^2, which is nearly even for most u, so
 * that the far parts do not decide the window. With a scale of 0 it is u itself. */
typedef struct {
    double origin, scale;
} Warp;

/* For a domain with an infinite end. The scale is where the curve first bends, whatever its units.
 */
Warp warp_choose(Point (*at)(void *context, double t), void *context, Interval domain);

/* From u to the user's parameter. */
double warp_out(Warp warp, double u);
Interval warp_out_interval(Warp warp, Interval u);
Jet warp_out_jet(Warp warp, Jet u);

/* And back. */
double warp_in(Warp warp, double t);
Interval warp_in_interval(Warp warp, Interval t);

#endif
