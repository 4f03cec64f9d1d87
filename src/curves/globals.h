/* A family's variables and a regression's parameters are globals, which any function may read. */
#ifndef ODFMP_CURVES_GLOBALS_H
#define ODFMP_CURVES_GLOBALS_H

#include "plot/plot.h"

/* False if none of the plot's definitions and chunks can read it. */
bool globals_may_read(const Plot *plot, const char *name);

#endif
