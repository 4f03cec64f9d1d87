#include "os/staging.h"

#include <errno.h>

#include "os/file.h"
#include "os/windows/system.h"

enum { MOST_ATTEMPTS = 100 };

struct Staged {
    const char *path;
    const char *temporary; /* NULL unless a file of ours has that name */
};

/* NULL if there is no such file, or its drive keeps none. */
static void *access_list_of(Pool *pool, const char *path) {
    WidePath wide = wide_path(path);
    DWORD size = 0;
    GetFileSecurityW(wide.units, DACL_SECURITY_INFORMATION, NULL, 0, &size);
    void *list = size ? pool_alloc(pool, size, 1) : NULL;
    return list && GetFileSecurityW(wide.units, DACL_SECURITY_INFORMATION, list, size, &size)
               ? list
               : NULL;
}

int staged_write(Pool *pool, const char *path, const Buffer *contents, Staged **staged) {
    SECURITY_ATTRIBUTES rights = {sizeof rights, access_list_of(pool, path), FALSE};
    Staged *own = *staged = POOL_NEW(pool, Staged, 1);
    own->path = path;
    pool_defer(pool, staged_discard, own);
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        const char *name = text_format(pool, "%s.odfmp-%lu-%p-%d", path_folder(pool, path),
                                       GetCurrentProcessId(), (void *)own, attempt);
        HANDLE file =
            CreateFileW(wide_path(name).units, GENERIC_WRITE, 0, &rights, CREATE_NEW, 0, NULL);
        if (file != INVALID_HANDLE_VALUE) {
            own->temporary = name;
            return write_and_close(file, contents->bytes, contents->length);
        }
        if (last_errno() != EEXIST)
            break;
    }
    return errno;
}

/* A viewer or a virus scanner that is reading either file is waited for, about a second. */
int staged_publish(Staged *staged) {
    for (int attempt = 1; !MoveFileExW(wide_path(staged->temporary).units,
                                       wide_path(staged->path).units, MOVEFILE_REPLACE_EXISTING);
         attempt++) {
        if (last_errno() != EACCES || attempt == MOST_ATTEMPTS)
            return errno;
        Sleep(10);
    }
    staged->temporary = NULL;
    return 0;
}

void staged_discard(void *staged) {
    Staged *own = staged;
    if (own->temporary)
        file_remove(own->temporary);
    own->temporary = NULL;
}
