/* An image as the templates see it. */
#ifndef ODFMP_EMIT_IMAGES_H
#define ODFMP_EMIT_IMAGES_H

#include "base/value.h"
#include "picture/image.h"

/* Fills in the map; docs/templates.md lists its keys. */
void images_describe(const Image *image, Value *map);

#endif
