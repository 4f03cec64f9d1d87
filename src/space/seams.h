/* Where two fills abut, viewers let the page show through. A line beneath both prevents that. */
#ifndef ODFMP_SPACE_SEAMS_H
#define ODFMP_SPACE_SEAMS_H

#include "scene/shape.h"
#include "space/stage.h"

typedef struct {
    /* Whether the edge between these points, just inside the area and just outside, has no line
     * yet. */
    bool (*is_open)(void *context, Point inside, Point outside);
    void *context;
} SeamTest;

/* In the area's colour, along those parts of its outline that lie amid surfaces. */
Shape seams_beneath(const Stage *stage, Shape area, SeamTest test);

#endif
