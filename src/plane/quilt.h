/* Stands in for a surface that must be scanned. The view is tiled with patches, each sampled more
 * finely than the cells of the scan. Where a patch's Chebyshev series converges, it gives values at
 * a fraction of the cost, and bounds. Elsewhere the surface's own values are kept for reuse. */
#ifndef ODFMP_PLANE_QUILT_H
#define ODFMP_PLANE_QUILT_H

#include "plane/problem.h"

/* It serves problems that differ only in what they seek and at which level. */
Quilt *quilt_open(Pool *pool, Surface surface, const View *view);

/* The value at a point in the plot's units, which is `page` on the page. It is the surface's own
 * wherever the series might put the level's line in a wrong place. */
double quilt_at(Quilt *quilt, Point at, Point page, double level);

/* The values on the part of a box of the page that is in the view. INTERVAL_ALL if not known. */
Interval quilt_range(Quilt *quilt, Box page);

/* So far, in operations on floats. */
size_t quilt_work(const Quilt *quilt);

#endif
