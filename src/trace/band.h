/* Oscillation that is finer than the page can show becomes a solid band. */
#ifndef ODFMP_TRACE_BAND_H
#define ODFMP_TRACE_BAND_H

#include "math/piece.h"
#include "math/view.h"

/* Every point of a band lies within this share of the tolerance of the curve, and conversely. */
#define BAND_SLACK 0.65

/* Both edges run in the curve's direction. */
typedef struct {
    Samples edges[2];
} Band;

typedef ARRAY(Band) Bands;

/* For a polygon that is monotone on the axis `along` (with a negative one it is only copied):
 * returns a copy without the stretches that were
 * added to `bands`. An oscillation lower than the tolerance is replaced by its middle line. */
Samples band_extract(Pool *pool, const View *view, double tolerance, int along, Samples samples,
                     Bands *bands);

/* Thins such a polygon in place to its extremes, wherever it turns several times in one column.
 * Where the line can be seen to enter or leave the column, those points stay as well. */
void band_thin(double tolerance, int along, Samples *samples);

#endif
