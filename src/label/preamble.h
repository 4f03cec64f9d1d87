/* The LaTeX preamble under which mpost sets labels. */
#ifndef ODFMP_LABEL_PREAMBLE_H
#define ODFMP_LABEL_PREAMBLE_H

#include "base/buffer.h"

/* From \documentclass to the end of the user's own preamble, which may be NULL. Packages take time,
 * so `labels`, all in one text, decide which are loaded; none changes a label that can do without
 * it. */
const char *preamble_make(Pool *pool, const char *own, const char *labels);

/* Whether the text has one of these commands, named without backslashes and parted by spaces. */
bool latex_uses(const char *tex, const char *commands);

#endif
