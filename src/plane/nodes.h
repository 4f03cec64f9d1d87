/* Reading and building the nodes of a tape. */
#ifndef ODFMP_PLANE_NODES_H
#define ODFMP_PLANE_NODES_H

#include "plane/problem.h"

/* Functions go by the names of their routines. */
bool node_is_named(const TapeNode *node, const char *name);
int nodes_call(Tape *tape, const char *name, int operand);

/* For each node up to `whole`, whether that depends on it. The caller releases the array. */
bool *nodes_used(const Tape *tape, int whole);

/* The node `whole` with another in the place of `part`. */
int nodes_substitute(Tape *tape, int whole, int part, int other);

#endif
