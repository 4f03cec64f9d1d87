/* Paths of straight lines. */
#ifndef ODFMP_FIT_LINES_H
#define ODFMP_FIT_LINES_H

#include "fit/output.h"
#include "math/piece.h"

/* Joins the fewest of the piece's samples that keep all the others within `limit`. A very long
 * piece is done greedily instead, which can take a few more. */
void lines_simplify(const Piece *piece, double limit, double per_unit, FitOutput *output);

/* Drops samples in place, adding `limit` to the slack of those that stay. Corners stay. */
void lines_thin(Samples *samples, double limit);

/* Subdivides cubics that lie `error` from the curve until Willcocks's bound fits in `limit`. */
void lines_flatten(const Path *path, double error, double limit, double per_unit,
                   FitOutput *output);

#endif
