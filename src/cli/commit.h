/* Writing a job's files: all of them or none, each replaced at once, and only if it changes. */
#ifndef ODFMP_CLI_COMMIT_H
#define ODFMP_CLI_COMMIT_H

#include "base/diag.h"
#include "os/staging.h"

typedef struct {
    const char *path;
    Buffer contents;
    Staged *staged; /* for commit_files */
} Pending;

typedef ARRAY(Pending) Pendings;

/* Makes missing folders. Files are staged beside their places, and renamed once all are staged. */
bool commit_files(Diag *diag, Pendings files);

#endif
