/* All the surfaces of a plot as the eye sees them, and what lies along each of its rays. */
#ifndef ODFMP_SPACE_STAGE_H
#define ODFMP_SPACE_STAGE_H

#include "space/mesh.h"
#include "spec/color.h"

enum { MOST_COLOR_STEPS = 64 /* of a smooth colour */ };

enum { MOST_COMPARED = 64 /* bodies, of which it is found out whether they coincide */ };

/* One surface. */
typedef struct {
    Mesh mesh; /* within the box */
    Color color;
    double opacity;
    bool lit;
    bool may_cross_itself;
    bool faceted; /* its mesh is the surface itself */

    /* For colour by value: one for each vertex, the rising values at which the colour changes, and
     * one more colour than those. Otherwise NULL. */
    double *values;
    Numbers levels;
    const Color *colors;
    bool smooth; /* the levels are many, and stand for no levels at all */

    /* The stage fills these in: */
    Vector *seen;   /* each vertex */
    double *facing; /* the part of each normal that points to the eye */
    bool flat;
    uint64_t coinciding; /* a bit for each body that it coincides with */
    double lift;         /* by which it was put in front of one that it coincides with, in bp */
} Body;

typedef struct {
    uint32_t body, facet;
    float low[3], high[3]; /* as it is seen */
} StageFacet;

/* The page is cut into square cells, each of which lists the facets that may cover part of it. */
typedef struct {
    Pool *pool;
    const Camera *camera;
    ARRAY(Body) bodies;
    ARRAY(StageFacet) facets;
    Box box;
    double per_cell; /* cells to a bp */
    size_t columns, rows;
    uint32_t *starts, *entries;
    size_t hidden; /* so many of the first facets are; in each cell they come last */
} Stage;

typedef struct {
    const Body *body;
    const uint32_t *corners;
    double shares[2]; /* of the way to the second and the third corner */
    double nearness;
} Hit;

enum { MOST_HITS = 48 };

/* Once it has its pool, camera and bodies. Of two that coincide, the later is put in front. */
void stage_set(Stage *stage);

/* The surfaces at a point of the page, from the front to the first that is opaque. Returns their
 * number. */
int stage_cast(const Stage *stage, Point page, Hit hits[MOST_HITS]);

/* Of numbers that its body has for each vertex. */
static inline double hit_value(const Hit *hit, const double *values) {
    double first = values[hit->corners[0]];
    return first + hit->shares[0] * (values[hit->corners[1]] - first) +
           hit->shares[1] * (values[hit->corners[2]] - first);
}

/* How many of the rising levels are at or below the value. */
size_t levels_below(Numbers levels, double value);

typedef struct {
    const Body *const *bodies; /* two, or NULL for all */
    bool selves;               /* a body that may cross itself is paired with itself too */
    void (*visit)(void *context, const StageFacet *const pair[2]);
    void *context;
} PairSearch;

/* Visits each pair of facets whose bounds overlap. */
void stage_pair_facets(const Stage *stage, PairSearch search);

/* All but the meshes. */
void stage_release(Stage *stage);

#endif
