/* Lines, markers and arrowheads, as shapes. */
#ifndef ODFMP_SCENE_SYMBOLS_H
#define ODFMP_SCENE_SYMBOLS_H

#include "scene/scene.h"
#include "spec/spec.h"

#define HAIRLINE (0.4 * BP_PER_PT)
#define DOTTED_PERIOD 2.6 /* in line widths */
#define BLACK GREY(0)
#define WHITE ((Color){1, 1, 1, .paper = 1})

static inline Paint paint_stroke(Color color, double width, Dash dash) {
    return (Paint){.color = color, .width = width, .dash = dash, .opacity = 1};
}

static inline Paint paint_fill(Color color, double opacity) {
    return (Paint){.color = color, .filled = true, .opacity = opacity};
}

void shape_add_line(Pool *pool, Shape *shape, Point from, Point to);

/* The outline of an area's picture in the legend. */
Path legend_patch(Pool *pool, double font_size);

/* Adds the shape unless it draws nothing. */
void shapes_add(Pool *pool, Shapes *shapes, Shape shape);

/* How far the marker's ink reaches from its centre, more or less. */
double marker_reach(Marker marker, Paint paint);

/* An open one, such as the circle, hides what lies behind it. */
void shapes_add_markers(Pool *pool, Shapes *shapes, Marker marker, Paint paint, Points at,
                        size_t owner);

/* Of very many markers, those that add ink to the ones before them. */
Points markers_visible(Pool *pool, Points at, Marker marker, Paint paint, Point size,
                       double tolerance);

double arrowhead_length(double width);

/* A head that hides the end of a line which arrives at `end` along the unit vector `heading`. */
Path arrowhead(Pool *pool, Point end, Point heading, double width);

/* How far its tip lies beyond that end. */
double arrowhead_overshoot(double width);

/* Counterclockwise if the sweep, in radians, is above zero; within 5e-6 radii of the circle. */
Path arc_path(Pool *pool, Point centre, Point from, double sweep);

/* Nearly an arc, which leaves `from` so many degrees to the left of the straight line. */
Path bent_path(Pool *pool, Point from, Point to, double degrees);

/* Gives the lengths on and off, and returns how many there are. */
int paint_dashes(Paint paint, double dashes[MOST_DASH_LENGTHS]);

#endif
