/* What a function has been recorded to do, on a tape of its own. It needs no Lua to run. */
#ifndef ODFMP_SCRIPT_RECORDING_H
#define ODFMP_SCRIPT_RECORDING_H

#include "math/replay.h"
#include "math/wide.h"

typedef struct {
    Replay *replay;
    Program *program;
    int *nodes; /* of its results */
    bool exact; /* its constants are those of exact arithmetic, rounded once */
} Recording;

/* The float for a constant that floats gave as `value`: that one, unless it is worse than rounding.
 */
double constant_mended(double value, Wide wide);

/* Of these nodes of the wide replay's tape. If `exact`, that replay checks the constants. NULL if
 * it would be too long. */
Recording *recording_open(Pool *pool, WideReplay *wide, bool exact, const int *nodes, size_t count);

/* Gives the first result. The replay says what it has met, which includes any loss of that. */
static inline double recording_at(const Recording *recording, const double *arguments) {
    Replay *replay = recording->replay;
    replay->arguments = arguments;
    replay->met = 0;
    replay_floats(replay, recording->program->instructions.items,
                  recording->program->instructions.count);
    replay->met |= replay_has_lost(replay, *recording->nodes) ? MET_LOSS : 0;
    return replay->values[*recording->nodes];
}

/* Whether one of the tape's nodes is such an operation. */
bool recording_has(const Recording *recording, Op op);

#endif
