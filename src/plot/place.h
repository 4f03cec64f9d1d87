/* The coordinates of fills and marks: each is a value, or a share of the plot area such as 20%. */
#ifndef ODFMP_PLOT_PLACE_H
#define ODFMP_PLOT_PLACE_H

#include "plot/frame.h"

/* Shares count from the left and from the bottom, whichever way the axes run. */
bool place_is_share(Snippet text);

/* A value in the plot's units, or a share from 0 to 1. Without text, `number` stays as it is. */
bool place_read(const Plot *plot, const Item *item, Snippet text, int axis, double *number);

/* Takes it into the range of x (0) or y (1), unless it is a share or not given. */
bool place_reach(Framing *framing, const Item *item, Snippet text, int axis);

/* The same for a list x, y, x, y, ... */
bool place_reach_points(Framing *framing, const Item *item, Snippets points, int axis);

/* The least distance on that scale between two of the rising values; infinite without two. */
double place_least_gap(Numbers rising, Scale scale);

#endif
