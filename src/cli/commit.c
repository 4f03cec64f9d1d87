#include "cli/commit.h"

#include <errno.h>
#include <string.h>

#include "os/file.h"
#include "os/folder.h"

static bool is_unchanged(Pool *pool, const Pending *file) {
    Buffer old = {.pool = pool};
    size_t length = file->contents.length;
    bool same = file_status(file->path).size == length &&
                file_read(file->path, length, &old) == 0 && old.length == length &&
                memcmp(old.bytes, buffer_text(&file->contents), length) == 0;
    pool_release(pool, old.bytes);
    return same;
}

static int stage(Pool *pool, Pending *file) {
    const char *end = file_follow(pool, file->path); /* a link stays a link */
    if (!end)
        return errno;
    if (file_is_folder(end))
        return EISDIR;
    if (file_is_special(file->path) || is_unchanged(pool, file))
        return 0;
    int error = staged_write(pool, end, &file->contents, &file->staged);
    if (error != ENOENT || strcmp(end, file->path) != 0) /* a link may lead to an absent disk */
        return error;
    folders_make(pool, end, false);
    return staged_write(pool, end, &file->contents, &file->staged);
}

static int publish(const Pending *file) {
    if (file->staged)
        return staged_publish(file->staged);
    return file_is_special(file->path)
               ? file_write(file->path, file->contents.bytes, file->contents.length)
               : 0;
}

bool commit_files(Diag *diag, Pendings files) {
    int error = 0;
    Pending *file = NULL;
    for (size_t i = 0; i < files.count && !error; i++)
        error = stage(diag->pool, file = files.items + i);
    for (size_t i = 0; i < files.count && !error; i++)
        error = publish(file = files.items + i);
    for (size_t i = 0; i < files.count; i++)
        if (files.items[i].staged)
            staged_discard(files.items[i].staged);
    return !error ||
           diag_error(diag, (Place){0}, "cannot write %s: %s", file->path, strerror(error));
}
