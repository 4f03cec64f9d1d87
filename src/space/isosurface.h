/* The mesh of the solutions of an equation in x, y and z. */
#ifndef ODFMP_SPACE_ISOSURFACE_H
#define ODFMP_SPACE_ISOSURFACE_H

#include "space/potential.h"

/* It is cut apart at creases, and goes a little beyond the box. */
Mesh isosurface_make(MeshWish wish, const Potential *potential);

#endif
