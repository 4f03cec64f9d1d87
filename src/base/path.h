/* The names of files, as text. The build defines PATHS_HAVE_DRIVES where C:\a\b is one. */
#ifndef ODFMP_BASE_PATH_H
#define ODFMP_BASE_PATH_H

#include "base/pool.h"

bool path_is_absolute(const char *path);

/* Whether it has a double quote where no name can: on Windows, \" at its end has not ended it. */
bool path_has_stray_quote(const char *path);

/* With '/' wherever the system also takes another sign for it. */
const char *path_slashed(Pool *pool, const char *path);

/* The part after the last '/'. */
const char *path_name(const char *path);

/* The part up to and including the last '/', or "". */
const char *path_folder(Pool *pool, const char *path);

/* The last '.' of the name and what follows it, or "". */
const char *path_ending(const char *path);

const char *path_without_ending(Pool *pool, const char *path);

/* `path` as seen from `folder`; an absolute path stays. */
const char *path_join(Pool *pool, const char *folder, const char *path);

/* The way from a folder to a path. Both are absolute, and have no . or .. in them. To another
 * drive, it is the path. */
const char *path_relative(Pool *pool, const char *folder, const char *path);

#endif
