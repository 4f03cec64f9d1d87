/* The rows that one curve takes from a table. All the groups of a curve are read in one pass. */
#ifndef ODFMP_CURVES_RECORDS_H
#define ODFMP_CURVES_RECORDS_H

#include "plot/plot.h"

/* Points, with what belongs to each; an array that the curve does not use stays empty. */
struct Records {
    Points points; /* NaN at a gap; of a histogram or an ECDF, only x counts */
    Intervals spreads[SPREAD_COUNT];
    Numbers by[BY_COUNT];
    const Source *source; /* of a grid, whose rows are kept for messages */
    Strings starts;
};

/* Reads all the groups into `whole`, which stands for the curve, with their titles and units. */
bool records_divide(Plot *plot, Series *whole);

/* The rows of the series's group; or without one, those of its table. False after an error. */
bool records_read(Plot *plot, Series *series, Sweeps *sweeps);

/* The finite values of x in all the sweeps, within the domain. Frees the sweeps. */
Numbers records_values(Pool *pool, Interval domain, Sweeps sweeps);

void records_append(Pool *pool, Records *to, const Records *from, size_t index);

/* Appends a gap, unless there are no records. */
void records_part(Pool *pool, Records *records);

void records_release(Pool *pool, Records *records);

#endif
