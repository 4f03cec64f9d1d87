/* Sketches and the sizes of their labels in, a figure out. */
#ifndef ODFMP_LAYOUT_LAYOUT_H
#define ODFMP_LAYOUT_LAYOUT_H

#include "label/measure.h"
#include "scene/sketch.h"

/* The figure shares paths and reports with the sketches, which do not change. */
Figure layout_figure(Diag *diag, const Sketches *sketches, Ruler ruler);

#endif
