/* A curve's shadow on the floor (x and y) or on a wall (x and z) is a curve in the plane, in a plot
 * of its own. So every kind of curve is read, surveyed and traced in space as it is there. */
#ifndef ODFMP_SURFACES_SHADOW_H
#define ODFMP_SURFACES_SHADOW_H

#include "draw/canvas.h"
#include "plot/frame.h"
#include "space/camera.h"

typedef struct {
    Plot plot;
    Spec spec;
    Series series;
    int second; /* the axis that serves it as y: 1 or 2 */

    /* Once it is drawn, in the coordinates of the box: */
    Curve curve;
    Sketch sketch;
} Shadow;

/* For one on a wall, `floor` is the other. NULL after an error. */
Shadow *shadow_read(Plot *plot, const Series *series, const CurveSpec *spec, const Shadow *floor);

void shadow_reach(Framing *framing, Shadow *shadow);

/* With `fitted`, its sketch gets its paths; otherwise it is only traced. False after an error. */
bool shadow_draw(const Canvas *canvas, const Camera *camera, Shadow *shadow, bool fitted);

#endif
