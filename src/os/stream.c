/* The part of os/file.h that is the same on every system. */
#include <errno.h>
#include <limits.h>
#include <unistd.h>

#include "os/file.h"

int file_read_start(const char *path, size_t length, Buffer *contents) {
    int descriptor = path ? file_open(path) : STDIN_FILENO;
    if (descriptor < 0)
        return errno;
    char chunk[1 << 15];
    int error = 0;
    buffer_add(contents, "", 0);
    for (ssize_t got = 1; got && length && !error;) {
        got = read(descriptor, chunk, length < sizeof chunk ? (unsigned)length : sizeof chunk);
        if (got < 0) {
            error = errno == EINTR ? 0 : errno;
        } else {
            buffer_add(contents, chunk, (size_t)got);
            length -= (size_t)got;
        }
    }
    if (path)
        close(descriptor);
    return error;
}

int file_read(const char *path, size_t limit, Buffer *contents) {
    size_t before = contents->length;
    FileStatus status = path ? file_status(path) : (FileStatus){0};
    if (!status.folder && status.size > limit)
        return EFBIG;
    int error = file_read_start(path, limit + 1, contents);
    return !error && contents->length - before > limit ? EFBIG : error;
}

int file_write_all(int descriptor, const char *bytes, size_t length) {
    while (length) {
        ssize_t put = write(descriptor, bytes, length < INT_MAX ? (unsigned)length : INT_MAX);
        if (put < 0 && errno != EINTR)
            return errno;
        if (put > 0) {
            bytes += put;
            length -= (size_t)put;
        }
    }
    return 0;
}

int file_write_and_close(int descriptor, const char *bytes, size_t length) {
    int error = file_write_all(descriptor, bytes, length);
    return close(descriptor) && !error ? errno : error;
}

bool file_exists(const char *path) {
    return file_status(path).exists;
}

bool file_is_folder(const char *path) {
    return file_status(path).folder;
}

const Files SYSTEM_FILES = {file_read, file_exists, file_same, file_is_special, file_real_path};
