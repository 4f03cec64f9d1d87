/* A surface of a plot in space, and all that odfmp knows of its kind. A function that returns bool
 * returns false after an error. */
#ifndef ODFMP_SURFACES_SOLID_H
#define ODFMP_SURFACES_SOLID_H

#include "plot/frame.h"
#include "space/refine.h"
#include "spec/space.h"
#include "surfaces/expression.h"

typedef struct Solid Solid;

/* One set of mesh lines: the levels of a value that each vertex has. */
typedef struct {
    double (*value)(const Solid *solid, const MeshVertex *vertex, Vector way);
    Vector way;
    Numbers levels;
} Ruling;

typedef ARRAY(Ruling) Rulings;

typedef struct {
    /* Evaluates the kind's own keys. */
    bool (*read)(Plot *plot, Solid *solid);
    /* Tells the axes how far it reaches. May be NULL. */
    void (*reach)(Framing *framing, Solid *solid);
    /* The same for what depends on the ranges of x and y, once they are settled. May be NULL. */
    void (*reach_up)(Framing *framing, Solid *solid);
    bool (*make)(Solid *solid, MeshWish wish, Mesh *mesh);
    /* As a Halver's, with the solid. NULL if its mesh is the surface itself. */
    MeshVertex (*between)(void *solid, const MeshVertex *a, const MeshVertex *b);
    /* Adds its mesh lines. */
    void (*rule)(const Solid *solid, Rulings *rulings);
    /* Of a graph: z in the plot's units, or NaN. Otherwise NULL. */
    double (*height)(const Solid *solid, Point at);
    bool may_cross_itself;
} SurfaceMethods;

/* The `own` of a series that is a surface. */
struct Solid {
    const Plot *plot;
    const Series *series;
    const SurfaceSpec *spec;
    const SurfaceMethods *methods;
    const Camera *camera;
    double counts[2]; /* of mesh lines, or UNSET */
    Expression color_by;
    Numbers levels;   /* that are listed */
    double wanted;    /* or else how many; 0 for smooth colour */
    bool intersected; /* a curve needs its hidden parts too */

    /* For its kind: */
    Expression formulas[3], where;
    Interval spans[2];
    Scale parameters[2]; /* to shares from 0 to 1 */
    void *own;

    /* Once the ranges are settled: */
    bool negative[3]; /* some of it was found below zero on that axis */
    Body body;
    size_t rank; /* of its body on the stage */
};

extern const SurfaceMethods GRAPH_SURFACE, PARAMETRIC_SURFACE, REVOLUTION_SURFACE, IMPLICIT_SURFACE,
    POLYGON_SURFACE, TABLE_SURFACE;

/* Axis 0 is x, 1 is y and 2 is z. */
static inline int space_axis(int axis) {
    return axis == 2 ? AXIS_Z : axis;
}

#endif
