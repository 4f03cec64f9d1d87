/* The labels of one figure, as TeX sets them. A label is looked up in the cache when it is first
 * asked for, and is otherwise noted as wanted. The caller then has the wanted ones set, together
 * with those of other figures or alone, and asks again. What it gets never depends on which of the
 * three ways a label came: a figure with a label that may change others starts again, and has all
 * its labels set by runs of its own. */
#ifndef ODFMP_TYPESET_LETTERING_H
#define ODFMP_TYPESET_LETTERING_H

#include <stdatomic.h>

#include "label/ruler.h"
#include "typeset/setting.h"

typedef struct Lettering Lettering;

typedef struct {
    const char *folder; /* the spec's */
    Snippet preamble;
    bool cached;
    double seconds; /* for a run of mpost */
} LetteringOptions;

typedef enum {
    LETTERING_COMPLETE,
    LETTERING_WANTING, /* for letterings_share */
    LETTERING_ALONE,   /* sharing failed, or there was nobody to share with */
    /* Its labels cannot be set one by one: they depend on each other, or one is no valid LaTeX. */
    LETTERING_UNFIT,
} LetteringState;

Lettering *lettering_open(Diag *diag, LetteringOptions options);

LetteringState lettering_state(const Lettering *lettering);

/* NULL while the label is wanted. An empty label has an empty setting. */
const Setting *lettering_find(Lettering *lettering, Label label);

/* Asks lettering_find. */
Ruler lettering_ruler(Lettering *lettering);

/* The user's files that TeX read for the labels so far, absolute or from the spec's folder. */
Strings lettering_files(const Lettering *lettering);

/* Whether two figures can share a run. */
bool letterings_agree(const Lettering *a, const Lettering *b);

/* One run for figures that agree, which nobody else may use meanwhile. It reports nothing. At least
 * one of them is no longer LETTERING_WANTING afterwards. */
void letterings_share(Lettering *const *letterings, size_t count, const atomic_bool *cancelled);

/* False after an error. */
bool lettering_set_alone(Lettering *lettering, const atomic_bool *cancelled);

#endif
