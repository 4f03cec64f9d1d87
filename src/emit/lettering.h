/* The labels that the layout of one figure asks for. A label has no size when it is first asked
 * for; the caller then has all of them set, and lays the figure out again. */
#ifndef ODFMP_EMIT_LETTERING_H
#define ODFMP_EMIT_LETTERING_H

#include "label/ruler.h"
#include "picture/typesetter.h"

typedef struct Lettering Lettering;

Lettering *lettering_open(Diag *diag, Snippet preamble);

/* NULL until the label is set. An empty label has an empty setting. */
const Setting *lettering_find(Lettering *lettering, Label label);

/* Asks lettering_find. */
Ruler lettering_ruler(Lettering *lettering);

/* Whether all that was asked for is set. */
bool lettering_is_complete(const Lettering *lettering);

/* Also fails, with the error, if a label is no valid LaTeX. */
LabelsOutcome lettering_set(Lettering *lettering, const Typesetter *typesetter);

#endif
