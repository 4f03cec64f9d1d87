/* The command's typesetter: LaTeX and mpost behind the cache. Labels that are self-contained are
 * kept one by one, and those of many figures can share a run. With a preamble, or with a label that
 * reaches beyond itself, a figure has a run of its own, which is kept as a whole. Either way, what
 * a figure gets depends neither on the cache nor on other figures. */
#ifndef ODFMP_TYPESET_SETTER_H
#define ODFMP_TYPESET_SETTER_H

#include "picture/typesetter.h"
#include "typeset/cache.h"

/* For one figure. */
typedef struct {
    Cache *cache;
    Guard *guard;
    const char *folder; /* from which TeX reads */
    bool may_wait;      /* for setters_share; if so, labels that are missing come LABELS_LATER */
    Typesets awaited;   /* those; once it has waited for them, it sets the rest by itself */
    Strings files;      /* the user's that TeX and mpost read, absolute or from `folder` */
} Setter;

Typesetter setter_typesetter(Setter *setter);

/* One run for what these await. It reports nothing: a figure sets what it still lacks by itself. */
void setters_share(Pool *pool, Guard *guard, Setter *const *setters, size_t count);

/* What mpost would make of the TeX file of typeset/btex.h. NULL after an error. */
const char *setter_mpx(Setter *setter, Diag *diag, Manuscript manuscript, const char *tex);

#endif
