/* All slopes of a result at once, by one sweep back over a run on floats. That takes a few times
 * the run's own work, however many the arguments are. */
#ifndef ODFMP_MATH_ADJOINT_H
#define ODFMP_MATH_ADJOINT_H

#include "math/program.h"

typedef struct Adjoint Adjoint;

/* For slopes by `count` arguments from `first` on. */
Adjoint *adjoint_open(const Replay *replay, size_t first, size_t count);

/* Of the replay's latest run. False unless all are finite; an integral has none. */
bool adjoint_slopes(Adjoint *adjoint, double *slopes);

#endif
