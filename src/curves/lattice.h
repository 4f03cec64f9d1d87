/* Level lines and regions of values on a grid, by marching squares. A line is straight within each
 * square of four values, and a square that lacks one is left out. */
#ifndef ODFMP_CURVES_LATTICE_H
#define ODFMP_CURVES_LATTICE_H

#include "draw/cells.h"

/* `seek` is SEEK_LEVEL or SEEK_AT_LEAST. Only the strands of the answer are filled in, and its
 * `work` with their number of edges. */
Answer lattice_solve(Pool *pool, const Cells *cells, const View *view, Seek seek, double level);

/* The bilinear surface through the values. */
Surface lattice_surface(Cells *cells);

#endif
