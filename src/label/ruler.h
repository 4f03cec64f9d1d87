/* How layout learns the true size of a label, where TeX runs anyway. */
#ifndef ODFMP_LABEL_RULER_H
#define ODFMP_LABEL_RULER_H

#include "spec/spec.h"

/* TeX's box, in em. */
typedef struct {
    double width, height, depth;
    bool doubtful; /* it is a guess at what some macro prints, and may be far off */
} LabelSize;

/* `size` is false for a label that is not known yet. */
typedef struct {
    bool (*size)(void *context, Label label, LabelSize *size);
    void *context;
} Ruler;

#endif
