/* Paths that are no traced curves, such as polygons and arcs, kept within the plot area. */
#ifndef ODFMP_DRAW_CUT_H
#define ODFMP_DRAW_CUT_H

#include "draw/canvas.h"

Paths paths_of(Pool *pool, Path path);

/* By a straight line, unless its ends meet. */
void path_close(Pool *pool, Path *path);

/* A polygon within `flatness` of it, but of at most so many chords for a segment. Every knot is a
 * corner; t is the index of a segment and the share of it. */
Samples path_samples(Pool *pool, const Path *path, double flatness, int most_chords);

/* For strokes: appends the parts that lie within it. */
void cut_stroke(const Canvas *canvas, Path path, Paths *parts);

/* For fills: a closed path with the same inside there. It has no points if it encloses nothing. */
Path cut_region(const Canvas *canvas, Path path);

/* Whether the segment runs along the edge of the plot area; or along an axis that is drawn. */
bool cut_on_edge(const Canvas *canvas, const Cubic *segment);
bool cut_on_axis(const Canvas *canvas, const Cubic *segment);

/* Whether it runs in the direction of x (0) or y (1), at that level of the page. */
bool cut_runs_along(const Canvas *canvas, const Cubic *segment, int axis, double level);

/* Where the axes meet on the page; for the second y axis, the lower right corner. */
Point cut_crossing(const Canvas *canvas, bool second);

#endif
