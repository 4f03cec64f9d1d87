/* The keys of implicit curves and contours. */
#ifndef ODFMP_SPEC_PLANE_H
#define ODFMP_SPEC_PLANE_H

#include "spec/fields.h"

/* Fills in the curve's `plane`, and refuses keys that do not go with its kind. */
void plane_read(Diag *diag, const Node *map, CurveSpec *curve);

/* Of a curve with data, and with heatmap or contours. */
CurveKind plane_grid_kind(Diag *diag, const Node *map);

#endif
