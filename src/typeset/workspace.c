#include "typeset/workspace.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#include "base/deadline.h"
#include "base/source.h"
#include "base/text.h"
#include "os/clock.h"
#include "os/file.h"
#include "os/folder.h"
#include "typeset/search.h"

static bool cannot_write(const Workspace *workspace, int error) {
    Diag *diag = workspace->diag;
    diag_error(diag, (Place){0},
               error == ENOSPC || error == EDQUOT ? "the temporary folder %s is full: %s"
                                                  : "cannot write in the temporary folder %s: %s",
               folder_for_temporaries(), strerror(error));
    return diag_hint(diag, error == EFBIG ? "raise the limit on a file's size (ulimit -f)"
                                          : "make room there, or name another folder in TMPDIR");
}

const char *workspace_path(const Workspace *workspace, const char *name) {
    return path_join(workspace->diag->pool, workspace->folder, name);
}

/* A folder that a search path cannot name is reached through a link. */
static const char *searchable(const Workspace *workspace, const char *folder, const char *link) {
    const char *real = file_real_path(workspace->diag->pool, folder);
    link = workspace_path(workspace, link);
    return !real ? workspace->folder : search_can_name(real) || file_link(real, link) ? real : link;
}

bool workspace_open(Diag *diag, Guard *guard, const char *home, Workspace *workspace) {
    *workspace = (Workspace){.diag = diag, .guard = guard, .console = ""};
    if (!guard_hold(guard))
        return false;
    workspace->folder = folder_make_temporary(diag->pool);
    if (!workspace->folder)
        return cannot_write(workspace, errno);
    workspace->home = home ? searchable(workspace, home, "home") : workspace->folder;
    workspace->here = searchable(workspace, "", "here");
    return true;
}

void workspace_close(Workspace *workspace) {
    if (workspace->folder)
        folder_remove_temporary(workspace->folder);
    guard_release(workspace->guard);
}

Buffer workspace_read(const Workspace *workspace, const char *name) {
    Buffer text = {.pool = workspace->diag->pool};
    (void)file_read_start(workspace_path(workspace, name), 1024 * MEGABYTE, &text);
    buffer_add(&text, "", 0);
    return text;
}

bool workspace_write(const Workspace *workspace, const char *name, const char *text) {
    int error = file_write(workspace_path(workspace, name), text, strlen(text));
    return !error || cannot_write(workspace, error);
}

/* mpost ignores a failed write, and goes on with half a file. It had room if there still is. */
static bool had_room(const Workspace *workspace) {
    static const char block[4096];
    const char *probe = workspace_path(workspace, "probe");
    int error = file_write(probe, block, sizeof block);
    file_remove(probe);
    return !error || cannot_write(workspace, error);
}

static ProcessEnd run_in_time(Workspace *workspace, Process process) {
    Pool *pool = workspace->diag->pool;
    deadline_pause(pool);
    double started = clock_steady();
    process.seconds = fmax(0, pool->deadline.seconds - pool->deadline.spent);
    process.cancelled = &workspace->guard->cancelled;
    process.console = workspace_path(workspace, "console");
    ProcessEnd end = process_run(pool, &process);
    pool->deadline.spent += clock_steady() - started;
    deadline_resume(pool);
    return end;
}

/* Its first argument is NULL if there is no such program. */
static Process process_of(const Workspace *workspace, const char *folder,
                          const char *const *words) {
    Pool *pool = workspace->diag->pool;
    Process process = {.folder = folder,
                       .environment = search_environment(pool, workspace->home, workspace->here)};
    ARRAY_PUSH(pool, process.arguments, process_find(pool, *words));
    while (*++words)
        ARRAY_PUSH(pool, process.arguments, *words);
    return process;
}

