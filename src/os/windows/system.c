#include "os/windows/system.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <string.h>
#include <wchar.h>

/* A folder's path must leave room for a short name, and odfmp adds \* to list it. */
enum { LONGEST_PLAIN_PATH = MAX_PATH - 16 };

WidePath wide_path(const char *path) {
    WidePath typed = {0}, full = {0}, marked = {0};
    if (!MultiByteToWideChar(CP_UTF8, 0, path, -1, typed.units, LONGEST_PATH))
        return full;
    DWORD room = LONGEST_PATH - 16, length = GetFullPathNameW(typed.units, room, full.units, NULL);
    if (length >= room)
        return marked;
    if (length < LONGEST_PLAIN_PATH || wcsncmp(full.units, L"\\\\?\\", 4) == 0)
        return full;
    bool shared = full.units[0] == L'\\';
    wcscpy(marked.units, shared ? L"\\\\?\\UNC" : L"\\\\?\\");
    wcscat(marked.units, full.units + shared);
    return marked;
}

wchar_t *wide_text(Pool *pool, const char *text, size_t length) {
    wchar_t *wide = POOL_NEW(pool, wchar_t, length + 1);
    MultiByteToWideChar(CP_UTF8, 0, text, (int)length, wide, (int)length);
    return wide;
}

char *narrow_text(Pool *pool, const wchar_t *text) {
    size_t room = 3 * wcslen(text) + 1;
    char *narrow = POOL_NEW(pool, char, room);
    WideCharToMultiByte(CP_UTF8, 0, text, -1, narrow, (int)room, NULL, NULL);
    return narrow;
}

static int errno_of(DWORD error) {
    switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_PATHNAME:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
        return ENOENT;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_USER_MAPPED_FILE:
        return EACCES;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
        return EEXIST;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
        return ENOSPC;
    case ERROR_DIRECTORY:
        return ENOTDIR;
    case ERROR_WRITE_PROTECT:
        return EROFS;
    case ERROR_FILENAME_EXCED_RANGE:
        return ENAMETOOLONG;
    case ERROR_BAD_EXE_FORMAT:
        return ENOEXEC;
    case ERROR_NOT_ENOUGH_MEMORY:
        return ENOMEM;
    default:
        return EIO;
    }
}

int last_errno(void) {
    int error = errno_of(GetLastError());
    errno = error;
    return error;
}

int descriptor_of(HANDLE file) {
    if (file == INVALID_HANDLE_VALUE) {
        last_errno();
        return -1;
    }
    int descriptor = _open_osfhandle((intptr_t)file, _O_BINARY);
    if (descriptor < 0)
        CloseHandle(file);
    return descriptor;
}
