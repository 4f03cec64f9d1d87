/* How the `reach` of a kind tells the frame what it must hold. */
#ifndef ODFMP_PLOT_FRAME_H
#define ODFMP_PLOT_FRAME_H

#include "plot/reach.h"

struct Framing {
    const Plot *plot;
    Reach *axes[2];    /* x, and the y axis that the curve or item is on */
    Reach *const *all; /* every axis of the plot */
    bool ahead;        /* only the costly part is wanted, kept in the series; no axis may change */
    Point
        farthest; /* from the origin, of the values so far; for axes that bound x and y together */
};

/* Axis 0 is x and 1 is y. What is not finite, or not above zero on a logarithmic axis, is passed
 * over. */
void frame_include(Framing *framing, int axis, double value, EndKind kind);

/* The series's points within its domain and the given ranges. `sides` is for the ends of x. */
void frame_include_points(Framing *framing, const Series *series, EndKind sides);

/* The series's function, as far as it is worth showing. */
void frame_survey(Framing *framing, Series *series);

/* Whether the spec gives the whole window, so that nothing need be taken in. */
bool frame_is_fixed(const Framing *framing);

#endif
