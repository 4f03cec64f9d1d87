/* The axes as lines: frame, ticks and grid, and where their labels hang. */
#ifndef ODFMP_LAYOUT_AXES_H
#define ODFMP_LAYOUT_AXES_H

#include "layout/sheet.h"

void axes_draw(Sheet *sheet);

/* Shapes with the paint of an axis, of its arrowheads and of the grid, and no paths yet. */
Shape axes_lines(const char *about);
Shape axes_heads(void);
Shape axes_grid(const Sheet *sheet, bool minor);

void axis_hide_labels(Axis *axis);

/* Moves the labels of a crossing axis out of the plot area, and repeats their ticks there. */
void axes_label_at_edge(Sheet *sheet, int axis);

#endif
