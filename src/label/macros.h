/* Better guesses at labels that use the plain macros of a preamble. */
#ifndef ODFMP_LABEL_MACROS_H
#define ODFMP_LABEL_MACROS_H

#include "label/ruler.h"

/* A ruler that asks `known` first, and else estimates a label with those macros expanded. Such a
 * size stays doubtful, since a document may define them otherwise. `preamble` may be NULL. */
Ruler macros_ruler(Pool *pool, const char *preamble, Ruler known);

#endif
