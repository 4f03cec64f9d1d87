/* Numbers set into gaps of level lines, along them, where they are straight and have room. */
#ifndef ODFMP_LAYOUT_LEVELS_H
#define ODFMP_LAYOUT_LEVELS_H

#include "layout/placer.h"

/* For the scene's shapes that have a `number`; it cuts their gaps. */
void levels_place(Placer *placer);

#endif
