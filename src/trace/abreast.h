/* Runs a program on floats at all nodes of a panel at once. Their operations overlap in the
 * processor, where those of one run wait for each other. */
#ifndef ODFMP_TRACE_ABREAST_H
#define ODFMP_TRACE_ABREAST_H

#include "math/tape.h"
#include "trace/interpolant.h"

typedef double Lanes[PANEL_NODES];

/* Starts as zero. It keeps the constants of the latest program. */
typedef struct {
    const Replay *replay;
    Lanes *room;
} Abreast;

/* Gives the very values of single runs. False if one of those would meet anything unusual. */
bool abreast_run(Pool *pool, Abreast *abreast, const Replay *replay, const Lanes arguments,
                 Lanes results);

#endif
