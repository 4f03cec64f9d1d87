/* Unless a value starts with |, YAML folds its lines into one, and a comment then runs on. */
#ifndef ODFMP_BASE_FOLDING_H
#define ODFMP_BASE_FOLDING_H

#include "base/diag.h"

/* `comment` lies in the snippet's text, and starts with `sign`. Gives its line in the source if it
 * has swallowed a later line that is no comment; otherwise a place without a line. */
Place folding_swallowing(Snippet code, const char *comment, const char *sign);

#endif
