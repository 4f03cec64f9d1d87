/* What the panels of a figure have to do with each other. `sheets` has one for each. */
#ifndef ODFMP_LAYOUT_PANELS_H
#define ODFMP_LAYOUT_PANELS_H

#include "layout/sheet.h"

/* Gives each column and row its size, and each plot area its place in its cell. */
void panels_align(const Sheet *sheets, Figure *figure);

/* Once the ticks are chosen: takes the labels off a shared axis where a neighbour's serve it. */
void panels_share_labels(const Sheet *sheets, const Figure *figure, int axis);

/* (a), (b), ...: before a title, or else above the panel's top left corner. */
void panels_tag(const Sheet *sheets, size_t count, bool captions);

/* Breaks a title or an axis's label that would push the neighbours away. */
void panels_wrap_labels(const Sheet *sheet);

/* The legend of the whole figure, which lists equal entries once. */
void panels_gather_legend(const Sheet *sheets, const Sketches *sketches, Figure *figure);

#endif
