/* Points and vectors of the plane. */
#ifndef ODFMP_MATH_POINT_H
#define ODFMP_MATH_POINT_H

#include <math.h>
#include <stdbool.h>

#include "base/array.h"

#define PI 3.14159265358979323846

typedef struct {
    double x, y;
} Point;

typedef ARRAY(Point) Points;

typedef struct {
    Point low, high;
} Box;

/* Unlike fmin and fmax these compile to one instruction; a NaN in `a` gives `b`. */
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high) {
    return lesser(greater(value, low), high);
}

static inline Point point_add(Point a, Point b) {
    return (Point){a.x + b.x, a.y + b.y};
}

static inline Point point_sub(Point a, Point b) {
    return (Point){a.x - b.x, a.y - b.y};
}

static inline Point point_scale(Point a, double factor) {
    return (Point){a.x * factor, a.y * factor};
}

/* a + factor * b */
static inline Point point_step(Point a, Point b, double factor) {
    return (Point){a.x + factor * b.x, a.y + factor * b.y};
}

static inline Point point_mix(Point a, Point b, double share) {
    return point_step(a, point_sub(b, a), share);
}

/* Turned a quarter to the left. */
static inline Point point_perp(Point a) {
    return (Point){-a.y, a.x};
}

static inline double point_dot(Point a, Point b) {
    return a.x * b.x + a.y * b.y;
}

static inline double point_cross(Point a, Point b) {
    return a.x * b.y - a.y * b.x;
}

static inline double point_length(Point a) {
    return sqrt(point_dot(a, a));
}

static inline double point_distance(Point a, Point b) {
    return point_length(point_sub(a, b));
}

/* The zero vector stays zero. */
static inline Point point_unit(Point a) {
    double length = point_length(a);
    return length > 0 ? point_scale(a, 1 / length) : a;
}

static inline bool point_is_zero(Point a) {
    return a.x == 0 && a.y == 0;
}

static inline bool point_is_finite(Point a) {
    return isfinite(a.x) && isfinite(a.y);
}

/* x for axis 0, y for axis 1. */
static inline double point_get(Point a, int axis) {
    return axis ? a.y : a.x;
}

static inline Point point_with(Point a, int axis, double value) {
    return axis ? (Point){a.x, value} : (Point){value, a.y};
}

/* To the nearest multiple of 1 / per_unit. */
static inline Point point_round(Point a, double per_unit) {
    return (Point){rint(a.x * per_unit) / per_unit, rint(a.y * per_unit) / per_unit};
}

static inline Point box_clamp(Box box, Point p) {
    return (Point){clamp(p.x, box.low.x, box.high.x), clamp(p.y, box.low.y, box.high.y)};
}

/* How far p lies outside the box: 0 inside, and infinite if p is undefined. */
static inline double box_outside(Box box, Point p) {
    return point_is_finite(p) ? point_distance(p, box_clamp(box, p)) : INFINITY;
}

static inline Box box_including(Box box, Point p) {
    return (Box){{lesser(p.x, box.low.x), lesser(p.y, box.low.y)},
                 {greater(p.x, box.high.x), greater(p.y, box.high.y)}};
}

static inline Box box_grown(Box box, double margin) {
    return (Box){{box.low.x - margin, box.low.y - margin},
                 {box.high.x + margin, box.high.y + margin}};
}

#define BOX_NONE ((Box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline bool box_is_empty(Box box) {
    return !(box.low.x <= box.high.x);
}

static inline bool box_equals(Box a, Box b) {
    return a.low.x == b.low.x && a.low.y == b.low.y && a.high.x == b.high.x && a.high.y == b.high.y;
}

static inline Box box_hull(Box a, Box b) {
    return (Box){{lesser(a.low.x, b.low.x), lesser(a.low.y, b.low.y)},
                 {greater(a.high.x, b.high.x), greater(a.high.y, b.high.y)}};
}

static inline bool box_overlaps(Box a, Box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

/* How far along the line from a to b the point nearest to p lies, from 0 to 1. */
static inline double segment_share(Point p, Point a, Point b) {
    Point chord = point_sub(b, a);
    double square = point_dot(chord, chord);
    return square > 0 ? clamp(point_dot(point_sub(p, a), chord) / square, 0, 1) : 0;
}

static inline double segment_distance(Point p, Point a, Point b) {
    return point_distance(p, point_mix(a, b, segment_share(p, a, b)));
}

/* The turn between two directions as the chord of the unit circle: the angle while that is
 * small, 2 for a reversal. It needs no libm, whose last digit depends on the processor. */
static inline double direction_turn(Point a, Point b) {
    return point_distance(point_unit(a), point_unit(b));
}

#endif
