/* How far a curve reaches, before there is a window to draw it in. */
#ifndef ODFMP_WINDOW_SURVEY_H
#define ODFMP_WINDOW_SURVEY_H

#include "trace/trace.h"
#include "window/extent.h"

typedef struct {
    Extent extents[2]; /* empty if the curve is undefined everywhere */
    Trace trace;       /* for its poles and lone values; it has no samples */
    size_t evaluations, enclosures;
} Survey;

Survey survey_function(Pool *pool, const Function *function, const SurveyAxis axes[2]);

#endif
