/* Replacing a file at once: its new contents are staged beside it, and then take its name. Nobody
 * may read the new file who could not read the old. */
#ifndef ODFMP_OS_STAGING_H
#define ODFMP_OS_STAGING_H

#include "base/buffer.h"

typedef struct Staged Staged;

/* `path` must be no link. Returns 0 or an errno value. What is not published goes with the pool. */
int staged_write(Pool *pool, const char *path, const Buffer *contents, Staged **staged);

int staged_publish(Staged *staged);

void staged_discard(void *staged);

#endif
