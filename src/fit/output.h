/* Where every method puts its segments. */
#ifndef ODFMP_FIT_OUTPUT_H
#define ODFMP_FIT_OUTPUT_H

#include "base/deadline.h"
#include "math/cubic.h"

typedef struct {
    Pool *pool;
    Path path;
    double error; /* the largest distance from the samples' polygon */
    size_t room;  /* segments that may still be added */
    bool full;    /* a segment found no room */
} FitOutput;

static inline void output_add(FitOutput *output, Cubic cubic, double error) {
    deadline_tick(output->pool);
    output->full = output->full || !output->room;
    if (output->full)
        return;
    output->room--;
    output->error = greater(output->error, error);
    path_add(output->pool, &output->path, cubic);
}

#endif
