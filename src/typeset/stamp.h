/* A stamp says on what a run of TeX depended: the files in its record, the names in the folders
 * where a new file would take precedence, the programs, and perhaps the date. While it holds, a new
 * run would give the same labels. */
#ifndef ODFMP_TYPESET_STAMP_H
#define ODFMP_TYPESET_STAMP_H

#include "typeset/memo.h"
#include "typeset/workspace.h"

/* Where stamps are made and checked. Each folder is listed once in a call. */
typedef struct {
    Pool *pool;
    Memo *memo;
    const char *home; /* from which TeX reads; NULL if from no folder of the user's */
} StampSite;

typedef struct {
    Buffer bytes;
    bool fleeting; /* it cannot vouch for a later call: a file was changing, say */
} Stamp;

/* Comes before the run. Returns the time, for stamp_make. */
double stamp_begin(StampSite site);

/* For the runs in a workspace, in which `tex` was set. */
Stamp stamp_make(StampSite site, Workspace *workspace, const char *tex, double begun);

bool stamp_holds(StampSite site, const Buffer *stamp);

/* Adds the user's own files among those that were read, unless `files` has them. */
void stamp_list_files(const Buffer *stamp, Strings *files);

#endif
