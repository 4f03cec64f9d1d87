/* Boxes and violins: the values at each place. They stand side by side as bars do, and the series's
 * points are their medians. */
#ifndef ODFMP_CURVES_BOXES_H
#define ODFMP_CURVES_BOXES_H

#include "plot/plot.h"

/* Turns a series of rows into one of boxes or violins. False after an error. */
bool boxes_make(Plot *plot, Series *series);

#endif
