/* Running mpost: without a shell, in a private folder, for a limited time. */
#ifndef ODFMP_EMIT_MPOST_H
#define ODFMP_EMIT_MPOST_H

#include <stdatomic.h>

#include "emit/variables.h"

typedef struct {
    const char *source; /* the MetaPost */
    const char *format; /* "svg" or "png" */
    const char *folder; /* where TeX and mpost also look for the user's files */
    Typesets labels;
    Place preamble;
    double seconds;
    const atomic_bool *cancelled;
} MpostRun;

/* Appends the picture. Leaves no file and no process behind. */
bool mpost_run(Diag *diag, const MpostRun *run, Buffer *picture);

#endif
