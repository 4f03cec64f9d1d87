/* Where everything stands whose place depends on the true size of a label: tick labels, the axes'
 * labels, titles, legends and panels. This is decided here alone, and handed on as rules. */
#ifndef ODFMP_LAYOUT_ARRANGE_H
#define ODFMP_LAYOUT_ARRANGE_H

#include "label/ruler.h"
#include "scene/scene.h"

Rules arrange_figure(Pool *pool, const Figure *figure, Ruler ruler);

#endif
