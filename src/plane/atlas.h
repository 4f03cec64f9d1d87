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
    /* What it took to find. Each use is charged that, so no result hangs on who came first. */
    uint32_t work, evaluations, enclosures;
} AtlasEntry;

/* It serves problems that differ only in what they seek and at which level. */
Atlas *atlas_open(Pool *pool);

/* The pool is the one that it was opened with, or the one that that has joined. */
void atlas_close(Pool *pool, Atlas *atlas);

/* The entry for exactly this box, until the next call. The caller fills in a new one. */
AtlasEntry *atlas_entry(Atlas *atlas, Box box);

#endif
