/* The keys of an axis that its ticks and its label need, evaluated and checked. */
#ifndef ODFMP_PLOT_AXIS_H
#define ODFMP_PLOT_AXIS_H

#include "plot/plot.h"

/* The axis's range must be settled. */
bool axis_plan(Plot *plot, int index, AxisPlan *plan);

#endif
