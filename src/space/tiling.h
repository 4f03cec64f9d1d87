/* The mesh of a surface that has two parameters. */
#ifndef ODFMP_SPACE_TILING_H
#define ODFMP_SPACE_TILING_H

#include "space/patch.h"

/* It is cut apart at the ends of its domain, at jumps and at creases, but not yet at the box. */
Mesh tiling_make(MeshWish wish, const Patch *patch);

#endif
