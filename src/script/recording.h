/* What a function has been recorded to do, on a tape of its own. It needs no Lua to run. */
#ifndef ODFMP_SCRIPT_RECORDING_H
#define ODFMP_SCRIPT_RECORDING_H

#include "math/replay.h"
#include "math/wide.h"

/* The float for a constant that floats gave as `value`: that one, unless it is worse than rounding.
 */
double constant_mended(double value, Wide wide);

/* Of a node of the wide replay's tape; NULL if it would be too long. Its constants are those of
 * exact arithmetic, rounded once, or else `*exact` is cleared. */
Replay *recording_open(Pool *pool, WideReplay *wide, int node, bool *exact);

#endif
