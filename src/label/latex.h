/* Labels as TeX that is safe between btex and etex, as a macro's argument, and in plain TeX. */
#ifndef ODFMP_LABEL_LATEX_H
#define ODFMP_LABEL_LATEX_H

#include "spec/spec.h"

/* A label as it stands in the output, so that an error of TeX's can be traced back. */
typedef struct {
    const char *tex;
    Place place;
} Typeset;

typedef ARRAY(Typeset) Typesets;

/* One line, with balanced braces and dollars and no comment. NULL after an error. */
const char *latex_label(Diag *diag, Label label);

/* False, after an error, if the preamble would end MetaPost's verbatimtex block. */
bool latex_check_preamble(Diag *diag, Snippet preamble);

/* For a comment in any output: control characters become spaces. */
const char *latex_comment(Pool *pool, const char *text);

#endif
