/* mpost keeps a figure's labels in NAME.mpx, and trusts that file exactly if it is newer than
 * NAME.mp. So when odfmp writes a source, it renews a .mpx that is still right, which spares mpost
 * a run of LaTeX, and removes one that is not. */
#ifndef ODFMP_CLI_MPX_H
#define ODFMP_CLI_MPX_H

#include "cli/commit.h"
#include "typeset/setter.h"

/* Nothing happens to one that is {0}. */
typedef struct {
    const char *source;
    const char *beside; /* the .mpx, if there is one */
    const char *afar;   /* a stale one in the current folder, from `mpost FOLDER/NAME.mp` */
    Buffer labels;      /* what the one beside is to hold; empty if it has to go */
} Mpx;

/* Comes before the new source replaces the old. It may run TeX, and reports nothing. */
Mpx mpx_judge(Diag *diag, const Pending *source, Snippet preamble, const Setter *setter);

/* Before and after the source is replaced, so that no moment has a stale one that counts. */
void mpx_drop_stale(const Mpx *mpx);
void mpx_renew(const Mpx *mpx);

#endif
