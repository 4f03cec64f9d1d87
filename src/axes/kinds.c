#include "axes/kinds.h"

const AxesMethods *const AXES_KINDS[] = {[AXES_CORNER] = &CARTESIAN_AXES,
                                         [AXES_BOX] = &CARTESIAN_AXES,
                                         [AXES_ORIGIN] = &CARTESIAN_AXES,
                                         [AXES_NONE] = &CARTESIAN_AXES,
                                         [AXES_POLAR] = &POLAR_AXES};
