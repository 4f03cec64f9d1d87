/* What regressions give to a figure: constants for later panels, and to labels ${tau},
 * ${tau.error}, ${chi2}, ${dof} and ${r2}. */
#ifndef ODFMP_PLOT_ESTIMATES_H
#define ODFMP_PLOT_ESTIMATES_H

#include "plot/plot.h"

/* A curve's label has its own parameters. Any other label has those of the first curve that has a
 * parameter of that name, in its own panel or else the nearest before. */
void estimates_substitute(Plot *plot);

/* Before the plot's script is loaded: defines the parameters of earlier panels in its spec. */
void estimates_inherit(Plot *plot);

#endif
