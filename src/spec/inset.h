/* The plots inside a plot. */
#ifndef ODFMP_SPEC_INSET_H
#define ODFMP_SPEC_INSET_H

#include "spec/defaults.h"
#include "spec/spec.h"

/* `root` is the tree from which `spec` was read. */
bool insets_read(Defaults *defaults, const Node *root, Spec *spec);

#endif
