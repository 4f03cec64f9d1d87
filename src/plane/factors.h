/* Simpler equations with the same solutions. A product vanishes with its factors, and a power with
 * its base; so crossings and double roots that are written as such need not be searched for. */
#ifndef ODFMP_PLANE_FACTORS_H
#define ODFMP_PLANE_FACTORS_H

#include "plane/web.h"

/* Distinct nodes whose zeros in the window are together those of the chart's. */
IndexList factors_find(Chart *chart, Box window);

#endif
