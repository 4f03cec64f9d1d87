/* A private folder in which TeX and mpost run and leave all that they write. Their time counts
 * toward the deadline. */
#ifndef ODFMP_TYPESET_WORKSPACE_H
#define ODFMP_TYPESET_WORKSPACE_H

#include "base/diag.h"
#include "os/process.h"
#include "os/signals.h"

/* Of every file there that odfmp names. */
#define WORKSPACE_JOB "odfmp-labels"

typedef struct {
    Diag *diag;
    Guard *guard;
    char *folder;
    const char *home;    /* from which TeX reads, so a preamble's paths mean what the user meant */
    const char *here;    /* the current folder, as a search path can name it */
    Strings read;        /* the files that the programs have read: absolute, or from `home` */
    const char *console; /* what the latest program printed */
} Workspace;

/* With `home` NULL, TeX sees no folder of the user's. False after an error, or a signal. */
bool workspace_open(Diag *diag, Guard *guard, const char *home, Workspace *workspace);

/* Also after a failed opening. Leaves no file behind. */
void workspace_close(Workspace *workspace);

const char *workspace_path(const Workspace *workspace, const char *name);

/* Empty if there is no such file. */
Buffer workspace_read(const Workspace *workspace, const char *name);

/* False after an error. */
bool workspace_write(const Workspace *workspace, const char *name, const char *text);

/* Runs a program from the PATH in `folder`; `words` end with NULL. PROCESS_FAILED is for the caller
 * to explain; every other failure has been reported. */
ProcessEnd workspace_run(Workspace *workspace, const char *folder, const char *const *words);

/* Adds to `read` what a program has listed under -recorder. `from_home` if it ran there. */
void workspace_note_read(Workspace *workspace, const char *record, bool from_home);

/* Where kpathsea looks, as it writes that: TeX's trees, and the entries of TEXINPUTS. Both are
 * empty if it does not tell. */
typedef struct {
    Strings trees, inputs;
} SearchPaths;

SearchPaths workspace_search_paths(Workspace *workspace);

#endif
