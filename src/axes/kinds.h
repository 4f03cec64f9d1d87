/* The kinds of axes. */
#ifndef ODFMP_AXES_KINDS_H
#define ODFMP_AXES_KINDS_H

#include "scene/frame.h"

extern const AxesMethods CARTESIAN_AXES, POLAR_AXES, SPACE_AXES;

/* Methods that any rectangular view can take. */
void rectangle_include(Framing *framing, int axis, double value, EndKind kind);
Samples rectangle_cut(const Canvas *canvas, double tolerance, PageCurve curve, Samples samples);
Samples rectangle_clamp(const Canvas *canvas, PageCurve *curve, Samples samples);
bool rectangle_on_edge(const Canvas *canvas, const Cubic *segment);

/* By Axes. */
extern const AxesMethods *const AXES_KINDS[];

#endif
