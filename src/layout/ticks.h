/* Where the ticks of each axis stand, and what their labels say. */
#ifndef ODFMP_LAYOUT_TICKS_H
#define ODFMP_LAYOUT_TICKS_H

#include "layout/sheet.h"

void ticks_choose(Sheet *sheet);

/* Those of one axis, which is so long on the page. */
Axis ticks_of_axis(Sheet *sheet, int index, const AxisPlan *plan, double length);

#endif
