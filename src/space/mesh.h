/* Surfaces as triangles, finer than the tolerance. All that is seen of them is decided on these. */
#ifndef ODFMP_SPACE_MESH_H
#define ODFMP_SPACE_MESH_H

#include "space/camera.h"
#include "space/keymap.h"

typedef struct {
    Vector at;     /* in the box */
    Vector normal; /* of the true surface: a unit vector, on the same side as its neighbours' */
    Point share;   /* of each parameter's interval */
    bool on_seam;  /* where the surface goes on smoothly at the other end of an interval */
} MeshVertex;

typedef struct {
    uint32_t corners[3];
} Facet;

typedef struct {
    ARRAY(MeshVertex) vertices;
    ARRAY(Facet) facets;
    bool closed[2]; /* along each parameter */
    double error;   /* how far it may lie from the surface where that is resolved, in bp */
    Vector trouble; /* if that is more than was asked, a place in the box with too much detail */
} Mesh;

/* What the makers of meshes are asked. */
typedef struct {
    Pool *pool;
    const Camera *camera;
    double error;
    size_t most_samples; /* if these do not suffice, the error is larger */
    Numbers heights;     /* in the box: where levels will be drawn, which need more care if flat */
} MeshWish;

uint32_t mesh_add_vertex(Pool *pool, Mesh *mesh, MeshVertex vertex);

/* A convex polygon. */
void mesh_add_fan(Pool *pool, Mesh *mesh, const uint32_t *corners, int count);

/* A flat polygon, which may be concave, with its unit normal. False if its sides cross. */
bool mesh_add_polygon(Pool *pool, Mesh *mesh, Vectors corners, Vector normal);

/* Cuts it at the faces of the box, and drops the vertices that are not used. */
void mesh_clip(Pool *pool, Mesh *mesh, const Camera *camera);

bool mesh_is_flat(const Mesh *mesh);

void mesh_release(Pool *pool, Mesh *mesh);

#endif
