/* An equation with a periodic term, where that runs too fast for the page. Its lines then fill all
 * the room between those that the term's least and greatest values would give: its envelopes. */
#ifndef ODFMP_PLANE_WAVE_H
#define ODFMP_PLANE_WAVE_H

#include "plane/chart.h"

/* Periods within one tolerance: from the first a cell is a band, and from the second a cut is not
 * searched. The gap between them keeps a cut that was not searched away from the cells of lines. */
#define BAND_PACE 0.25
#define UNSEARCHED_PACE 0.5

struct Wave {
    int phase;
    double period;
    int envelopes[2];
    int between; /* 1 between the envelopes, and 0 elsewhere */
};

/* NULL unless just one term may be that fast in the window, and the equation is linear in it or in
 * a function of it. */
const Wave *wave_find(Chart *chart, Box window);

/* The periods of the chart's wave within one tolerance. The least is 0 if it may be undefined. */
Interval wave_pace(Chart *chart, Box box);

/* The axis along which the wave runs through far more periods of the box, or else `usual`. */
int wave_axis(Chart *chart, Box box, int usual);

#endif
