/* Between odfmp's UTF-8 and errno values, and the UTF-16 and error codes of Windows. */
#ifndef ODFMP_OS_WINDOWS_SYSTEM_H
#define ODFMP_OS_WINDOWS_SYSTEM_H

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include "base/pool.h"

enum { LONGEST_PATH = 4096 };

/* Others may write, rename and delete a file while odfmp has it open. */
#define SHARE_ALL (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)

/* 1970, in the tenths of microseconds that Windows counts from 1601. */
#define TICKS_TO_1970 116444736000000000

typedef struct {
    wchar_t units[LONGEST_PATH];
} WidePath;

/* In the form that may pass 260 characters, if it has to. Empty if it is too long even so. */
WidePath wide_path(const char *path);

/* `length` bytes, among which may be zeros; the result is terminated. */
wchar_t *wide_text(Pool *pool, const char *text, size_t length);

char *narrow_text(Pool *pool, const wchar_t *text);

/* Sets errno from the thread's last error, and returns it. */
int last_errno(void);

/* Takes over what CreateFileW has just returned. -1, with errno set, on failure. */
int descriptor_of(HANDLE file);

#endif
