/* What a box or a violin stands for, in the plot's units. */
#ifndef ODFMP_SCENE_BOXES_H
#define ODFMP_SCENE_BOXES_H

#include "base/array.h"

typedef struct {
    double at;
    double summary[5]; /* the lower whisker, the quartiles, the upper whisker */
    Numbers outliers;
} BoxReport;

typedef ARRAY(BoxReport) BoxReports;

#endif
