/* Turns what mpost and TeX left in their logs into a message at the spec's line. */
#ifndef ODFMP_EMIT_TEXLOG_H
#define ODFMP_EMIT_TEXLOG_H

#include "emit/mpost.h"

/* Each is "" if the file was not written. */
typedef struct {
    const char *console;    /* what mpost printed */
    const char *tex_log;    /* mpxerr.log */
    const char *tex_source; /* mpxerr.tex */
    const char *scanner;    /* makempx.log */
} Logs;

/* After a failed run. Returns false. */
bool texlog_explain(Diag *diag, const MpostRun *run, const Logs *logs);

/* mpost leaves out the glyphs of a font without outlines, and still succeeds. False if it did. */
bool texlog_check_fonts(Diag *diag, const MpostRun *run, const char *console);

#endif
