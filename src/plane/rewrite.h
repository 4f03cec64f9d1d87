/* Nodes that say the same as others, in a form on which bounds do better. */
#ifndef ODFMP_PLANE_REWRITE_H
#define ODFMP_PLANE_REWRITE_H

#include "plane/chart.h"

/* The chart's node, or one with the same solutions in the window whose bounds neither leave the
 * range of floats nor hang on a kink. */
int rewrite_for_window(Chart *chart, Box window);

#endif
