/* The values of color_by and size_by. A function that returns bool returns false after an error. */
#ifndef ODFMP_PLOT_BY_H
#define ODFMP_PLOT_BY_H

#include "plot/plot.h"

/* Once the series is read. Gives a list of points their values, unless its table has. */
bool by_read(Plot *plot, Series *series);

/* The value of color_by at a parameter of the curve, where it is at that point. */
double by_color_at(const Plot *plot, const Series *series, double t, Point at);

/* Curves with the same size_by get one scale, in all panels. */
void by_settle_sizes(Plots plots);

/* Reads a field's color_by, and takes in its values within the window. */
bool by_shade_field(const Plot *plot, Item *field, Shading *shading);

#endif
