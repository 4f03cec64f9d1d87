/* The state of an implicit surface on its way to a mesh, and what one tetrahedron holds of it. */
#ifndef ODFMP_SPACE_CARVING_H
#define ODFMP_SPACE_CARVING_H

#include "space/bisection.h"
#include "space/potential.h"

/* In place of a vertex, on an edge that has none: the surface keeps away, or it may hide nearby. */
static const uint32_t CLEAR = NO_INDEX - 1, SUSPECT = NO_INDEX - 2;

static const int EDGES[6][2] = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}};

typedef struct {
    Station station;
    double value;
} CubeSample;

/* A tetrahedron that may hold some of the surface. */
typedef struct {
    uint32_t ids[4];
    int32_t side;
    uint8_t tag;
    bool doubtful; /* it is to be judged again */
} Leaf;

/* What the enclosure of a cube tells. */
typedef struct {
    double width;  /* of its values; NaN if they hold no root */
    double excess; /* over the width of those at its corners */
    bool needle;   /* may hide between its corners */
    bool kinked;
} Cube;

typedef struct {
    MeshWish wish;
    const Potential *potential;
    Bisection bisection;
    Vector origin, unit; /* of the stations, in the box */
    double least_side;
    KeyMap sampled, rooted, creased, enclosed, searched;
    ARRAY(Reading) brinks;
    ARRAY(CubeSample) samples;
    ARRAY(Leaf) leaves;
    ARRAY(Cube) cubes;
    Mesh mesh;
    bool touches; /* somewhere the function reaches zero and keeps its sign */
    bool kinked;  /* the slope may jump in the cube that is being judged */
    bool spent;
} Carving;

/* A corner of a tetrahedron, or a brink: the last point of an edge at which the function is
 * defined. */
typedef struct {
    Reading reading;
    uint32_t id; /* of its sample */
    bool brink;
} Corner;

/* What a tetrahedron holds of the surface. */
typedef struct {
    uint32_t roots[3][4]; /* of each piece, in their order around it */
    int counts[3], pieces;
    bool unsound; /* the roots make no polygon, or its border strays */
} Section;

static inline Vector carving_place(const Carving *carving, Station station) {
    Vector at = carving->origin;
    for (int axis = 0; axis < 3; axis++)
        at.on[axis] += station.on[axis] * carving->unit.on[axis];
    return at;
}

static inline bool signs_differ(const Corner *a, const Corner *b) {
    return (a->reading.value < 0) != (b->reading.value < 0);
}

uint32_t carving_sample(void *context, Station station);

Corner carving_corner(const Carving *carving, uint32_t id);

double carving_middle_value(Carving *carving, const Corner *a, const Corner *b);

/* Of an edge whose ends have one sign: the vertex at which it touches zero, CLEAR or SUSPECT. The
 * edge of a wedge is found from its faces, so it is no suspect. */
uint32_t carving_dip(Carving *carving, const Corner *a, const Corner *b);

Section carving_section(Carving *carving, const uint32_t ids[4]);

/* The vertex at which the face of the first root ends on the way to the second; or CLEAR, or
 * SUSPECT if neither a crease nor an arc joins them. */
uint32_t carving_crease(Carving *carving, uint32_t from, uint32_t to);

/* Each run of roots between two creases is a face. Where more than two meet, they do so midway. */
void carving_add_faces(Carving *carving, const uint32_t *roots, int count);

#endif
