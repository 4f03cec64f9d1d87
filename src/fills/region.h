/* What the kinds of fill share. A filled region is a set of closed outlines that do not overlap,
 * pressed into the window. An outline may cross itself: every lobe is inside it. */
#ifndef ODFMP_FILLS_REGION_H
#define ODFMP_FILLS_REGION_H

#include "draw/canvas.h"

/* A fill while its outlines are gathered. */
typedef struct {
    const Item *item;
    const FillSpec *spec;
    const Curve *curves[2]; /* those that it names, or NULL */
    Interval domain;
    Label label;
    Paint paint; /* of its tint or pattern; the width and the dash are for the edge */
    Paths paths;
    Paths edges;      /* what `outline` strokes */
    Paths open_edges; /* likewise, but dashed: they are no part of the region */
} Region;

/* Evaluates the keys that all fills have. False after an error. */
bool region_begin(Canvas *canvas, const Item *item, Region *region);

/* Adds its ink, its report and its legend entry; warns if it is empty. */
void region_end(Canvas *canvas, const Region *region);

/* Closes an outline that is within the window, and adds it unless it is empty. With `edged`, it is
 * an edge too, except where it runs along the frame. */
void region_close(Canvas *canvas, Region *region, Path outline, bool edged);

/* Adds a path that is pressed into the window to the edges, except where it runs along the frame.
 */
void region_add_edge(Canvas *canvas, Region *region, Path path);

/* The same for a line between two points, which is cut, and may lie on the frame. */
void region_add_side(Canvas *canvas, Region *region, Point from, Point to);

/* An outline and its edges, by corners anywhere on the page. */
void region_add_polygon(Canvas *canvas, Region *region, const Point *corners, size_t count);

#endif
