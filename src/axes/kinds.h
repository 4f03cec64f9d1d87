/* The kinds of axes. */
#ifndef ODFMP_AXES_KINDS_H
#define ODFMP_AXES_KINDS_H

#include "scene/frame.h"

extern const AxesMethods CARTESIAN_AXES, POLAR_AXES, SPACE_AXES;

/* By Axes. */
extern const AxesMethods *const AXES_KINDS[];

#endif
