/* Sets many labels in one run of TeX and mpost. */
#ifndef ODFMP_TYPESET_GALLEY_H
#define ODFMP_TYPESET_GALLEY_H

#include "typeset/mpost.h"

/* Whether a label without a preamble looks the same in any company and any folder, and leaves
 * nothing behind for others. */
bool galley_is_self_contained(const char *tex);

/* The MetaPost that sets them. Unless all are self-contained, each is set twice. */
const char *galley_source(Pool *pool, Manuscript manuscript);

/* Sets `run->manuscript`. Its labels depend on each other if one comes out otherwise the second
 * time, as an acronym or a counter does. */
LabelsOutcome galley_set(Workspace *workspace, TexRun *run, Setting *settings);

/* Whether there is no preamble, and every label is self-contained. */
bool galley_can_share(Manuscript manuscript);

#endif
