/* The keys that colour and size by value. */
#ifndef ODFMP_SPEC_COLORING_H
#define ODFMP_SPEC_COLORING_H

#include "spec/fields.h"

/* Of `coloraxis`, which may be NULL. */
ColoringSpec coloring_read_axis(Diag *diag, const Node *map);

/* Comes after all other keys of the curve. */
void coloring_read_curve(Diag *diag, const Node *map, CurveSpec *curve);

#endif
