/* The typesetter of the WebAssembly module, which hands each label on to MathJax. */
#ifndef ODFMP_WEB_LABELS_H
#define ODFMP_WEB_LABELS_H

#include "picture/typesetter.h"

/* In a draft, a label that cannot be set is shown as typed, with a warning. */
Typesetter labels_typesetter(Pool *pool, bool draft);

#endif
