/* A rectangle that may be turned: the room that a label or a stretch of line takes. */
#ifndef ODFMP_LAYOUT_QUAD_H
#define ODFMP_LAYOUT_QUAD_H

#include "math/interval.h"
#include "math/point.h"

typedef struct {
    Point origin, heading; /* of its own axes; the heading is a unit vector */
    Box box;               /* in those */
} Quad;

typedef ARRAY(Quad) Quads;

static inline Quad quad_of(Box box) {
    return (Quad){{0, 0}, {1, 0}, box};
}

/* By so much at either end, and above and below. */
static inline Quad quad_grown(Quad quad, double along, double across) {
    quad.box.low = point_sub(quad.box.low, (Point){along, across});
    quad.box.high = point_add(quad.box.high, (Point){along, across});
    return quad;
}

/* Counterclockwise from its own lower left. */
static inline Point quad_corner(Quad quad, int index) {
    double x = index == 1 || index == 2 ? quad.box.high.x : quad.box.low.x,
           y = index >= 2 ? quad.box.high.y : quad.box.low.y;
    return point_step(point_step(quad.origin, quad.heading, x), point_perp(quad.heading), y);
}

static inline Box quad_bounds(Quad quad) {
    Box box = {quad_corner(quad, 0), quad_corner(quad, 0)};
    for (int i = 1; i < 4; i++)
        box = box_including(box, quad_corner(quad, i));
    return box;
}

/* Narrows `shares` to those at which from + share * change lies within `allowed`. */
static inline Interval shares_within(Interval shares, double from, double change,
                                     Interval allowed) {
    if (change == 0)
        return interval_has(allowed, from) ? shares : INTERVAL_NONE;
    return interval_meet(
        shares, interval_between((allowed.low - from) / change, (allowed.high - from) / change));
}

/* The part of the line from `from` (0) to `to` (1) that lies inside; it may be empty. */
static inline Interval quad_clip(Quad quad, Point from, Point to) {
    Interval shares = {0, 1};
    for (int axis = 0; axis < 2; axis++) {
        Point way = axis ? point_perp(quad.heading) : quad.heading;
        shares = shares_within(
            shares, point_dot(point_sub(from, quad.origin), way),
            point_dot(point_sub(to, from), way),
            (Interval){point_get(quad.box.low, axis), point_get(quad.box.high, axis)});
    }
    return shares;
}

static inline bool quad_holds(Quad quad, Point p) {
    Point offset = point_sub(p, quad.origin),
          own = {point_dot(offset, quad.heading), point_cross(quad.heading, offset)};
    return box_overlaps(quad.box, (Box){own, own});
}

#endif
