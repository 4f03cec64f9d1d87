/* A column is a stretch of a graph so narrow that only its range can show on the page. */
#ifndef ODFMP_TRACE_COLUMN_H
#define ODFMP_TRACE_COLUMN_H

#include "trace/result.h"

/* The width of a column, in tolerances. */
#define COLUMN_WIDTH 0.4

enum { COLUMN_SAMPLES = 16 };

typedef struct {
    Probe *probe;
    TraceOptions options;
    double t[COLUMN_SAMPLES], heights[COLUMN_SAMPLES]; /* rising in t; NaN where undefined */
    double from, to;
    int turns; /* changes of direction, or between defined and undefined, among the samples */
    unsigned long draws;
    int rounds;        /* of sampling and climbing that each extreme may take */
    bool doubted;      /* the column before could not be resolved */
    Interval expected; /* the range that the columns before suggest; may be empty */
} GraphColumn;

typedef struct {
    Interval heights; /* on the page, across the graph's axis; empty if nothing was found */
    bool proved;      /* the enclosure allows no more */
    bool unbounded;
    double doubt; /* how far the range may be wrong, or 0 if there is no sign of that */
} ColumnRange;

GraphColumn column_sample(Probe *probe, TraceOptions options, double from, double to,
                          unsigned long seed);

/* If the curve only trembles about the chord from a to b, by less than the tolerance: how far it
 * may lie from it. Otherwise 0. */
double column_tremor(const GraphColumn *column, Point a, Point b);

/* Moves each sample at which a graph turns to the very turn, which may be a pole. */
void column_find_turns(GraphColumn *column);

ColumnRange column_range(GraphColumn *column);

#endif
