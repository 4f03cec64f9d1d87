/* Reads a plot in space. */
#ifndef ODFMP_SPEC_SPATIAL_H
#define ODFMP_SPEC_SPATIAL_H

#include "spec/space.h"

/* Whether the plot is in space. If not, it reports the keys that only such a plot has. */
bool spatial_detect(Diag *diag, const Node *root);

/* Its view, z axis and surfaces, once the other axes are read. */
void spatial_read(Diag *diag, const Node *root, Spec *spec);

CurveSpec spatial_read_curve(Diag *diag, const Node *map, FitSpec fit);
MarkSpec spatial_read_mark(Diag *diag, const Node *map);
FieldSpec spatial_read_field(Diag *diag, const Node *map);

#endif
