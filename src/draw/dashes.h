/* Where a dashed line runs beside itself, as the laps near a limit cycle do, the dashes of one lap
 * would fill the gaps of another. A dash pattern starts afresh with each path, so the paths are cut
 * where that puts them in step. That lengthens a gap here and there, and moves no point. */
#ifndef ODFMP_DRAW_DASHES_H
#define ODFMP_DRAW_DASHES_H

#include "scene/symbols.h"

/* Gives `paths` themselves if they need no cut. */
Paths dashes_align(Pool *pool, Paths paths, Paint paint);

#endif
