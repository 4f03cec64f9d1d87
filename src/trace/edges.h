/* A tree of boxes over the edges of a polygon, to find those that pass near a point. Edge i leads
 * to sample i, so there is no edge 0. */
#ifndef ODFMP_TRACE_EDGES_H
#define ODFMP_TRACE_EDGES_H

#include "math/piece.h"

typedef struct {
    Samples samples;
    double reach; /* an edge passes the points that are no farther from it */
    Box *boxes;   /* a binary tree, from index 1; the caller releases it */
    size_t work;  /* boxes looked at so far */
} EdgeTree;

/* It knows no edge yet. There are at least two samples. */
EdgeTree edges_open(Pool *pool, Samples samples, double reach);

/* Makes the edges `first` to `last` known. */
void edges_add(EdgeTree *tree, size_t first, size_t last);

/* The earliest edge that passes the point, or the latest up to `limit`; 0 if there is none. All
 * edges that may be the answer must be known, or else unlinked. */
size_t edges_earliest(EdgeTree *tree, Point at);
size_t edges_latest(EdgeTree *tree, Point at, size_t limit);

bool edges_pass(const EdgeTree *tree, size_t edge, Point at);

#endif
