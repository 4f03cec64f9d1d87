/* A surface as a kind of curve: what all its kinds share. */
#ifndef ODFMP_SURFACES_SURFACE_H
#define ODFMP_SURFACES_SURFACE_H

#include "surfaces/space.h"

extern const CurveMethods SURFACE_CURVE;

/* Sets the stage and draws all the surfaces, unless that is done. All else is drawn after them.
 * False after an error. */
bool surfaces_show(Canvas *canvas);

#endif
