/* All the places at which what is sought meets a line along one axis. */
#ifndef ODFMP_PLANE_LINE_H
#define ODFMP_PLANE_LINE_H

#include "plane/verdict.h"

enum { NO_LINK = -1 };

typedef struct {
    Point at;
    int links[2];       /* in the cells below and above the line; for the caller to fill in */
    unsigned char axis; /* along which the line runs */
    bool touch;         /* an equation's sign does not change here */
    bool inside_before; /* a region ends here, and does not begin */
    bool clear;         /* bounds have proved it a simple root */
} EdgeCrossing;

typedef ARRAY(EdgeCrossing) EdgeCrossings;

/* Appends them in rising order. Of those that crowd within the tolerance it finds only some; but a
 * region's always alternate. If `inside` is not NULL, it overrules whether the two ends are in
 * that. `around` is NULL, or a verdict on a box that holds the line. */
void line_search(Chart *chart, Point from, int axis, double to, const bool inside[2],
                 const Verdict *around, EdgeCrossings *found);

#endif
