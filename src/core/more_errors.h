/* Finds the rest of a spec's errors once one has stopped a job. It takes out what was wrong and
 * tries again, so every stage may stop at its first error. What only follows from taking something
 * out is not reported. */
#ifndef ODFMP_CORE_MORE_ERRORS_H
#define ODFMP_CORE_MORE_ERRORS_H

#include "plot/make.h"

/* `inputs` are those of the job that failed on `source`; its diagnostics gain the messages. */
void more_errors_find(const Inputs *inputs, const Source *source, const PlotOptions *options);

#endif
