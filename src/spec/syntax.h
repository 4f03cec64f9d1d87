/* Says what YAML's syntax errors mean to someone who writes formulas and TeX. */
#ifndef ODFMP_SPEC_SYNTAX_H
#define ODFMP_SPEC_SYNTAX_H

#include "base/diag.h"

/* `problem` is the parser's own text; `context` is where the construct at fault began. */
void syntax_explain(Diag *diag, Place place, Place context, const char *problem);

#endif
