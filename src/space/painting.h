/* The colours of all that is seen of the surfaces, as filled paths. */
#ifndef ODFMP_SPACE_PAINTING_H
#define ODFMP_SPACE_PAINTING_H

#include "scene/shape.h"
#include "space/wires.h"

/* Shares of the tolerance: for the meshes, and for the fit of what is found on them. */
#define MESH_SHARE 0.25
#define FIT_SHARE 0.7

/* `folds` are those of all bodies, and are used up. Each shape's owner is its foremost body, from
 * 1, or 0 for the shadow that lies over several. */
Shapes painting_make(const Stage *stage, Wires *folds, double tolerance);

#endif
