#include "os/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

enum { MOST_LINKS = 40 }; /* as many as Linux follows */

#ifdef __APPLE__
#define st_mtim st_mtimespec
#define st_ctim st_ctimespec
#endif

static double seconds_of(struct timespec time) {
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

FileStatus file_status(const char *path) {
    struct stat status;
    if (stat(path, &status))
        return (FileStatus){0};
    const double facts[] = {(double)status.st_size, seconds_of(status.st_mtim),
                            seconds_of(status.st_ctim), (double)status.st_ino};
    return (FileStatus){true,
                        S_ISDIR(status.st_mode),
                        (uint64_t)status.st_size,
                        facts[1],
                        facts[2],
                        bytes_hash((const char *)facts, sizeof facts) | 1};
}

int file_open(const char *path) {
    return open(path, O_RDONLY | O_CLOEXEC);
}

void file_remove(const char *path) {
    (void)unlink(path);
}

void file_set_modified(const char *path, double time) {
    const struct timespec times[] = {{0, UTIME_OMIT},
                                     {(time_t)time, (long)((time - floor(time)) * 1e9)}};
    (void)utimensat(AT_FDCWD, path, times, 0);
}

int file_link(const char *target, const char *path) {
    return symlink(target, path) ? errno : 0;
}

static int descriptor_named(const char *path) {
    const char *name = path_name(path);
    size_t digits = strspn(name, "0123456789");
    if (!digits || digits > 9 || name[digits])
        return -1;
    char folder[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    return file_same(folder, "/dev/fd") ? (int)strtol(name, NULL, 10) : -1;
}

static bool follow(const char *path, char end[PATH_MAX]) {
    char link[PATH_MAX];
    size_t kept = 0;
    for (int links = 0; links <= MOST_LINKS; links++) {
        if (kept + strlen(path) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            return false;
        }
        memcpy(end + kept, path, strlen(path) + 1);
        ssize_t length = descriptor_named(end) < 0 ? readlink(end, link, sizeof link - 1) : -1;
        if (length < 0)
            return true;
        link[length] = '\0';
        path = link;
        kept = *link == '/' ? 0 : (size_t)(path_name(end) - end);
    }
    errno = ELOOP;
    return false;
}

const char *file_follow(Pool *pool, const char *path) {
    char end[PATH_MAX];
    return follow(path, end) ? pool_text(pool, end, strlen(end)) : NULL;
}

/* The open descriptor that a name such as /dev/stdout leads to, or -1. */
static int descriptor_behind(const char *path) {
    char end[PATH_MAX];
    return follow(path, end) ? descriptor_named(end) : -1;
}

int file_write(const char *path, const char *bytes, size_t length) {
    int descriptor = descriptor_behind(path);
    if (descriptor >= 0)
        return file_write_all(descriptor, bytes, length);
    descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    return descriptor < 0 ? errno : file_write_and_close(descriptor, bytes, length);
}

bool file_is_special(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode) &&
           (!S_ISREG(status.st_mode) || descriptor_behind(path) >= 0);
}

bool file_same(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

const char *file_real_path(Pool *pool, const char *path) {
    char real[PATH_MAX];
    return realpath(*path ? path : ".", real) ? pool_text(pool, real, strlen(real)) : NULL;
}
