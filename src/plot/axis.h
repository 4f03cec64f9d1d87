/* The keys of an axis that its ticks and its label need, evaluated and checked. */
#ifndef ODFMP_PLOT_AXIS_H
#define ODFMP_PLOT_AXIS_H

#include "plot/plot.h"

/* The axis's range must be settled. */
bool axis_plan(Plot *plot, int index, AxisPlan *plan);

/* Puts the ticks at these places, and gives their specs, which may yet get labels. */
TickSpec *axis_list_ticks(Pool *pool, AxisPlan *plan, Numbers places);

void axis_step_ticks(Pool *pool, AxisPlan *plan, double step);

#endif
