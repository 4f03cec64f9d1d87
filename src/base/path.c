#include "base/path.h"

#include <string.h>

#include "base/text.h"

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_folder(Pool *pool, const char *path) {
    return pool_text(pool, path, (size_t)(path_name(path) - path));
}

const char *path_ending(const char *path) {
    const char *name = path_name(path), *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}

const char *path_without_ending(Pool *pool, const char *path) {
    return pool_text(pool, path, (size_t)(path_ending(path) - path));
}

const char *path_join(Pool *pool, const char *folder, const char *path) {
    if (*path == '/' || !*folder)
        return path;
    return text_format(pool, "%s%s%s", folder, text_ends(folder, "/") ? "" : "/", path);
}

const char *path_relative(Pool *pool, const char *folder, const char *path) {
    const char *from = path_join(pool, folder, "");
    size_t shared = 0;
    for (size_t i = 0; from[i] && from[i] == path[i]; i++)
        shared = from[i] == '/' ? i + 1 : shared;
    Buffer way = {.pool = pool};
    for (const char *at = from + shared; *at; at++)
        buffer_put(&way, *at == '/' ? "../" : "");
    buffer_put(&way, path + shared);
    return buffer_text(&way);
}
