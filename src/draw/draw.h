/* Plots in, their sketches out. */
#ifndef ODFMP_DRAW_DRAW_H
#define ODFMP_DRAW_DRAW_H

#include "plot/plot.h"

/* Gives each plot its sketch. Paths are rounded to `decimals`. False after an error. */
bool draw_plots(Plots plots, int decimals, Sketch *sketches);

#endif
