/* The core's one way to files. Its caller may serve them from a disk, or from memory. */
#ifndef ODFMP_BASE_FILES_H
#define ODFMP_BASE_FILES_H

#include "base/buffer.h"

typedef struct {
    /* Appends the file, or standard input if `path` is NULL. Returns 0 or an errno value, which is
     * EFBIG beyond `limit` bytes. */
    int (*read)(const char *path, size_t limit, Buffer *contents);
    bool (*exists)(const char *path);
    bool (*same)(const char *a, const char *b); /* whether both names lead to one file */
    bool (*is_stream)(const char *path); /* a pipe or the like, which can be read only once */
    /* Absolute, and without links; NULL if it cannot be reached. */
    const char *(*real_path)(Pool *pool, const char *path);
} Files;

#endif
