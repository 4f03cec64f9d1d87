/* Colour as an axis: from values to colours, and what its bar must show. */
#ifndef ODFMP_SCENE_COLORS_H
#define ODFMP_SCENE_COLORS_H

#include "picture/image.h"
#include "scene/frame.h"

struct ColorAxis {
    AxisPlan plan;
    Scale scale; /* to a share from 0 to 1 */
    ColormapSpec map;
    Numbers edges; /* of its bands, rising from one end of the range to the other; none if smooth */
    bool even;     /* the bands take equal shares, whatever their widths */
    bool beyond[2];  /* there are values below, or above, the range */
    double strength; /* of its colours against the page's white, from 0 to 1 */
    bool barred;
    bool shared; /* one bar serves all panels */
};

/* At a share from 0 to 1. */
Color colormap_at(const ColormapSpec *map, double share);

/* From 0 to 1; what lies beyond the range, or beneath a logarithmic one, is at its end. NaN for
 * NaN.
 */
double color_axis_share(const ColorAxis *axis, double value);

/* NO_SHADE for NaN. */
unsigned char color_axis_shade(const ColorAxis *axis, double value);
Color color_axis_shade_color(const ColorAxis *axis, int shade);

/* Of the band between two values, as far as it lies within the range. */
Color color_axis_band(const ColorAxis *axis, Interval band);

/* From 0 for black to 1 for white. */
double color_lightness(Color color);

/* Black or white, whichever can be read on that ground. */
Color color_ink_on(Color ground);

#endif
