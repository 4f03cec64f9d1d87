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

/* From axes whose x runs along `heading` to the page's; and back. */
static inline Point point_turned(Point p, Point heading) {
    return point_step(point_scale(heading, p.x), point_perp(heading), p.y);
}

static inline Point point_unturned(Point p, Point heading) {
    return (Point){point_dot(p, heading), point_cross(heading, p)};
}

static inline Box box_moved(Box box, Point by) {
    return (Box){point_add(by, box.low), point_add(by, box.high)};
}

static inline bool box_holds(Box outer, Box inner) {
    return box_outside(outer, inner.low) + box_outside(outer, inner.high) == 0;
}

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

/* The part of the line from `from` (0) to `to` (1) that lies inside; it may be empty. */
static inline Interval quad_clip(Quad quad, Point from, Point to) {
    Interval shares = {0, 1};
    Point start = point_unturned(point_sub(from, quad.origin), quad.heading),
          way = point_unturned(point_sub(to, from), quad.heading);
    for (int axis = 0; axis < 2; axis++) {
        double low = point_get(quad.box.low, axis) - point_get(start, axis),
               high = point_get(quad.box.high, axis) - point_get(start, axis),
               change = point_get(way, axis);
        if (change != 0)
            shares = interval_meet(shares, interval_between(low / change, high / change));
        else if (low > 0 || high < 0)
            return INTERVAL_NONE;
    }
    return shares;
}

static inline bool quad_holds(Quad quad, Point p) {
    Point own = point_unturned(point_sub(p, quad.origin), quad.heading);
    return box_overlaps(quad.box, (Box){own, own});
}

#endif
