/* How far the part of the floor reaches over which a graph is drawn. */
#ifndef ODFMP_SURFACES_FOOTPRINT_H
#define ODFMP_SURFACES_FOOTPRINT_H

#include "plot/frame.h"

typedef struct {
    bool (*covers)(const void *context, Point at);
    const void *context;
    bool far;     /* it is also followed beyond the default window */
    bool insists; /* on that window where it fills it; otherwise the ranges are left to others */
} Footprint;

/* Tells x and y of it. */
void footprint_reach(Framing *framing, Footprint footprint);

/* An axis's default range, with the ends that are given. */
Interval window_default(const Reach *reach);

/* So many times as wide about its middle, within what is given. */
Interval window_widened(const Reach *reach, Interval window, double factor);

#endif
