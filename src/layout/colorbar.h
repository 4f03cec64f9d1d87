/* The bars that explain colour axes. */
#ifndef ODFMP_LAYOUT_COLORBAR_H
#define ODFMP_LAYOUT_COLORBAR_H

#include "layout/rules.h"
#include "layout/sheet.h"

/* Gives each panel, and the figure, its bars. `sheets` has one for each panel. */
void colorbars_make(Sheet *sheets, Figure *figure);

/* Puts them to the right of all that is in `whole`, level with `area`. */
void colorbars_arrange(Scribe *scribe, Colorbars bars, size_t whole, size_t area);

/* Once the figure has its rules: notes where they put the bars of each plot, for templates that
 * place labels their own way. */
void colorbars_locate(Pool *pool, Figure *figure, Ruler ruler);

#endif
