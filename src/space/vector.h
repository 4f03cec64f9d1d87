/* Points and vectors of space. */
#ifndef ODFMP_SPACE_VECTOR_H
#define ODFMP_SPACE_VECTOR_H

#include "math/point.h"

typedef union {
    struct {
        double x, y, z;
    };
    double on[3];
} Vector;

typedef ARRAY(Vector) Vectors;

#define NO_VECTOR ((Vector){{NAN, NAN, NAN}})

static inline Vector vector_of(double x, double y, double z) {
    return (Vector){{x, y, z}};
}

/* a + factor * b */
static inline Vector vector_step(Vector a, Vector b, double factor) {
    return vector_of(a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z);
}

static inline Vector vector_sub(Vector a, Vector b) {
    return vector_of(a.x - b.x, a.y - b.y, a.z - b.z);
}

static inline Vector vector_scale(Vector a, double factor) {
    return vector_of(a.x * factor, a.y * factor, a.z * factor);
}

static inline Vector vector_mix(Vector a, Vector b, double share) {
    return vector_step(a, vector_sub(b, a), share);
}

static inline double vector_dot(Vector a, Vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vector vector_cross(Vector a, Vector b) {
    return vector_of(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline double vector_length(Vector a) {
    return sqrt(vector_dot(a, a));
}

static inline double vector_distance(Vector a, Vector b) {
    return vector_length(vector_sub(a, b));
}

/* The zero vector stays zero. */
static inline Vector vector_unit(Vector a) {
    double length = vector_length(a);
    return length > 0 ? vector_scale(a, 1 / length) : a;
}

static inline bool vector_is_finite(Vector a) {
    return isfinite(a.x) && isfinite(a.y) && isfinite(a.z);
}

static inline Point vector_xy(Vector a) {
    return (Point){a.x, a.y};
}

/* How far p lies from the middle half of the chord from a to b. */
static inline double vector_sag(Vector p, Vector a, Vector b) {
    Vector chord = vector_sub(b, a);
    double along = vector_dot(vector_sub(p, a), chord) / vector_dot(chord, chord);
    return vector_distance(p, vector_step(a, chord, clamp(along, 0.25, 0.75)));
}

#endif
