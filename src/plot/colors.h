/* Settles the colour axes of a figure's plots, once their windows are settled. */
#ifndef ODFMP_PLOT_COLORS_H
#define ODFMP_PLOT_COLORS_H

#include "plot/plot.h"

/* Gives each curve and field that is coloured by value its axis. False after an error. */
bool colors_settle(Plots plots);

/* The axis of the plot that has this very colormap, or NULL. */
const ColorAxis *colors_axis_with(const Plot *plot, const ColormapSpec *map);

#endif
