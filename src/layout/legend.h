/* The legend's shape, and the place where it hides least. */
#ifndef ODFMP_LAYOUT_LEGEND_H
#define ODFMP_LAYOUT_LEGEND_H

#include "layout/placer.h"

/* One that the user has put inside the plot area, which other labels must avoid; and any other. */
void legend_place_fixed(Placer *placer);
void legend_place_free(Placer *placer);

/* If one with its label and its look is there already, that shows on the slides of both. */
void legend_add_once(Pool *pool, LegendEntries *entries, const LegendEntry *entry);

/* A legend of these entries as the user wants it, without a place yet. `columns` is 0 if free. */
Legend legend_make(Pool *pool, LegendEntries entries, const LegendSpec *spec, size_t columns);

/* On one side of a plot area, or of the grid of several, at the share `along` of that side. Its
 * columns and lines are chosen to suit that side. It must have entries. */
void legend_put_beyond(const Sheet *sheet, Legend *legend, Point area, Point side, double along);

#endif
