/* What the room `plane` is asked, and what it answers. */
#ifndef ODFMP_PLANE_PROBLEM_H
#define ODFMP_PLANE_PROBLEM_H

#include <stdint.h>
#include <string.h>

#include "math/piece.h"
#include "math/tape.h"
#include "math/view.h"

/* A function of x and y, in the plot's units; NaN where it is undefined. A condition is 1 where it
 * holds, and 0 elsewhere. */
typedef struct {
    Tape *tape; /* NULL if there is only `at`, and so it must be scanned */
    int node;
    double (*at)(void *context, Point at);
    bool (*is_strained)(void *context, Point at); /* whether `at` overflows or underflows there */
    void *context;
    size_t cost; /* of `at`, in operations on floats; a scan is coarser if that is high */
} Surface;

static inline double surface_height(const Surface *surface, Point at) {
    return surface->tape ? tape_at(surface->tape, surface->node, at)
                         : surface->at(surface->context, at);
}

/* Whether overflow or underflow plays a part in the value of a node, or without a tape in its own.
 */
static inline bool surface_is_strained(const Surface *surface, int node, Point at) {
    if (!surface->tape)
        return surface->is_strained(surface->context, at);
    tape_strain(surface->tape);
    tape_at(surface->tape, node, at);
    return tape_strain(surface->tape) != 0;
}

/* Where there are no bounds, the side in bp of a cell whose edges speak for it, at the least. */
#define SCAN_CELL 2.0

static inline double surface_scan_cell(const Surface *surface) {
    const double cheap = 600; /* a cost up to which a scan is as fine as it gets */
    return SCAN_CELL * (surface->tape ? 1 : clamp(sqrt((double)surface->cost / cheap), 1, 4));
}

typedef enum {
    SEEK_LEVEL,    /* the lines and points at which the surface has the level */
    SEEK_AT_LEAST, /* the region in which it is no lower */
    SEEK_AT_MOST,  /* or no higher */
    SEEK_TRUE,     /* the region in which a condition holds */
    SEEK_PLATEAU,  /* the region in which it has the level throughout */
} Seek;

typedef struct Atlas Atlas; /* see plane/atlas.h */
typedef struct Quilt Quilt; /* see plane/quilt.h */

typedef struct {
    Surface surface;
    Atlas *atlas; /* or NULL */
    Quilt *quilt; /* or NULL */
    Seek seek;
    double level;
    View view;
    double tolerance;
    size_t most_work; /* in operations on floats */
} PlaneProblem;

/* One stroke, or one loop of a region's edge, which has the region on its left. It is on the page,
 * and may go a little beyond the view. A sample's parameter is its index. */
typedef struct {
    Samples samples;
    ARRAY(bool)
    strict; /* for each sample, whether the edge that ends there is outside the region */
    PageCurve curve;
    bool closed;
    Point seam; /* the unit tangent where it closes, or zero at a corner */
} Strand;

typedef ARRAY(Strand) Strands;
typedef ARRAY(Box) Boxes;

static inline size_t box_hash(Box box) {
    uint64_t words[4], hash = 0;
    memcpy(words, &box, sizeof words);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        hash = (hash ^ hash >> 29 ^ words[i]) * UINT64_C(0x9E3779B97F4A7C15);
    return (size_t)(hash >> 40);
}

typedef struct {
    Strands strands;
    Points dots; /* lone solutions, in the plot's units */
    /* Where solutions lie closer than the page can show them: on it, the cells that they fill and
     * those that they fill in part; and the loops around such parts. */
    Boxes crowded, banded;
    Strands bands;
    bool plain;   /* every cell was proved empty, full or simple, and no edge was grazed */
    bool plateau; /* the equation holds on a whole area */
    /* On the page, or BOX_NONE: where the work ran out, and where rounding hides the answer. */
    Box unresolved, noisy;
    size_t evaluations, enclosures, work;
} Answer;

#endif
