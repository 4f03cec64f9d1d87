#include "os/replace.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

enum { OWNER = 0700 };

/* Returns whether the file now has the access list of the one at `path`, or like it has none: its
 * folder may have given it one. */
static bool copy_access_list(const char *path, int descriptor) {
#ifdef __linux__
    static const char name[] = "system.posix_acl_access";
    char list[4096];
    ssize_t size = getxattr(path, name, list, sizeof list);
    if (size >= 0)
        return fsetxattr(descriptor, name, list, (size_t)size, 0) == 0;
    return errno == ENOTSUP ||
           (errno == ENODATA && (fremovexattr(descriptor, name) == 0 || errno == ENODATA));
#else
    (void)path, (void)descriptor;
    return true;
#endif
}

static bool has_access_list(const char *path) {
#ifdef __linux__
    return getxattr(path, "system.posix_acl_access", NULL, 0) >= 0;
#else
    return !path;
#endif
}

/* Only root may give a file away, and only a member may give it to a group. In another group's
 * hands, the group and the others get only what both had. */
static void copy_rights(const char *path, const struct stat *old, int descriptor) {
    mode_t mode = old->st_mode & 0777, common = mode & mode >> 3 & 07;
    bool same_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                      fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    if ((!same_group && has_access_list(path)) || !copy_access_list(path, descriptor))
        mode &= OWNER;
    else if (!same_group)
        mode = (mode & OWNER) | common << 3 | common;
    (void)fchmod(descriptor, mode); /* if it fails, the file stays its owner's alone */
}

int file_create_like(Pool *pool, const char *path, const char *model) {
    (void)pool;
    struct stat old;
    bool replaces = stat(model, &old) == 0;
    int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, replaces ? 0600 : 0666);
    if (descriptor >= 0 && replaces)
        copy_rights(model, &old, descriptor);
    return descriptor;
}

int file_replace(const char *from, const char *to) {
    return rename(from, to) ? errno : 0;
}
