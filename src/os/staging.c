#include "os/staging.h"

#include <errno.h>
#include <unistd.h>

#include "os/file.h"
#include "os/replace.h"

enum { MOST_ATTEMPTS = 100 };

struct Staged {
    const char *path;
    const char *temporary; /* NULL unless a file of ours has that name */
};

int staged_write(Pool *pool, const char *path, const Buffer *contents, Staged **staged) {
    Staged *own = *staged = POOL_NEW(pool, Staged, 1);
    own->path = path;
    pool_defer(pool, staged_discard, own);
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        const char *name = text_format(pool, "%s.odfmp-%ld-%lx-%d", path_folder(pool, path),
                                       (long)getpid(), (unsigned long)(uintptr_t)own, attempt);
        int descriptor = file_create_like(pool, name, path);
        if (descriptor >= 0) {
            own->temporary = name;
            return file_write_and_close(descriptor, contents->bytes, contents->length);
        }
        if (errno != EEXIST)
            break;
    }
    return errno;
}

int staged_publish(Staged *staged) {
    int error = file_replace(staged->temporary, staged->path);
    if (!error)
        staged->temporary = NULL;
    return error;
}

void staged_discard(void *staged) {
    Staged *own = staged;
    if (own->temporary)
        file_remove(own->temporary);
    own->temporary = NULL;
}
