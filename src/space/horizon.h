/* How near the opaque facets come that are made so far, at the points of a fine grid on the page.
 * What lies well behind them needs no detail. It saves work, and decides nothing that shows. */
#ifndef ODFMP_SPACE_HORIZON_H
#define ODFMP_SPACE_HORIZON_H

#include "space/camera.h"

typedef struct {
    const Camera *camera;
    Vector rows[3], shift; /* from the box to columns, rows and nearness */
    int columns, lines;
    float *nearness; /* above 0 where there is a facet */
} Horizon;

Horizon horizon_make(Pool *pool, const Camera *camera, double tolerance);

/* Points are those of the box. A triangle that leaves it is ignored. */
void horizon_add(Horizon *horizon, Vector a, Vector b, Vector c);

/* Whether all is hidden that lies within `margin` of the points' hull. False without a horizon. */
bool horizon_hides(const Horizon *horizon, const Vector *points, int count, double margin);

void horizon_clear(Horizon *horizon);

#endif
