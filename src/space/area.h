/* The outline of all the looks of a map that have something in common. */
#ifndef ODFMP_SPACE_AREA_H
#define ODFMP_SPACE_AREA_H

#include "fit/fit.h"
#include "space/sweep.h"

typedef struct {
    bool (*holds)(const void *context, Look look); /* false for the look of nothing */
    const void *context;
} AreaTest;

/* Closed paths that can each be filled alone, since holes are joined to what surrounds them. Soft
 * divides are fitted more loosely. */
Paths area_outline(Pool *pool, const AreaMap *map, AreaTest test, FitOptions fit);

#endif
