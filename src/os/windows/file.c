#include "os/file.h"

#include <errno.h>
#include <wchar.h>

#include "base/text.h"
#include "os/windows/system.h"

/* Of a file or a folder, at the end of its links. */
static HANDLE handle_of(const char *path, DWORD access) {
    return CreateFileW(wide_path(path).units, access, SHARE_ALL, NULL, OPEN_EXISTING,
                       FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

/* Such as NUL, CON or a named pipe. Opening a pipe to look at it would use up its connection. */
bool file_is_special(const char *path) {
    WidePath wide = wide_path(path);
    return wcsncmp(wide.units, L"\\\\.\\", 4) == 0 && !wcschr(wide.units, L':');
}

typedef struct {
    BY_HANDLE_FILE_INFORMATION file;
    FILE_BASIC_INFO times;
} Inspection;

static bool inspect(const char *path, Inspection *found) {
    *found = (Inspection){0};
    HANDLE file =
        file_is_special(path) ? INVALID_HANDLE_VALUE : handle_of(path, FILE_READ_ATTRIBUTES);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    GetFileInformationByHandle(file, &found->file);
    GetFileInformationByHandleEx(file, FileBasicInfo, &found->times, sizeof found->times);
    CloseHandle(file);
    return true;
}

static double seconds_of(LARGE_INTEGER time) {
    return 1e-7 * (double)(time.QuadPart - TICKS_TO_1970);
}

FileStatus file_status(const char *path) {
    Inspection found;
    if (!inspect(path, &found))
        return (FileStatus){.exists = file_is_special(path)};
    FileStatus status = {.exists = true,
                         .folder = found.file.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY,
                         .size = (uint64_t)found.file.nFileSizeHigh << 32 | found.file.nFileSizeLow,
                         .modified = seconds_of(found.times.LastWriteTime)};
    /* FAT keeps no time of change. */
    status.changed =
        found.times.ChangeTime.QuadPart ? seconds_of(found.times.ChangeTime) : status.modified;
    const double facts[] = {(double)status.size, status.modified, status.changed,
                            found.file.nFileIndexHigh, found.file.nFileIndexLow};
    status.signature = bytes_hash((const char *)facts, sizeof facts) | 1;
    return status;
}

int file_open(const char *path) {
    int descriptor = descriptor_of(
        CreateFileW(wide_path(path).units, GENERIC_READ, SHARE_ALL, NULL, OPEN_EXISTING, 0, NULL));
    if (descriptor < 0 && errno == EACCES)
        errno = file_is_folder(path) ? EISDIR : EACCES;
    return descriptor;
}

int file_write(const char *path, const char *bytes, size_t length) {
    int descriptor =
        descriptor_of(CreateFileW(wide_path(path).units, GENERIC_WRITE, SHARE_ALL, NULL,
                                  file_is_special(path) ? OPEN_EXISTING : CREATE_ALWAYS, 0, NULL));
    return descriptor < 0 ? errno : file_write_and_close(descriptor, bytes, length);
}

void file_remove(const char *path) {
    DeleteFileW(wide_path(path).units);
}

void file_set_modified(const char *path, double time) {
    uint64_t ticks = (uint64_t)(time * 1e7) + TICKS_TO_1970;
    HANDLE file = handle_of(path, FILE_WRITE_ATTRIBUTES);
    if (file == INVALID_HANDLE_VALUE)
        return;
    SetFileTime(file, NULL, NULL, &(FILETIME){(DWORD)ticks, (DWORD)(ticks >> 32)});
    CloseHandle(file);
}

/* Few users have the right to make one. */
int file_link(const char *target, const char *path) {
    (void)target, (void)path;
    return EPERM;
}

/* Some network drives give all files one index, so the times and sizes must agree too. */
bool file_same(const char *a, const char *b) {
    Inspection first, second;
    return inspect(a, &first) && inspect(b, &second) &&
           first.file.dwVolumeSerialNumber == second.file.dwVolumeSerialNumber &&
           first.file.nFileIndexHigh == second.file.nFileIndexHigh &&
           first.file.nFileIndexLow == second.file.nFileIndexLow &&
           first.file.nFileSizeLow == second.file.nFileSizeLow &&
           first.times.CreationTime.QuadPart == second.times.CreationTime.QuadPart;
}

const char *file_follow(Pool *pool, const char *path) {
    DWORD attributes =
        file_is_special(path) ? INVALID_FILE_ATTRIBUTES : GetFileAttributesW(wide_path(path).units);
    bool linked =
        attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_REPARSE_POINT;
    return linked ? file_real_path(pool, path) : path;
}

const char *file_real_path(Pool *pool, const char *path) {
    path = *path ? path : ".";
    HANDLE file = handle_of(path, 0);
    if (file == INVALID_HANDLE_VALUE) {
        last_errno();
        return NULL;
    }
    WidePath real;
    DWORD length = GetFinalPathNameByHandleW(file, real.units, LONGEST_PATH, 0);
    CloseHandle(file);
    if (!length || length >= LONGEST_PATH) /* some virtual drives cannot tell */
        real = wide_path(path);
    const char *marked = path_slashed(pool, narrow_text(pool, real.units));
    if (text_starts(marked, "//?/UNC/"))
        return text_format(pool, "//%s", marked + sizeof "//?/UNC");
    return text_starts(marked, "//?/") ? marked + sizeof "//?" : marked;
}
