/* A mesh is made truer where that is needed, by halving its edges at points of the surface. */
#ifndef ODFMP_SPACE_REFINE_H
#define ODFMP_SPACE_REFINE_H

#include "space/stage.h"

typedef struct {
    /* The vertex of the surface midway between two. Its point is undefined if there is none. */
    MeshVertex (*between)(void *context, const MeshVertex *a, const MeshVertex *b);
    void *context;
} Halver;

/* Brings each facet within its `leeway`. False if that takes more than so many vertices. */
bool refine_mesh(Pool *pool, Mesh *mesh, Halver halver, size_t most_vertices);

/* Where a surface meets something at a low angle, a small error in it moves that line far. These
 * two set the leeway that keeps the line within about the mesh's error, or a step toward that. They
 * return whether another step may be needed. */

/* For the faces of the box, and for levels at these heights in it. */
bool refine_plan_levels(Mesh *mesh, const Camera *camera, Numbers heights);

/* For the crossings of all bodies. */
bool refine_plan_crossings(const Stage *stage);

#endif
