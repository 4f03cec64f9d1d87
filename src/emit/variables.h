/* The scene as the variables that templates see; docs/templates.md lists them. */
#ifndef ODFMP_EMIT_VARIABLES_H
#define ODFMP_EMIT_VARIABLES_H

#include "base/value.h"
#include "label/latex.h"
#include "scene/scene.h"

/* `sources` are the files that the spec reads, relative to it. NULL after an error in a label. */
Value *variables_make(Diag *diag, const Figure *figure, const char *name, Strings sources,
                      Typesets *labels);

/* Adds a list of paths, each as its 3n + 1 control points. */
void variables_add_paths(Value *parent, const char *key, Paths paths, int decimals);

#endif
