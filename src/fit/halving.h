/* Methods that halve the parameter's interval until one cubic holds: the paper's Algorithm F.
 * They need the piece's curve, not only its samples. */
#ifndef ODFMP_FIT_HALVING_H
#define ODFMP_FIT_HALVING_H

#include "fit/output.h"
#include "fit/track.h"

/* Each cubic comes from Algorithm B. */
void halving_bisect(const Track *track, bool smooth, FitOutput *output);

/* Each cubic matches value and derivative at both ends. */
void halving_hermite(const Track *track, FitOutput *output);

#endif
