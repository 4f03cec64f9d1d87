/* Lines are drawn one after another. Where one crosses in front of a line of another colour, a
 * short piece of it is drawn again, over all of them. */
#ifndef ODFMP_SPACE_OVERPASS_H
#define ODFMP_SPACE_OVERPASS_H

#include "scene/shape.h"
#include "space/vector.h"

/* A line that is drawn, as the eye sees it. */
typedef struct {
    Vectors points;
    Paint paint;
    Role role;
    Slides hidden_on;
} DrawnLine;

typedef ARRAY(DrawnLine) DrawnLines;

/* The lines are in the order of their shapes, before those are sorted by role. */
void overpasses_add(Pool *pool, DrawnLines lines, Shapes *shapes);

#endif
