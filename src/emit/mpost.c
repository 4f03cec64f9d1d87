/* For posix_spawn_file_actions_addchdir_np. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#include "emit/mpost.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "base/source.h"
#include "base/text.h"
#include "emit/texlog.h"

extern char **environ; /* NOLINT(readability-redundant-declaration): not every libc declares it */

static char *own_copy(Pool *pool, const char *text) {
    return pool_text(pool, text, strlen(text));
}

/* TEX would replace the program that sets the labels. An empty path entry means TeX's defaults. */
static char **environment_for(Pool *pool, const char *folder) {
    static const char *const paths[] = {"TEXINPUTS", "MPINPUTS"};
    ARRAY(char *) entries = {0};
    char *absolute = realpath(*folder ? folder : ".", NULL);
    for (size_t i = 0; i < COUNT_OF(paths) && absolute; i++) {
        const char *before = getenv(paths[i]);
        ARRAY_PUSH(pool, entries,
                   own_copy(pool, text_format(pool, "%s=%s:%s", paths[i], absolute,
                                              before ? before : "")));
    }
    ARRAY_PUSH(pool, entries, own_copy(pool, "max_print_line=1000"));
    size_t own = entries.count;
    for (char **entry = environ; *entry; entry++) {
        bool replaced = text_starts(*entry, "TEX=");
        for (size_t i = 0; i < own; i++)
            replaced = replaced ||
                       strncmp(*entry, entries.items[i], strcspn(entries.items[i], "=") + 1) == 0;
        if (!replaced)
            ARRAY_PUSH(pool, entries, *entry);
    }
    ARRAY_PUSH(pool, entries, NULL);
    free(absolute);
    return entries.items;
}

/* In a process group of its own, so that TeX can be stopped with it. Returns 0 or an errno. */
static int spawn(Pool *pool, const MpostRun *run, const char *folder, pid_t *child) {
    char *arguments[] = {own_copy(pool, "mpost"),
                         own_copy(pool, "-interaction=nonstopmode"),
                         own_copy(pool, "-s"),
                         own_copy(pool, text_format(pool, "outputformat=\"%s\"", run->format)),
                         own_copy(pool, "./odfmp-figure.mp"),
                         NULL};
    char **environment = environment_for(pool, run->folder);
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t none, all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, folder);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "console", O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK |
                                              POSIX_SPAWN_SETSIGDEF);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    int error = posix_spawnp(child, "mpost", &actions, &attributes, arguments, environment);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

/* False if it had to be stopped. */
static bool await(pid_t child, const MpostRun *run, int *status) {
    double deadline = clock_seconds(CLOCK_MONOTONIC) + run->seconds;
    while (waitpid(child, status, WNOHANG) == 0) {
        if (clock_seconds(CLOCK_MONOTONIC) > deadline || atomic_load(run->cancelled)) {
            kill(-child, SIGKILL);
            waitpid(child, status, 0);
            return false;
        }
        clock_sleep_ms(1);
    }
    return true;
}

static const char *read_log(Pool *pool, const char *folder, const char *name) {
    Buffer text = {.pool = pool};
    (void)file_read(path_join(pool, folder, name), 16 * MEGABYTE, &text);
    return buffer_text(&text);
}

/* A user's template may name its picture as it likes. */
static bool read_picture(Pool *pool, const char *folder, const char *format, Buffer *picture) {
    DIR *listing = opendir(folder);
    char name[sizeof((struct dirent *)NULL)->d_name] = "";
    for (const struct dirent *entry = NULL; listing && (entry = readdir(listing));)
        if (text_ends(entry->d_name, format) && (!*name || strcmp(entry->d_name, name) < 0))
            memcpy(name, entry->d_name, strlen(entry->d_name) + 1);
    if (listing)
        closedir(listing);
    return *name && file_read(path_join(pool, folder, name), 1024 * MEGABYTE, picture) == 0;
}

static bool run_in(Diag *diag, const MpostRun *run, const char *folder, Buffer *picture) {
    Pool *pool = diag->pool;
    pid_t child = 0;
    int status = 0, error = file_write(path_join(pool, folder, "odfmp-figure.mp"), run->source,
                                       strlen(run->source));
    if (error)
        return diag_error(diag, (Place){0}, "cannot write in %s: %s", folder, strerror(error));
    error = spawn(pool, run, folder, &child);
    if (error) {
        diag_error(diag, (Place){0}, "cannot run mpost: %s",
                   error == ENOENT ? "it is not on the PATH" : strerror(error));
        return diag_hint(diag, "install MetaPost: texlive-metapost and texlive-latex-base "
                               "(Debian), or metapost (tlmgr)");
    }
    if (!await(child, run, &status)) {
        diag_error(diag, (Place){0}, "mpost ran longer than the limit of %g s", run->seconds);
        return diag_hint(diag, "look for a label that never ends, or allow more with --time-limit");
    }
    Logs logs = {read_log(pool, folder, "console"), read_log(pool, folder, "mpxerr.log"),
                 read_log(pool, folder, "mpxerr.tex"), read_log(pool, folder, "makempx.log")};
    if (status != 0)
        return texlog_explain(diag, run, &logs);
    return texlog_check_fonts(diag, run, logs.console) &&
           (read_picture(pool, folder, run->format, picture) ||
            diag_error(
                diag, (Place){0},
                "mpost wrote no .%s file; the template must leave outputformat as it is given",
                run->format));
}

/* Allocates nothing, so it also works when memory has run out. */
static void remove_folder(void *context) {
    char *folder = context;
    /* A TeX that was just killed may still be creating a file. */
    for (int tries = 0; *folder && tries < 50; tries++) {
        DIR *listing = opendir(folder);
        for (const struct dirent *entry = NULL; listing && (entry = readdir(listing));)
            unlinkat(dirfd(listing), entry->d_name, 0);
        if (listing)
            closedir(listing);
        if (rmdir(folder) == 0 || errno != ENOTEMPTY)
            *folder = '\0';
        else
            clock_sleep_ms(2);
    }
}

bool mpost_run(Diag *diag, const MpostRun *run, Buffer *picture) {
    const char *temporary = getenv("TMPDIR");
    temporary = temporary && *temporary ? temporary : "/tmp";
    char *folder = own_copy(diag->pool, path_join(diag->pool, temporary, "odfmp-XXXXXX"));
    pool_defer(diag->pool, remove_folder, folder);
    if (!mkdtemp(folder))
        return diag_error(diag, (Place){0}, "cannot make a folder in %s: %s", temporary,
                          strerror(errno));
    bool done = run_in(diag, run, folder, picture);
    remove_folder(folder);
    return done;
}
