/* One coordinate of a coarsely traced curve, in levels: logarithms on a logarithmic axis. */
#ifndef ODFMP_WINDOW_COARSE_H
#define ODFMP_WINDOW_COARSE_H

#include "trace/trace.h"
#include "window/extent.h"

/* How far the coarse polygon may lie from the curve, in the squashed view. */
#define COARSE_CHORD 0.1

typedef struct {
    Probe *probe;
    const SurveyAxis *axes; /* both */
    const Trace *trace;
    int axis;
    Numbers levels; /* at evenly spread parameters, sorted */
} CoarseTrace;

/* The two ends of an axis are numbered 0 and 1. Times this, a level grows toward that end. */
static inline double outward(int end) {
    return end ? 1 : -1;
}

static inline double outer_edge(Interval levels, int end) {
    return end ? levels.high : -levels.low;
}

/* A point counts for one axis only if the other shows it. */
bool coarse_counts(const CoarseTrace *coarse, Point value);
bool coarse_counts_sample(const CoarseTrace *coarse, const Sample *sample);

/* NaN where the curve is undefined or does not count. */
double coarse_level_at(const CoarseTrace *coarse, double t);
double coarse_level_of(const CoarseTrace *coarse, const Sample *sample);

/* The parameter that lies a signed share of the domain from t, but within the domain. */
double coarse_moved(const CoarseTrace *coarse, double t, double share);

/* The parameter of a peak toward this end of the axis, and its outward height; see solve_peak. */
double coarse_climb(const CoarseTrace *coarse, int end, double low, double start, double high,
                    double flat, double *height);

/* Whether this pole of the trace, or any, counts and leads to this end of the axis. */
bool coarse_pole_heads_for(const CoarseTrace *coarse, const Pole *pole, int end);
bool coarse_has_pole(const CoarseTrace *coarse, int end);

/* The middle `share` of the levels; empty if there are none. */
Interval coarse_middle(const CoarseTrace *coarse, double share);

/* The middle four fifths, or whatever else has a width. */
Interval coarse_bulk(const CoarseTrace *coarse);

/* The narrowest interval that holds `share` of the levels and all of `held`, which may be empty. */
Interval coarse_densest(const CoarseTrace *coarse, double share, Interval held);

#endif
