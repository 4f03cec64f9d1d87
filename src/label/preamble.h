/* The LaTeX preamble under which mpost sets labels. */
#ifndef ODFMP_LABEL_PREAMBLE_H
#define ODFMP_LABEL_PREAMBLE_H

#include "base/buffer.h"

/* From \documentclass to the end of the user's own preamble, which may be NULL. Packages take time,
 * so `labels`, all in one text, decide which are loaded; none changes a label that can do without
 * it. */
const char *preamble_make(Pool *pool, const char *own, const char *labels);

/* A label that mpost cannot draw as LaTeX would calls \odfmpCannot: with 1 if it needs PostScript,
 * with 2 for an undefined reference. That is an error of TeX's, unless a template redefines it. For
 * the message of such an error this gives the way out, and for any other NULL. */
const char *preamble_advice(const char *message);

#endif
