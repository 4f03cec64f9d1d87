/* Runs a program on floats at all nodes of a panel at once. Their operations overlap in the
 * processor, where those of one run wait for each other. */
#ifndef ODFMP_TRACE_ABREAST_H
#define ODFMP_TRACE_ABREAST_H

#include "math/program.h"
#include "trace/interpolant.h"

/* Gives the very values of single runs. False if one of those would meet anything unusual. */
bool abreast_run(Pool *pool, const Replay *replay, const double arguments[PANEL_NODES],
                 double results[PANEL_NODES]);

#endif
