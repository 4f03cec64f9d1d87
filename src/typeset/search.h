/* Where TeX and mpost look for files. They run in other folders than the user's, so every relative
 * entry of a search path is first tied to the current folder. */
#ifndef ODFMP_TYPESET_SEARCH_H
#define ODFMP_TYPESET_SEARCH_H

#include <stdint.h>

#include "base/array.h"

/* Whether a search path can name this folder: kpathsea gives : ; , { } and $ a meaning. */
bool search_can_name(const char *folder);

/* The environment for TeX and mpost. `here` names the current folder. Both look in the folder in
 * which they run, and then in `home`. */
Strings search_environment(Pool *pool, const char *home, const char *here);

/* Changes with any variable of the environment that could lead TeX to other files. */
uint64_t search_fingerprint(Pool *pool);

#endif
