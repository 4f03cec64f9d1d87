/* Turns what TeX and mpost have printed into a message at the spec's line. The functions that
 * explain a failure return false. */
#ifndef ODFMP_TYPESET_TEXLOG_H
#define ODFMP_TYPESET_TEXLOG_H

#include "picture/typesetter.h"

/* One run of TeX, filled in as it goes. */
typedef struct {
    Manuscript manuscript;
    const char *tex;        /* the file; see typeset/btex.h */
    const char *log;        /* TeX's own */
    const char *mpx;        /* its pages as MetaPost */
    const Typeset *culprit; /* after an error, the label at fault if one is */
} TexRun;

bool texlog_explain_tex(Diag *diag, TexRun *run, const char *console);
bool texlog_explain_dvi(Diag *diag, TexRun *run, const char *console);
bool texlog_explain_mpost(Diag *diag, const char *console);

/* The file for want of which TeX stopped, or NULL. */
const char *texlog_missing_file(Pool *pool, const char *log);

/* mpost leaves out the glyphs of a font without outlines, and still succeeds. False if it did. */
bool texlog_check_picture(Diag *diag, TexRun *run, const char *console);

/* How many pages of a .mpx end before `end`, or with NULL in all. */
size_t texlog_count_pages(const char *mpx, const char *end);

#endif
