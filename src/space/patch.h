/* A surface that has two parameters, and how it is looked at. */
#ifndef ODFMP_SPACE_PATCH_H
#define ODFMP_SPACE_PATCH_H

#include "math/jet.h"
#include "space/mesh.h"

/* Its parameters are shares, from 0 to 1. */
typedef struct {
    Vector (*at)(void *context, Point share); /* in the box; not finite where it is undefined */
    /* Bounds each coordinate, along any straight line in there. UNDECIDED if it may begin, end or
     * jump there, and UNSUPPORTED if nothing is to be found. */
    Enclosure (*enclose)(void *context, Box shares, Jet bounds[3]);
    void *context;
    bool is_graph; /* its parameters are coordinates of the box */
} Patch;

/* A point that alone is undefined, as the centre of sin(r)/r is, takes the value beside it. */
Vector patch_at(const Patch *patch, Point share);

/* `at` is the point there. Zero if there is none to be had. */
Vector patch_normal(const Patch *patch, Point share, Vector at);

/* Midway between their parameters. */
MeshVertex patch_between(const Patch *patch, const MeshVertex *a, const MeshVertex *b);

/* Whether the surface ends, jumps or has a crease between two vertices that lie close, either of
 * which may be undefined. `brinks` then get its last vertex from each side that is defined. */
bool patch_find_break(const Patch *patch, const MeshVertex ends[2], double error,
                      MeshVertex brinks[2]);

/* The same for a crest between two walls that the page cannot part, even if it is round. */
bool patch_find_crest(const Patch *patch, const MeshVertex ends[2], MeshVertex brinks[2]);

/* The last vertex before the first jump on the way to a brink, or else that brink. */
MeshVertex patch_nearest_brink(const Patch *patch, MeshVertex from, MeshVertex brink, double error);

/* Normals that are farther apart than this, at points that the page cannot part, make a crease. */
#define CREASE 0.3

/* Whether enclosures show that it has no break there, and bends nowhere so sharply that the page
 * would show a crease. `side` is that of the cell, in bp. */
bool patch_is_gentle(const Patch *patch, Box cell, double side);

/* Looks for what samples miss. Starting from a grid of so many cells, it quarters each whose
 * enclosure bends much more than its samples, reaches well beyond them, or leaves open a break that
 * they do not show. It tells of the centre of each cell whose samples then are not flat. */
void patch_seek_needles(const MeshWish *wish, const Patch *patch, const int32_t cells[2],
                        void (*found)(void *context, Point share), void *context);

#endif
