/* A spec in, a figure out, in two steps: the first is slow and needs no label's size, and the
 * second is quick and may be repeated with better sizes. */
#ifndef ODFMP_FIGURE_FIGURE_H
#define ODFMP_FIGURE_FIGURE_H

#include "label/measure.h"
#include "plot/make.h"

/* Evaluates, traces and fits. With panels, the options' width is that of the whole figure. */
bool figure_draw(Inputs *inputs, const Spec *spec, const PlotOptions *options, Sketches *sketches);

/* Runs no Lua, and changes no sketch. It may warn. */
Figure figure_lay_out(Diag *diag, const Sketches *sketches, Ruler ruler);

#endif
