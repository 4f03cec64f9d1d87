/* What bounds have shown of one surface on boxes, kept for its other levels. Cells are cut at the
 * same places for every level, so most boxes come up again. */
#ifndef ODFMP_PLANE_ATLAS_H
#define ODFMP_PLANE_ATLAS_H

#include "plane/bounds.h"
#include "plane/problem.h"

typedef enum {
    ENTRY_NEW,
    ENTRY_FORKED, /* one bound does not cover the box */
    ENTRY_ROUGH,  /* only the value is bounded */
    ENTRY_SMOOTH,
    ENTRY_SHARPENED, /* the bends are known too */
} AtlasEntryKind;

typedef struct {
    Box box;
    AtlasEntryKind kind;
    Interval value, slopes[2];
    Bends bends;
    double noise;
} AtlasEntry;

/* It serves problems that differ only in what they seek and at which level. */
Atlas *atlas_open(Pool *pool);
void atlas_close(Atlas *atlas);

/* The entry for exactly this box, until the next call. The caller fills in a new one. */
AtlasEntry *atlas_entry(Atlas *atlas, Box box);

#endif
