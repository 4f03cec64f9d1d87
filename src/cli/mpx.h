/* mpost keeps a figure's labels in NAME.mpx in the folder where it runs, and trusts that file
 * exactly if it is newer than NAME.mp. So a source whose labels may have changed is made newer than
 * any, and a .mpx that is known to be right is then renewed, which spares mpost a run of LaTeX. */
#ifndef ODFMP_CLI_MPX_H
#define ODFMP_CLI_MPX_H

#include "cli/commit.h"
#include "typeset/setter.h"

/* Nothing happens for one that is {0}. */
typedef struct {
    const char *source, *preamble;
    bool open_ended; /* its labels depend on more than its text */
    Pendings files;  /* one without contents has to go */
} MpxPlan;

/* Comes before the new source replaces the old. It may run TeX, and reports nothing. */
MpxPlan mpx_plan(Pool *pool, const Pending *source, Snippet preamble, const Setter *setter);

/* Comes after that. */
void mpx_carry_out(Pool *pool, const MpxPlan *plan);

#endif
