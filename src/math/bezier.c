#include "math/bezier.h"

#include <string.h>

/* Turns the points into those of the stretch from t to 1. Exact at t = 0 and t = 1. */
static void keep_tail(Point *p, size_t count, double t) {
    for (size_t left = count; left > 1; left--)
        for (size_t i = 0; i + 1 < left; i++)
            p[i] = point_step(point_scale(p[i], 1 - t), p[i + 1], t);
}

/* Likewise for the stretch from 0 to t. */
static void keep_head(Point *p, size_t count, double t) {
    for (size_t done = 1; done < count; done++)
        for (size_t i = count - 1; i >= done; i--)
            p[i] = point_step(point_scale(p[i - 1], 1 - t), p[i], t);
}

/* Turns the points into the count - 1 points of the derivative. */
static void differentiate(Point *p, size_t count) {
    for (size_t i = 0; i + 1 < count; i++)
        p[i] = point_scale(point_sub(p[i + 1], p[i]), (double)(count - 1));
}

Point bezier_at(Bezier curve, double t) {
    Point p[BEZIER_MAX_POINTS];
    memcpy(p, curve.points, curve.count * sizeof *p);
    keep_tail(p, curve.count, t);
    return p[0];
}

Point bezier_velocity(Bezier curve, double t) {
    Point p[BEZIER_MAX_POINTS];
    memcpy(p, curve.points, curve.count * sizeof *p);
    differentiate(p, curve.count);
    return curve.count > 1 ? bezier_at((Bezier){p, curve.count - 1}, t) : (Point){0, 0};
}

static Interval hull(const Point *p, size_t count, int axis) {
    Interval range = interval_of(count ? point_get(p[0], axis) : 0);
    for (size_t i = 1; i < count; i++)
        range = interval_with(range, point_get(p[i], axis));
    return range;
}

void bezier_enclose(Bezier curve, double from, double to, Jet xy[2]) {
    Point p[BEZIER_MAX_POINTS];
    size_t count = curve.count;
    memcpy(p, curve.points, count * sizeof *p);
    keep_head(p, count, to);
    keep_tail(p, count, to > 0 ? from / to : 0);
    xy[0] = xy[1] = jet_constant(0);
    for (int order = 0; order < 3 && count; order++) {
        for (int axis = 0; axis < 2; axis++) {
            Interval *parts[] = {&xy[axis].value, &xy[axis].slope, &xy[axis].bend};
            *parts[order] = hull(p, count, axis);
        }
        differentiate(p, count--);
    }
}

Cubic bezier_as_cubic(Bezier curve) {
    const Point *p = curve.points;
    if (curve.count == 4)
        return (Cubic){{p[0], p[1], p[2], p[3]}};
    return cubic_hermite(p[0], bezier_velocity(curve, 0), p[curve.count - 1],
                         bezier_velocity(curve, 1));
}

/* Coefficient k is the k-th derivative at 0, over k!. */
Poly bezier_powers(Bezier curve, int axis) {
    Point p[POLY_MAX_DEGREE + 1];
    memcpy(p, curve.points, curve.count * sizeof *p);
    Poly poly = {.degree = (int)curve.count - 1};
    double binomial = 1;
    for (int k = 0; k <= poly.degree; k++) {
        poly.c[k] = binomial * point_get(p[0], axis);
        binomial = binomial * (poly.degree - k) / (k + 1);
        for (int i = 0; i < poly.degree - k; i++)
            p[i] = point_sub(p[i + 1], p[i]);
    }
    return poly;
}
