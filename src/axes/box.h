/* The axes of a plot in space, as lines and labels. */
#ifndef ODFMP_AXES_BOX_H
#define ODFMP_AXES_BOX_H

#include "layout/sheet.h"

void box_draw(Sheet *sheet);

#endif
