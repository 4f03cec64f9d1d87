/* The kinds of curve, mark and field that a plot in space has, besides its surfaces. */
#ifndef ODFMP_SURFACES_KINDS_H
#define ODFMP_SURFACES_KINDS_H

#include "plot/kinds.h"

extern const CurveMethods SPATIAL_CURVE;
extern const ItemMethods SPATIAL_MARK, SPATIAL_FIELD;

#endif
