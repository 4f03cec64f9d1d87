/* Reads a plot in space. */
#ifndef ODFMP_SPEC_SPATIAL_H
#define ODFMP_SPEC_SPATIAL_H

#include "spec/space.h"

/* Whether the plot is in space. If not, it reports the keys that only such a plot has. */
bool spatial_detect(Diag *diag, const Node *root);

/* Its view, z axis, surfaces, curves, marks and fields. The rest is read already. */
bool spatial_read(Diag *diag, const Node *root, const char *owner, Spec *spec);

#endif
