#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

enum { MOST_LINKS = 40 }; /* as many as Linux follows */

int file_read(const char *path, size_t limit, Buffer *contents) {
    struct stat status;
    if (path && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
        (size_t)status.st_size > limit)
        return EFBIG;
    int descriptor = path ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    if (descriptor < 0)
        return errno;
    char chunk[1 << 15];
    int error = 0;
    buffer_add(contents, "", 0);
    for (ssize_t got = 1; got && !error;) {
        got = read(descriptor, chunk, sizeof chunk);
        if (got < 0)
            error = errno == EINTR ? 0 : errno;
        else if (contents->length + (size_t)got > limit)
            error = EFBIG;
        else
            buffer_add(contents, chunk, (size_t)got);
    }
    if (path)
        close(descriptor);
    return error;
}

int file_write_all(int descriptor, const char *bytes, size_t length) {
    while (length) {
        ssize_t put = write(descriptor, bytes, length);
        if (put < 0 && errno != EINTR)
            return errno;
        if (put > 0) {
            bytes += put;
            length -= (size_t)put;
        }
    }
    return 0;
}

int file_write(const char *path, const char *bytes, size_t length) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return errno;
    int error = file_write_all(descriptor, bytes, length);
    return close(descriptor) && !error ? errno : error;
}

bool file_exists(const char *path) {
    return access(path, F_OK) == 0;
}

bool file_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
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

bool file_follow(const char *path, char end[PATH_MAX]) {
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

int file_descriptor(const char *path) {
    char end[PATH_MAX];
    return file_follow(path, end) ? descriptor_named(end) : -1;
}

bool file_is_special(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode) &&
           (!S_ISREG(status.st_mode) || file_descriptor(path) >= 0);
}

bool file_same(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

const Files SYSTEM_FILES = {file_read, file_exists, file_same, file_is_special};
