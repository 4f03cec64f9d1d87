/* The outline and the mesh lines of a surface. */
#ifndef ODFMP_SURFACES_LINEWORK_H
#define ODFMP_SURFACES_LINEWORK_H

#include "space/wires.h"
#include "surfaces/space.h"

/* Also adds the body's folds to the rest. One without a solid is a tangent plane. */
void linework_draw(Canvas *canvas, const Body *body, const Solid *solid, Wires *folds);

#endif
