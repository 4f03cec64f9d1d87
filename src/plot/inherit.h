/* The parameters of regressions are constants in later panels. */
#ifndef ODFMP_PLOT_INHERIT_H
#define ODFMP_PLOT_INHERIT_H

#include "plot/plot.h"

/* Before the plot's script is loaded: adds them to the definitions of its spec. */
void inherit_parameters(Plot *plot);

#endif
