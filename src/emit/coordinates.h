/* What a template needs to find a point of the plot on the page. */
#ifndef ODFMP_EMIT_COORDINATES_H
#define ODFMP_EMIT_COORDINATES_H

#include "base/value.h"
#include "scene/scene.h"

/* Adds `systems` and `points`, as docs/templates.md describes them. */
void coordinates_describe(const Scene *scene, Value *plot);

#endif
