/* What a plot in space has beyond one in the plane. Its surfaces are curves of the kind
 * CURVE_SURFACE, so they have names, labels, families and colours as any curve does. */
#ifndef ODFMP_SPEC_SPACE_H
#define ODFMP_SPEC_SPACE_H

#include "spec/fields.h"

typedef enum { BEHIND_DASHED, BEHIND_NONE, BEHIND_SOLID } Behind;

struct SpaceSpec {
    Axes style;
    Snippet azimuth, elevation;
    Snippets sides; /* of the box, or none */
    Behind behind;  /* for axes through the origin */
};

typedef enum {
    SURFACE_GRAPH,
    SURFACE_PARAMETRIC,
    SURFACE_REVOLUTION,
    SURFACE_IMPLICIT,
    SURFACE_POLYGON,
    SURFACE_TABLE
} SurfaceKind;

struct SurfaceSpec {
    SurfaceKind kind;
    Snippet xyz[3], formula; /* of a revolution or an equation */
    Snippet spans[2][2];     /* of its parameters */
    Snippet where, color_by;
    int about;
    Snippets corners; /* x, y, z, x, y, z, ... */
    CurveSpec table;  /* as a heat map */
    bool mapped;      /* it is coloured by value */
    bool lit, outlined, meshed;
    Snippet counts[2]; /* of mesh lines */
};

typedef enum { TRACK_FREE, TRACK_LEVEL, TRACK_LIFTED, TRACK_INTERSECTION } TrackKind;

/* Of a curve of the kind CURVE_SPATIAL. */
struct SpatialSpec {
    TrackKind kind;
    CurveSpec shadows[2]; /* in x and y; and of a free one, in x and z */
    Snippet height;       /* of a level one */
    Snippet surfaces[2];
    Behind behind;
};

/* Of a mark of the kind MARK_SPATIAL. Its `points` are x, y, z, x, y, z, ... */
struct SpatialMarkSpec {
    MarkKind kind;
    const char *name;
    Snippet surface; /* on which it stands at `at`, if it has no points */
    Behind behind;
};

#endif
