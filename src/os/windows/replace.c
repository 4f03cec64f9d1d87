#include "os/replace.h"

#include <errno.h>

#include "os/windows/system.h"

enum { MOST_ATTEMPTS = 100 };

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

int file_create_like(Pool *pool, const char *path, const char *model) {
    SECURITY_ATTRIBUTES rights = {sizeof rights, access_list_of(pool, model), FALSE};
    return descriptor_of(
        CreateFileW(wide_path(path).units, GENERIC_WRITE, 0, &rights, CREATE_NEW, 0, NULL));
}

/* A viewer or a virus scanner that is reading either file is waited for, about a second. */
int file_replace(const char *from, const char *to) {
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        if (MoveFileExW(wide_path(from).units, wide_path(to).units, MOVEFILE_REPLACE_EXISTING))
            return 0;
        if (last_errno() != EACCES)
            return errno;
        Sleep(10);
    }
    return EACCES;
}
