/* The keys of marks and fills, and what they mean for each other. */
#ifndef ODFMP_SPEC_MARK_H
#define ODFMP_SPEC_MARK_H

#include "spec/fields.h"

FillSpec fill_read(Diag *diag, const Node *map);
MarkSpec mark_read(Diag *diag, const Node *map);

/* The keys that do not depend on its kind. */
MarkSpec mark_read_common(Diag *diag, const Node *map, MarkKind kind);

#endif
