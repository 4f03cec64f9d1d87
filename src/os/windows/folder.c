#include "os/folder.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "os/file.h"
#include "os/process.h"
#include "os/windows/system.h"

enum { MOST_ATTEMPTS = 100 };

static void close_search(void *context) {
    HANDLE *search = context;
    if (*search != INVALID_HANDLE_VALUE)
        FindClose(*search);
    *search = INVALID_HANDLE_VALUE;
}

static Strings names_matching(Pool *pool, const char *pattern) {
    Strings names = {0};
    WIN32_FIND_DATAW entry;
    HANDLE *search = POOL_NEW(pool, HANDLE, 1);
    *search = INVALID_HANDLE_VALUE;
    pool_defer(pool, close_search, search);
    *search = FindFirstFileW(wide_path(pattern).units, &entry);
    for (bool more = *search != INVALID_HANDLE_VALUE; more; more = FindNextFileW(*search, &entry))
        if (*entry.cFileName != L'.')
            ARRAY_PUSH(pool, names, narrow_text(pool, entry.cFileName));
    close_search(search);
    return names;
}

Strings folder_list(Pool *pool, const char *folder) {
    return names_matching(pool, path_join(pool, folder, "*"));
}

static int by_name(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

Strings folder_matches(Pool *pool, const char *word) {
    word = path_slashed(pool, word);
    Strings paths = strpbrk(path_name(word), "*?") ? names_matching(pool, word) : (Strings){0};
    for (size_t i = 0; i < paths.count; i++)
        paths.items[i] = path_join(pool, path_folder(pool, word), paths.items[i]);
    if (!paths.count)
        ARRAY_PUSH(pool, paths, word);
    qsort(paths.items, paths.count, sizeof *paths.items, by_name);
    return paths;
}

/* The folders for caches and temporary files pass on that only their user may enter. */
void folders_make(Pool *pool, const char *file, bool secret) {
    (void)secret;
    file = path_slashed(pool, file);
    for (const char *slash = strchr(file + 1, '/'); slash; slash = strchr(slash + 1, '/'))
        CreateDirectoryW(wide_path(pool_text(pool, file, (size_t)(slash - file))).units, NULL);
}

const char *folder_for_caches(Pool *pool) {
    const char *caches = process_variable(pool, "XDG_CACHE_HOME");
    return path_slashed(pool, caches ? caches : process_variable(pool, "LOCALAPPDATA"));
}

static char temporaries[3 * LONGEST_PATH];

static void find_temporaries(void) {
    WidePath folder = {0};
    if (!GetEnvironmentVariableW(L"TMPDIR", folder.units, LONGEST_PATH))
        GetTempPathW(LONGEST_PATH, folder.units);
    WideCharToMultiByte(CP_UTF8, 0, folder.units, -1, temporaries, sizeof temporaries, NULL, NULL);
}

const char *folder_for_temporaries(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find_temporaries);
    return temporaries;
}

char *folder_make_temporary(Pool *pool) {
    static atomic_uint serial;
    const char *parent = file_real_path(pool, folder_for_temporaries());
    for (int attempt = 0; parent && attempt < MOST_ATTEMPTS; attempt++) {
        const char *path = path_join(
            pool, parent,
            text_format(pool, "odfmp-%lx-%x", GetCurrentProcessId(), atomic_fetch_add(&serial, 1)));
        char *folder = POOL_NEW(pool, char, strlen(path) + 1);
        pool_defer(pool, folder_remove_temporary, folder);
        if (CreateDirectoryW(wide_path(path).units, NULL))
            return strcpy(folder, path);
        if (last_errno() != EEXIST)
            break;
    }
    return NULL;
}

static void remove_files(const char *folder) {
    char path[3 * LONGEST_PATH];
    WIN32_FIND_DATAW entry;
    int length = snprintf(path, sizeof path, "%.*s/*", 2 * LONGEST_PATH, folder) - 1;
    HANDLE search = FindFirstFileW(wide_path(path).units, &entry);
    for (bool more = search != INVALID_HANDLE_VALUE; more; more = FindNextFileW(search, &entry))
        if (WideCharToMultiByte(CP_UTF8, 0, entry.cFileName, -1, path + length,
                                (int)sizeof path - length, NULL, NULL))
            file_remove(path);
    close_search(&search);
}

void folder_remove_temporary(void *folder) {
    char *name = folder;
    /* A program that was just killed, or a virus scanner, may still hold a file. */
    for (int tries = 0; *name && tries < MOST_ATTEMPTS; tries++) {
        remove_files(name);
        if (RemoveDirectoryW(wide_path(name).units) || last_errno() == ENOENT)
            *name = '\0';
        else
            Sleep(10);
    }
}
