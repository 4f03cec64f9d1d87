/* A second scale: a formula of the first axis, tabulated so that layout can find its ticks. */
#ifndef ODFMP_PLOT_CONVERSION_H
#define ODFMP_PLOT_CONVERSION_H

#include "plot/plot.h"

/* Once the frame is settled. Does nothing unless that axis has `of`. False after an error. */
bool conversion_plan(Plot *plot, int axis);

#endif
