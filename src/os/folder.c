#include "os/folder.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "os/clock.h"
#include "os/file.h"

static void close_listing(void *context) {
    DIR **listing = context;
    if (*listing)
        closedir(*listing);
    *listing = NULL;
}

Strings folder_list(Pool *pool, const char *folder) {
    Strings names = {0};
    DIR **listing = POOL_NEW(pool, DIR *, 1);
    pool_defer(pool, close_listing, listing);
    *listing = opendir(folder);
    for (const struct dirent *entry = NULL; *listing && (entry = readdir(*listing));)
        if (*entry->d_name != '.')
            ARRAY_PUSH(pool, names, pool_text(pool, entry->d_name, strlen(entry->d_name)));
    close_listing(listing);
    return names;
}

Strings folder_matches(Pool *pool, const char *word) {
    Strings paths = {0};
    ARRAY_PUSH(pool, paths, word);
    return paths;
}

void folders_make(Pool *pool, const char *file, bool secret) {
    char *folder = pool_text(pool, file, strlen(file));
    for (char *slash = strchr(folder + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(folder, secret ? 0700 : 0777);
        *slash = '/';
    }
}

const char *folder_for_caches(Pool *pool) {
    const char *caches = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (caches && *caches)
        return caches;
    return home && *home ? path_join(pool, home, ".cache") : NULL;
}

const char *folder_for_temporaries(void) {
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

char *folder_make_temporary(Pool *pool) {
    const char *parent = file_real_path(pool, folder_for_temporaries());
    if (!parent)
        return NULL;
    const char *pattern = path_join(pool, parent, "odfmp-XXXXXX");
    char *folder = pool_text(pool, pattern, strlen(pattern));
    pool_defer(pool, folder_remove_temporary, folder);
    if (mkdtemp(folder))
        return folder;
    *folder = '\0';
    return NULL;
}

void folder_remove_temporary(void *folder) {
    char *name = folder;
    /* A program that was just killed may still be creating a file. */
    for (int tries = 0; *name && tries < 50; tries++) {
        DIR *listing = opendir(name);
        for (const struct dirent *entry = NULL; listing && (entry = readdir(listing));)
            unlinkat(dirfd(listing), entry->d_name, 0);
        close_listing(&listing);
        if (rmdir(name) == 0 || errno != ENOTEMPTY)
            *name = '\0';
        else
            clock_sleep_ms(2);
    }
}
