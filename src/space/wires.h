/* The lines of the meshes: borders, folds, levels, and where two meet. All are as the eye sees
 * them.
 */
#ifndef ODFMP_SPACE_WIRES_H
#define ODFMP_SPACE_WIRES_H

#include "space/stage.h"

typedef struct {
    Vector ends[2];
} Wire;

typedef ARRAY(Wire) Wires;

/* The edges that have one facet, but for those on a seam; and the edges at which the number of
 * layers on the page changes, which include all of those. */
void wires_add_edges(Pool *pool, const Body *body, Wires *borders, Wires *folds);

/* Where the values, one for each vertex, cross the rising levels. */
void wires_add_levels(Pool *pool, const Body *body, const double *values, Numbers levels,
                      Wires *wires);

/* Where these two bodies cross; or with NULL, where any do. */
void wires_add_crossings(const Stage *stage, const Body *const pair[2], Wires *wires);

/* Joins them end to end. Each line is followed by a point that is not finite. */
Vectors wires_chain(Pool *pool, Wires wires);

#endif
