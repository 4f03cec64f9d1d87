#include "base/path.h"

#include <string.h>

#include "base/text.h"

#ifdef PATHS_HAVE_DRIVES
static const bool DRIVES = true;
#else
static const bool DRIVES = false;
#endif

static bool is_slash(char c) {
    return c == '/' || (DRIVES && c == '\\');
}

/* Of C: or //server/share, or 0. */
static size_t drive_length(const char *path) {
    if (DRIVES && is_slash(path[0]) && is_slash(path[1])) {
        size_t length = 2 + strcspn(path + 2, "/\\");
        return path[length] ? length + 1 + strcspn(path + length + 1, "/\\") : length;
    }
    return DRIVES && char_is_letter(path[0]) && path[1] == ':' ? 2 : 0;
}

bool path_is_absolute(const char *path) {
    return is_slash(*path) || drive_length(path);
}

bool path_has_stray_quote(const char *path) {
    return DRIVES && strchr(path, '"');
}

const char *path_slashed(Pool *pool, const char *path) {
    return DRIVES && path ? text_replace(pool, path, "\\", "/") : path;
}

const char *path_name(const char *path) {
    const char *name = path + drive_length(path);
    for (const char *at = name; *at; at++)
        name = is_slash(*at) ? at + 1 : name;
    return name;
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
    if (path_is_absolute(path) || !*folder)
        return path;
    bool parted = is_slash(folder[strlen(folder) - 1]) || (drive_length(folder) == 2 && !folder[2]);
    return text_format(pool, "%s%s%s", folder, parted ? "" : "/", path);
}

const char *path_relative(Pool *pool, const char *folder, const char *path) {
    const char *from = path_join(pool, folder, "");
    size_t shared = 0;
    for (size_t i = 0; from[i] && from[i] == path[i]; i++)
        shared = from[i] == '/' ? i + 1 : shared;
    if (shared <= drive_length(from))
        return path;
    Buffer way = {.pool = pool};
    for (const char *at = from + shared; *at; at++)
        buffer_put(&way, *at == '/' ? "../" : "");
    buffer_put(&way, path + shared);
    return buffer_text(&way);
}
