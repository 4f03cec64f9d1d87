/* Files. Functions that can fail return 0 or an errno value. */
#ifndef ODFMP_BASE_FILE_H
#define ODFMP_BASE_FILE_H

#include <limits.h>

#include "base/files.h"
#include "base/path.h"

/* Appends the file, or standard input if `path` is NULL. EFBIG beyond `limit` bytes. */
int file_read(const char *path, size_t limit, Buffer *contents);

int file_write_all(int descriptor, const char *bytes, size_t length);

/* Creates or overwrites a file in place: for private folders only. */
int file_write(const char *path, const char *bytes, size_t length);

bool file_exists(const char *path);
bool file_is_folder(const char *path);

/* Where a chain of symbolic links ends, whether or not a file is there; or, sooner, at the name of
 * an open descriptor. False, with errno set, if it has no end. */
bool file_follow(const char *path, char end[PATH_MAX]);

/* The open descriptor that a name such as /dev/stdout leads to, or -1. */
int file_descriptor(const char *path);

/* Whether it is a device, a pipe, an open descriptor or the like. */
bool file_is_special(const char *path);

/* Whether both names lead to one existing file. */
bool file_same(const char *a, const char *b);

/* These functions, for the core. */
extern const Files SYSTEM_FILES;

#endif
