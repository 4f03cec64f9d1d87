/* A curve's keys, and what they mean for each other. */
#ifndef ODFMP_SPEC_CURVE_H
#define ODFMP_SPEC_CURVE_H

#include "spec/fields.h"

/* `fit`, overridden key by key. */
FitSpec curve_read_fit(Pool *pool, const Node *map, FitSpec fit);

/* If it has only a label and a style, adds it to the spec's entries and returns true. */
bool curve_read_entry(Diag *diag, const Node *map, Spec *spec);

/* The keys that every kind has, in the plane and in space. */
CurveSpec curve_read_common(Diag *diag, const Node *map, CurveKind kind, FitSpec fit);

CurveSpec curve_read(Diag *diag, const Node *map, FitSpec fit);

#endif
