/* A function of the points of the box that is zero on a surface, and how it is looked at. */
#ifndef ODFMP_SPACE_POTENTIAL_H
#define ODFMP_SPACE_POTENTIAL_H

#include "math/interval.h"
#include "space/mesh.h"

typedef struct {
    double (*at)(void *context, Vector at); /* NaN where it is undefined */
    /* Its values between two corners: empty if it has none, and unbounded if they are unknown or
     * it may jump. */
    Interval (*enclose)(void *context, Vector low, Vector high);
    /* Whether its slope may jump there. If NULL, faint creases are not sought. */
    bool (*is_kinked)(void *context, Vector low, Vector high);
    void *context;
} Potential;

typedef struct {
    Vector at;
    double value;
} Reading;

double potential_value(const Potential *potential, Vector at);
Reading potential_read(const Potential *potential, Vector at);

/* Zero if there is none to be had. */
Vector potential_gradient(const Potential *potential, Reading reading);

/* The last point on the way to `outside` at which it is defined. */
Reading potential_brink(const Potential *potential, Reading inside, Vector outside);

/* Between values of opposite signs. Its point is undefined if they change at a pole or a jump. */
MeshVertex potential_root(const Potential *potential, Reading a, Reading b);

/* The nearest point of the surface to one that lies close. Undefined if none is found. */
MeshVertex potential_settle(const Potential *potential, Vector at);

/* Between values of one sign: where it comes nearest to zero. The value is NaN if that is at an
 * end. */
Reading potential_valley(const Potential *potential, Reading a, Reading b);

/* At the bottom of a valley that just reaches zero; `way` leads across it. The normal may point to
 * either side. */
MeshVertex potential_touch(const Potential *potential, Vector at, Vector way);

/* The vertex of the surface midway between two that lie on one smooth face. */
MeshVertex potential_between(const Potential *potential, const MeshVertex *a, const MeshVertex *b);

/* Whether the surface keeps within `error` of the cubic that has their normals. */
bool potential_is_smooth(const Potential *potential, const MeshVertex *a, const MeshVertex *b,
                         double error);

/* The point between two of its vertices at which the surface has a crease, to within `error`.
 * Undefined if it has none. */
Vector potential_crease(const Potential *potential, const MeshVertex *a, const MeshVertex *b,
                        double error);

/* The same for one that is so faint that the bending of its faces hides it. */
Vector potential_faint_crease(const Potential *potential, const MeshVertex *a, const MeshVertex *b);

/* Whether the two points see two faces of a wedge that is longer and wider than their distance. */
bool potential_has_wedge(const Potential *potential, Reading a, Reading b);

/* The sines of the least angles of a plain crease and of a faint one. */
#define LEAST_CREASE 0.14
#define LEAST_FAINT_CREASE 0.004

#endif
