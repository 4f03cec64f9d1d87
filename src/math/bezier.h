/* Bézier curves of any degree, evaluated by de Casteljau's algorithm. */
#ifndef ODFMP_MATH_BEZIER_H
#define ODFMP_MATH_BEZIER_H

#include "math/cubic.h"
#include "math/jet.h"
#include "math/poly.h"

enum { BEZIER_MAX_POINTS = 201 };

typedef struct {
    const Point *points;
    size_t count; /* the degree plus one */
} Bezier;

Point bezier_at(Bezier curve, double t);
Point bezier_velocity(Bezier curve, double t);

/* x and y over [from, to], from the convex hulls of that stretch and its derivatives. */
void bezier_enclose(Bezier curve, double from, double to, Jet xy[2]);

/* The same curve as a cubic; its degree is 3 at most. */
Cubic bezier_as_cubic(Bezier curve);

/* One coordinate in powers of t; the degree is POLY_MAX_DEGREE at most. */
Poly bezier_powers(Bezier curve, int axis);

#endif
