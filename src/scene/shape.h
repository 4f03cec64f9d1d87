/* Ink: paths with a paint. Lengths are in bp. */
#ifndef ODFMP_SCENE_SHAPE_H
#define ODFMP_SCENE_SHAPE_H

#include "math/cubic.h"
#include "picture/image.h"

typedef struct {
    Color color;
    double width; /* of the stroke; 0 for none */
    Dash dash;
    bool filled;
    bool hollow; /* a marker is only its outline */
    double opacity;
    double marker_size;          /* the width of a dot; 0 for one that suits the stroke */
    const Numbers *dash_lengths; /* of DASH_LISTED: on, off, ... */
    const Color *marker_fill;    /* inside a marker's outline, or NULL */
} Paint;

/* In the order in which they are drawn. */
typedef enum {
    ROLE_FILL,
    ROLE_GRID,
    ROLE_BAR,
    ROLE_AXIS,
    ROLE_GUIDE,
    ROLE_CURVE,
    ROLE_MARKER,
    ROLE_COUNT
} Role;

/* The value of a level line, which layout sets into gaps of it. */
typedef struct {
    Label label;
    Color color;
} LevelNumber;

typedef struct {
    const char *about; /* a few words for a comment */
    Paths paths;
    Paint paint;
    Points at;
    const LevelNumber *number; /* or NULL */
    const Image *image;        /* if not NULL, it is drawn in place of the path, which is its box */

    Slides hidden_on;
    size_t owner; /* the curve it belongs to, from 1; or 0 */
    Role role;
    bool stamped; /* the paths lie around the origin, and are drawn at each of `at` */
    bool heads;   /* each path is an arrowhead */
    bool slight;  /* too small to keep a label or a legend away */
    bool ground;  /* its white stands for the page, and hides what lies below */
} Shape;

typedef ARRAY(Shape) Shapes;

/* Counterclockwise from its lower left. */
Path path_of_box(Pool *pool, Box box);

Paths paths_moved(Pool *pool, Paths paths, Point by);

/* The least box that holds both `box` and the shape's ink. */
Box shape_widen(const Shape *shape, Box box);

#endif
