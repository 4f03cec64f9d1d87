/* From the spec's curves to series: families are expanded, styles evaluated, and each kind reads
 * what is its own. */
#ifndef ODFMP_PLOT_SERIES_H
#define ODFMP_PLOT_SERIES_H

#include "plot/palette.h"
#include "plot/plot.h"

bool series_expand(Plot *plot, Palette *palette);

/* The curve of that name, or a hidden copy of one in an earlier panel. NULL after an error. */
const Series *series_find(Plot *plot, Snippet name);

/* A hidden series for a formula that bounds a fill. It is of the kind of `partner`, the fill's
 * other curve, which may be NULL. NULL after an error. */
const Series *series_imply(Plot *plot, Snippet formula, const Item *item, const Series *partner);

/* The style's, or else the usual one for that way of drawing. */
Marker style_marker(const StyleSpec *style, Draw draw);

/* Whether both are groups, of the same value of the same key. */
bool series_share_group(const Series *one, const Series *other);

/* That of its `unwrap`, or 0. */
bool series_period(const Plot *plot, const Series *series, double *period);

#endif
