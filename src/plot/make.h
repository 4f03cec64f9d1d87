/* A spec in, its plots out. */
#ifndef ODFMP_PLOT_MAKE_H
#define ODFMP_PLOT_MAKE_H

#include "plot/plot.h"

typedef struct {
    const Definition *overrides; /* of constants in `define` */
    size_t override_count;
    double width;     /* of the plot area, which keeps its proportions; 0 for the spec's own */
    double scale;     /* of every plot area; likewise */
    double font_size; /* likewise */
    const Plot *host; /* of an inset, which may use its curves and parameters; otherwise NULL */
} PlotOptions;

/* One for each panel, or the only one. Each has a script of its own. */
bool plots_make(Inputs *inputs, const Kinds *kinds, const Spec *spec, const PlotOptions *options,
                Plots *plots);

#endif