ProcessEnd workspace_run(Workspace *workspace, const char *folder, const char *const *words) {
    Diag *diag = workspace->diag;
    Process process = process_of(workspace, folder, words);
    if (!*process.arguments.items) {
        diag_error(diag, (Place){0}, "cannot run %s: it is not on the PATH", *words);
        diag_hint(diag, "install MetaPost and LaTeX: texlive-metapost and texlive-latex-base "
                        "(Debian), or metapost and latex-bin (tlmgr)");
        return PROCESS_UNSTARTED;
    }
    ProcessEnd end = run_in_time(workspace, process);
    if (end == PROCESS_UNSTARTED) {
        diag_error(diag, (Place){0}, "cannot run %s: %s", *words, strerror(errno));
    } else if (end == PROCESS_STOPPED) {
        diag_error(diag, (Place){0}, "TeX or mpost ran longer than the limit of %g s",
                   diag->pool->deadline.seconds);
        diag_hint(diag, "look for a label that never ends, or allow more with --time-limit");
    } else if (end == PROCESS_OVERFLOWED) {
        cannot_write(workspace, EFBIG);
    } else if (!had_room(workspace)) {
        end = PROCESS_OVERFLOWED;
    }
    workspace->console = workspace_read(workspace, "console").bytes;
    return end;
}

/* The path by which a file is still found once the workspace is gone; NULL for one of its own. */
static const char *lasting_path(const Workspace *workspace, const char *path) {
    Pool *pool = workspace->diag->pool;
    const char *here = workspace_path(workspace, "here/"), *inside = workspace_path(workspace, "");
    const char *home = path_join(pool, workspace->home, "");
    if (text_starts(path, here))
        return path_join(pool, file_real_path(pool, ""), path + strlen(here));
    if (workspace->home != workspace->folder && text_starts(path, home) && path[strlen(home)])
        return path + strlen(home);
    return text_starts(path, inside) ? NULL : path;
}

void workspace_note_read(Workspace *workspace, const char *record, bool from_home) {
    static const char mark[] = "\nINPUT ";
    Pool *pool = workspace->diag->pool;
    from_home = from_home && workspace->home != workspace->folder;
    for (const char *at = workspace_read(workspace, record).bytes; (at = strstr(at, mark));) {
        at += strlen(mark);
        const char *name = path_slashed(pool, pool_text(pool, at, strcspn(at, "\r\n")));
        name += text_starts(name, "./") ? 2 : 0;
        const char *path = lasting_path(workspace, name);
        if (path && (from_home || path_is_absolute(name)))
            strings_add_new(pool, &workspace->read, path);
    }
}

SearchPaths workspace_search_paths(Workspace *workspace) {
    Pool *pool = workspace->diag->pool;
    SearchPaths paths = {0};
    const char *const words[] = {
        "kpsewhich", "-expand-braces=$TEXMF" LIST_SEPARATOR "@" LIST_SEPARATOR "$TEXINPUTS", NULL};
    Process process = process_of(workspace, workspace->folder, words);
    /* It is quicker without its lists of files. */
    ARRAY_PUSH(pool, process.environment, *process.environment.items);
    *process.environment.items = text_format(pool, "TEXMFDBS=%s", workspace->folder);
    if (!*process.arguments.items || run_in_time(workspace, process) != PROCESS_SUCCEEDED)
        return paths;
    const char *at = path_slashed(pool, workspace_read(workspace, "console").bytes);
    Strings *list = &paths.trees;
    for (bool whole = text_ends(at, "\n"); whole && *at;
         at += strcspn(at, LIST_SEPARATOR "\n") + 1) {
        const char *entry =
            lasting_path(workspace, pool_text(pool, at, strcspn(at, LIST_SEPARATOR "\r\n")));
        if (entry && strcmp(entry, "@") == 0)
            list = &paths.inputs;
        else if (entry && *entry && strcmp(entry, workspace->folder) != 0 &&
                 strcmp(entry, workspace->home) != 0)
            ARRAY_PUSH(pool, *list, entry);
    }
    return paths;
}
