/* Folders. */
#ifndef ODFMP_OS_FOLDER_H
#define ODFMP_OS_FOLDER_H

#include "base/array.h"

/* The names, in no order, without those that start with a dot. None if it cannot be read. */
Strings folder_list(Pool *pool, const char *folder);

/* The files that a word of the command line names. Only where the shell leaves * and ? alone, and
 * they match, is that more than the word itself. */
Strings folder_matches(Pool *pool, const char *word);

/* Makes the missing folders on the way to a file. If that fails, so will the file, with the reason.
 */
void folders_make(Pool *pool, const char *file, bool secret);

/* Where the user keeps caches; NULL without a home. */
const char *folder_for_caches(Pool *pool);

const char *folder_for_temporaries(void);

/* A new one in there that only the user can enter, by its real path. It goes with the pool at the
 * latest. NULL, with errno set, on failure. */
char *folder_make_temporary(Pool *pool);

/* Removes such a one with its files, and empties the name. It allocates nothing. */
void folder_remove_temporary(void *folder);

#endif
