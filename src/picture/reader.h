/* Reads the small dialect of SVG that mpost writes, and undoes its known faults. */
#ifndef ODFMP_PICTURE_READER_H
#define ODFMP_PICTURE_READER_H

#include "picture/picture.h"

/* False if the SVG holds more than paths, round pens, glyphs and opacity, as a user's template may
 * cause. The upper left corner of the figure's bounds must be its origin. */
bool picture_read(Pool *pool, const char *svg, Picture *picture);

#endif
