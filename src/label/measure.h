/* The size of labels: the true one where TeX has told it, and otherwise an estimate. */
#ifndef ODFMP_LABEL_MEASURE_H
#define ODFMP_LABEL_MEASURE_H

#include "label/ruler.h"

/* {0} is a ruler that knows no label. The estimate is for Computer Modern, and more often too large
 * than too small. */
LabelSize measure_label(Ruler ruler, Label label);

/* As far as can be told without TeX. */
int label_line_count(Label label);

#endif
