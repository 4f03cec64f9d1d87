/* What os/staging.c needs of each system. */
#ifndef ODFMP_OS_REPLACE_H
#define ODFMP_OS_REPLACE_H

#include "base/pool.h"

/* A descriptor to write a new file with, which has the rights of `model` if that exists; or -1,
 * with errno set. */
int file_create_like(Pool *pool, const char *path, const char *model);

/* Gives the file `from` the name `to`, which another may have. Returns 0 or an errno value. */
int file_replace(const char *from, const char *to);

#endif
