/* Triangles or tetrahedra that fill a grid of cells, and are halved wherever they are too coarse,
 * by Maubach's rule. Their corners have whole coordinates. A split is recorded by the new corner,
 * and brings about the splits that it depends on, so neighbours always meet corner to corner. */
#ifndef ODFMP_SPACE_BISECTION_H
#define ODFMP_SPACE_BISECTION_H

#include "space/keymap.h"

/* The side of a cell of the grid. In three dimensions there are at most 31 along an axis. */
enum { CELL_SIDE = 1 << 16, LEAST_SPLIT = 4 /* the side of the least cube that is split */ };

typedef struct {
    int32_t on[3];
} Station;

typedef struct {
    Station corners[4];
    uint32_t ids[4]; /* what `name` gave for them */
    int32_t side;    /* of the cube that it lies in */
    int tag;         /* its edge from corner 0 to this corner is the next to be halved */
} Simplex;

/* How a triangulated rectangle's two sides across an axis are joined. */
typedef enum { SEAM_NONE, SEAM_STRAIGHT, SEAM_TWISTED } Seam;

typedef struct {
    int dimensions; /* 2 or 3 */
    int32_t cells[3];
    Seam seams[3];
    KeyMap splits;
    void *context;
    uint32_t (*name)(void *context, Station station);
    double (*nearness)(void *context, Station station, uint32_t id); /* to the eye */
} Bisection;

static inline uint64_t bisection_key(const Bisection *bisection, Station station) {
    return (uint64_t)station.on[0] |
           (uint64_t)station.on[1] << (bisection->dimensions == 2 ? 32 : 21) |
           (uint64_t)station.on[2] << 42;
}

static inline Station station_between(Station a, Station b) {
    return (Station){{(a.on[0] + b.on[0]) / 2, (a.on[1] + b.on[1]) / 2, (a.on[2] + b.on[2]) / 2}};
}

/* Makes the station a corner. */
void bisection_split(Bisection *bisection, Station station);

typedef bool SimplexVisit(void *context, const Simplex *simplex);

bool bisection_is_split(const Bisection *bisection, const Simplex *simplex);

/* Visits each simplex that is not split, roughly from the front. If the visit returns true, it is
 * split and its halves are visited. */
void bisection_walk(Bisection *bisection, SimplexVisit *visit);

/* The same within one simplex. */
void bisection_walk_from(Bisection *bisection, const Simplex *simplex, SimplexVisit *visit);

#endif
