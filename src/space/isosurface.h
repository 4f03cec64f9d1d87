/* The mesh of the solutions of an equation in x, y and z. */
#ifndef ODFMP_SPACE_ISOSURFACE_H
#define ODFMP_SPACE_ISOSURFACE_H

#include "math/interval.h"
#include "space/mesh.h"

/* A function of the points of the box, which changes its sign at the surface. */
typedef struct {
    double (*at)(void *context, Vector at); /* NaN where it is undefined */
    /* Its values between two corners: empty if it has none, and unbounded if they are unknown. */
    Interval (*enclose)(void *context, Vector low, Vector high);
    void *context;
} Potential;

/* Normals are farther apart than this only across a crease, in facets of the least size. */
#define ISOSURFACE_CREASE 0.6

/* It goes a little beyond the box. */
Mesh isosurface_make(MeshWish wish, const Potential *potential);

#endif
