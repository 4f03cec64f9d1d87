/* Patterns, as lines that end at the edge of a region. All regions share one lattice. */
#ifndef ODFMP_FILLS_HATCH_H
#define ODFMP_FILLS_HATCH_H

#include "scene/scene.h"
#include "spec/spec.h"

/* The inside is all that the closed paths together wind around. `variant` turns the lines, so that
 * fills can be told apart without colour. The paint gives the colour and the opacity. */
Shape hatch_shape(Pool *pool, Paths region, Pattern pattern, size_t variant, Paint paint);

#endif
