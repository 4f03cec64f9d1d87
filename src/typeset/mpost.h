/* From a MetaPost source to a picture, in two steps: TeX sets the labels, and mpost draws. Both
 * return false after an error, which names the label's line if one is at fault. */
#ifndef ODFMP_TYPESET_MPOST_H
#define ODFMP_TYPESET_MPOST_H

#include "typeset/texlog.h"
#include "typeset/workspace.h"

/* Sets the file `tex` of typeset/btex.h, and fills in `run->mpx`. */
bool mpost_set_labels(Workspace *workspace, TexRun *run);

/* `format` is "svg" or "png". A source without labels has no `run->mpx`. */
bool mpost_draw(Workspace *workspace, TexRun *run, const char *source, const char *format,
                Buffer *picture);

/* What mpost_draw has to put before a source of the user's, so that its SVG is true. */
extern const char MPOST_MENDING[];

#endif
