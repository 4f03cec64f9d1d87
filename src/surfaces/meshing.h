/* The meshes of all the surfaces of a plot, which depend on each other. */
#ifndef ODFMP_SURFACES_MESHING_H
#define ODFMP_SURFACES_MESHING_H

#include "surfaces/space.h"

/* Makes them and cuts them at the box, unless that is done. False after an error. */
bool meshing_run(const Plot *plot);

#endif
