/* What is sought, as far as it is known: its crossings with the edges of cells, and links between
 * them, each within one cell. A crossing has a link on either side, or is an end. */
#ifndef ODFMP_PLANE_WEB_H
#define ODFMP_PLANE_WEB_H

#include "plane/line.h"

typedef struct {
    Point at;
    bool suspect; /* there may be a corner here */
} Bead;

typedef ARRAY(Bead) Beads;

typedef struct {
    int ends[2];
    int first, count; /* its beads, from the first end on */
    int node;         /* with `level`, the guard that it follows; or NO_NODE */
    bool strict;      /* as for a verdict */
    double level;
} WebLink;

typedef struct {
    Chart *chart;
    EdgeCrossings crossings;
    ARRAY(WebLink) links;
    Beads beads;
    Points dots;
    Boxes banded; /* cells in which the chart's wave is too fast to be followed */
} Web;

typedef ARRAY(int) IndexList;

/* A box, and the crossings on its edges. */
typedef struct {
    Box box;
    int *crossings;
    size_t count;
    bool inside; /* a region holds its lowest corner */
} Tile;

/* Which of a crossing's links lies in the box. */
static inline int crossing_side(const EdgeCrossing *crossing, Box box) {
    return point_get(crossing->at, !crossing->axis) == point_get(box.low, !crossing->axis);
}

/* Of a region's crossing, the side toward which its edge goes on, with the region on its left. */
static inline int crossing_ahead(const EdgeCrossing *crossing) {
    return crossing->inside_before != crossing->axis;
}

/* Links two crossings through the beads from `first` to the latest, inside the box or outside. */
void web_link(Web *web, Box box, bool outside, const int ends[2], size_t first,
              const Verdict *verdict);

/* How far round the box's edge a crossing lies, to the left from its lowest corner: 0 to 4. */
double crossing_round(const EdgeCrossing *crossing, Box box);

/* Sorts a tile's crossings along an axis, or with AXIS_ROUND round its edge. */
enum { AXIS_ROUND = 2 };
void web_sort(const Web *web, Tile tile, int axis);

#endif
