/* What the kinds share that are values on a grid. A function that returns bool returns false after
 * an error. */
#ifndef ODFMP_CURVES_GRID_H
#define ODFMP_CURVES_GRID_H

#include "draw/cells.h"
#include "draw/solved.h"
#include "plot/frame.h"

enum { MOST_GRID_CELLS = 5000000 };

/* Reads a table with a row for each cell. The lattice is filled in by the series's `finish`. */
bool grid_read(Plot *plot, Series *series);

/* Whether the places stand in equal steps, but for rounding. */
bool grid_is_even(Numbers places);

/* Once the lattice has its places: empty cells, with edges halfway between those on the page. */
bool grid_add_cells(const Plot *plot, const Series *series);

/* Cells reach as far as their edges, and contours as far as the places. */
void grid_reach(Framing *framing, Series *series);

/* Takes in the values of the cells in the window. */
void grid_include(const Plot *plot, const Series *series, Shading *shading);

/* For its level lines. */
Solver grid_open_solver(Canvas *canvas, Curve *curve);

/* The methods of a kind that draws the cells. */
bool grid_shade(const Plot *plot, Series *series, Shading *shading);
bool grid_draw(Canvas *canvas, Curve *curve);
const char *grid_absence(Canvas *canvas, const Curve *curve);

#endif
