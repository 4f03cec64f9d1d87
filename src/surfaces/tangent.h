/* Where a mark stands on a graph, and the plane that touches it there. */
#ifndef ODFMP_SURFACES_TANGENT_H
#define ODFMP_SURFACES_TANGENT_H

#include "surfaces/space.h"

/* In the plot's units. The ranges of x and y must be settled. False after an error. */
bool tangent_locate(const Plot *plot, const Item *item, Vector *point);

/* Likewise, with the slopes of z by x and by y, as the scales of the axes have them: on a
 * logarithmic one, it is the logarithm that counts. */
bool tangent_slopes(const Plot *plot, const Item *item, Vector *point, Point *slopes);

/* The corners of the patch that is drawn of the plane, given the ranges of x and y. */
bool tangent_corners(const Plot *plot, const Item *item, const Interval ranges[2],
                     Vector corners[4]);

/* A body for each tangent among the marks. */
bool tangents_add_planes(const Plot *plot, Stage *stage);

#endif
