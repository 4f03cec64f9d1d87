/* Bars and stems: each point stands on zero, or on the bar below it. They stand upright, unless the
 * named places are on the y axis, or a histogram is horizontal. */
#ifndef ODFMP_CURVES_BARS_H
#define ODFMP_CURVES_BARS_H

#include "draw/canvas.h"
#include "plot/frame.h"

/* Of bars, stems or error bars of one curve. More cannot be told apart on a page. */
enum { MOST_BARS = 5000 };

/* The axis along which the bars stand side by side. */
static inline int bars_axis(const Series *series) {
    return series->units[1] == UNITS_NAMES || series->spec->horizontal;
}

/* The `finish` of a series of bars: the first call lays out all those of the plot. */
bool bars_arrange(Plot *plot, Series *series);

/* Whether its bars stand on others, or others on them. */
bool bars_are_stacked(const Plot *plot, const Series *series);

Paint bars_paint(const Plot *plot, const Curve *curve);

/* For the markers of a group: the bars or boxes of the same group, or NULL. */
const Series *bars_beneath(const Plot *plot, const Series *series);

/* Where the point is drawn: it moves with its bar, or that of its group. NaN outside the domain. */
Point bars_anchor(const Plot *plot, const Series *series, size_t index);

void bars_reach(Framing *framing, const Series *series);
void bars_draw(Canvas *canvas, Curve *curve);
void stems_draw(Canvas *canvas, Curve *curve);
Shapes bars_sample(Canvas *canvas, const Curve *curve);

/* On the page, and at most a little beyond the plot area. On a logarithmic axis, what is not above
 * zero lies below all else. */
double bars_to_page(const Canvas *canvas, int axis, double value);

/* Adds as much as shows of a level or upright line. */
void bars_add_line(const Canvas *canvas, Paths *paths, Point from, Point to);

/* Likewise, of the rectangle between two corners. */
void bars_add_rectangle(const Canvas *canvas, Paths *paths, Point corner, Point opposite);

#endif
