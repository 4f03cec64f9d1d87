/* What TeX has set, by key: in memory for the rest of the call, and in odfmp/ among the user's
 * caches for as long as its stamp holds. Any thread may use it. Nothing here can fail: what cannot
 * be read is missing, and what cannot be written is dropped. */
#ifndef ODFMP_TYPESET_CACHE_H
#define ODFMP_TYPESET_CACHE_H

#include "typeset/stamp.h"

typedef struct {
    Memo *memo;
    const char *folder;  /* NULL if the disk is left alone */
    uint64_t conditions; /* all but the key and the stamp that decides what TeX makes */
    atomic_bool written;
} Cache;

Cache *cache_open(Pool *pool, bool on_disk);

/* `home` is the folder from which TeX reads, or NULL. Fills the empty `contents`, and adds the
 * user's files on which they depend to `files`. */
bool cache_recall(Cache *cache, const char *home, const char *key, Buffer *contents,
                  Strings *files);

/* The results of one run, with a key for each. */
void cache_keep(Cache *cache, const char *home, Strings keys, const Buffer *contents,
                const Stamp *stamp);

/* Removes the oldest entries if all take more than 32 MB. */
void cache_trim(Pool *pool, Cache *cache);

#endif
