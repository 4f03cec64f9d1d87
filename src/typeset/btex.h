/* The TeX in a MetaPost source. mpost would extract it and run TeX itself, but only in its own
 * folder, and by a name that may stand for an engine without LaTeX. */
#ifndef ODFMP_TYPESET_BTEX_H
#define ODFMP_TYPESET_BTEX_H

#include "base/buffer.h"

/* In that file, the line before and the line after each label. */
#define BTEX_OPENING "\\mpxshipout%"
#define BTEX_CLOSING "\\stopmpxshipout"

/* A TeX file that has a page for each btex, in the form that dvitomp expects. NULL if there is no
 * label, or a block has no end. */
const char *btex_extract(Pool *pool, const char *source);

#endif
