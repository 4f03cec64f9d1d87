/* Faint lines stop short of text. They are cut, not painted over, so a fill behind them stays. */
#ifndef ODFMP_LAYOUT_GAPS_H
#define ODFMP_LAYOUT_GAPS_H

#include "layout/sheet.h"

/* Changes the scene's grid, hatching and dashed guides, but not the sketch's. */
void gaps_cut(Sheet *sheet, Quads texts);

/* What is left of the paths outside the quads. */
Paths gaps_cut_paths(const Sheet *sheet, Paths paths, Quads texts);

#endif
