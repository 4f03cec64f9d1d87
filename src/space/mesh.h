/* Surfaces as triangles, finer than the tolerance. All that is seen of them is decided on these. */
#ifndef ODFMP_SPACE_MESH_H
#define ODFMP_SPACE_MESH_H

#include "space/horizon.h"
#include "space/keymap.h"

typedef struct {
    Vector at;     /* in the box */
    Vector normal; /* of the true surface: a unit vector, on the same side as its neighbours' */
    Point share;   /* of each parameter's interval */
    bool on_seam;  /* where the surface goes on smoothly at the other end of an interval */
    bool on_break; /* where it ends, jumps or has a crease */
} MeshVertex;

typedef struct {
    uint32_t corners[3];
    bool hidden;  /* well behind others, so it may be coarse and needs no lines */
    float leeway; /* if above 0, it is to be brought so close to the surface, in bp */
} Facet;

/* In errors: how far a small facet may stray if no line runs through it. */
#define MESH_ROUGHNESS 3.0

typedef struct {
    ARRAY(MeshVertex) vertices;
    ARRAY(Facet) facets;
    bool closed[2]; /* along each parameter */
    bool rough;     /* it has such facets */
    double error;   /* how far it may lie from the surface where that is resolved, in bp */
    Vector trouble; /* if that is more than was asked, a place in the box with too much detail */
} Mesh;

/* What the makers of meshes are asked. */
typedef struct {
    Pool *pool;
    const Camera *camera;
    double error;
    size_t most_samples; /* if these do not suffice, the error is larger */
    Horizon *horizon;    /* NULL if hidden parts are needed too */
    bool opaque;         /* its facets are added to the horizon */
} MeshWish;

/* The same for points that agree to four decimals. */
static inline uint64_t key_of_place(Vector at) {
    uint64_t key = 0;
    for (int axis = 0; axis < 3; axis++)
        key = key * UINT64_C(0x9E3779B97F4A7C15) + (uint64_t)llround(at.on[axis] * 1e4 + 0.371);
    return key;
}

double facet_area(const Mesh *mesh, const Facet *facet);

uint32_t mesh_add_vertex(Pool *pool, Mesh *mesh, MeshVertex vertex);

/* A convex polygon. */
void mesh_add_fan(Pool *pool, Mesh *mesh, const uint32_t *corners, int count);

/* A flat polygon, which may be concave, with its unit normal. False if its sides cross. */
bool mesh_add_polygon(Pool *pool, Mesh *mesh, Vectors corners, Vector normal);

/* Cuts it at the faces of the box, and drops the vertices that are not used. */
void mesh_clip(Pool *pool, Mesh *mesh, const Camera *camera);

/* Turns normals round, so that those of each facet point to one side. */
void mesh_orient(Pool *pool, Mesh *mesh);

/* Sets `hidden` of each facet. */
void mesh_mark_hidden(Mesh *mesh, const Horizon *horizon);

bool mesh_is_flat(const Mesh *mesh);

void mesh_release(Pool *pool, Mesh *mesh);

#endif
