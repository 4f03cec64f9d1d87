/* Files. Functions that can fail return 0 or an errno value. */
#ifndef ODFMP_OS_FILE_H
#define ODFMP_OS_FILE_H

#include <stdint.h>

#include "base/files.h"
#include "base/path.h"

enum { STANDARD_OUTPUT = 1 };

/* All zero if there is no such file. Times are on clock_calendar. */
typedef struct {
    bool exists, folder;
    uint64_t size;
    double modified;
    double changed;     /* unlike the time of modification, no tool can set this one back */
    uint64_t signature; /* of all that, and of which file it is */
} FileStatus;

FileStatus file_status(const char *path);

/* A descriptor to read from; or -1, with errno set. */
int file_open(const char *path);

/* Appends the file, or standard input if `path` is NULL. EFBIG beyond `limit` bytes, of which
 * `contents` may then hold some. */
int file_read(const char *path, size_t limit, Buffer *contents);

/* Appends the first `length` bytes, or as many as there are. */
int file_read_start(const char *path, size_t length, Buffer *contents);

int file_write_all(int descriptor, const char *bytes, size_t length);
int file_write_and_close(int descriptor, const char *bytes, size_t length);

/* Writes in place: for devices, pipes and private folders. A name such as /dev/stdout is written as
 * it is open, since opening it anew would cut a file short. */
int file_write(const char *path, const char *bytes, size_t length);

void file_remove(const char *path);
void file_set_modified(const char *path, double time);
int file_link(const char *target, const char *path);

bool file_exists(const char *path);
bool file_is_folder(const char *path);

/* Whether it is a device, a pipe, an open descriptor or the like. */
bool file_is_special(const char *path);

/* Whether both names lead to one existing file. */
bool file_same(const char *a, const char *b);

/* Where a chain of symbolic links ends, whether or not a file is there; or, sooner, at the name of
 * an open descriptor. NULL, with errno set, if it has no end. */
const char *file_follow(Pool *pool, const char *path);

/* Absolute, and without links; "" is the current folder. NULL if it cannot be reached. */
const char *file_real_path(Pool *pool, const char *path);

/* These functions, for the core. */
extern const Files SYSTEM_FILES;

#endif
