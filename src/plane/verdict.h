/* What bounds prove of a problem on a box. */
#ifndef ODFMP_PLANE_VERDICT_H
#define ODFMP_PLANE_VERDICT_H

#include "plane/chart.h"

/* In bp, the largest box on which chart_sharpen is worth its cost. */
#define SHARPENED_SIZE 24.0

typedef enum {
    BOX_OUTSIDE, /* no solution is in it, or none of the region */
    BOX_INSIDE,  /* all of it is in the region */
    BOX_GUARDED, /* what is sought in it is the line of a continuous guard, if that enters it */
    BOX_MIXED,
} BoxKind;

typedef struct {
    BoxKind kind;
    /* Of BOX_GUARDED: */
    GuardLine guard;
    Interval slopes[2];
    double noise;   /* in the guard's values */
    bool sharpened; /* `bends` is known */
    Bends bends;
    bool inside_above; /* the region lies where the guard is above its level */
    bool strict;       /* the line is not in the region */
    /* Of an equation: */
    bool rough; /* it may not be continuous here */
    Interval value;
} Verdict;

/* Nothing that is sought passes through the box. */
static inline bool verdict_is_uniform(const Verdict *verdict) {
    return verdict->kind == BOX_OUTSIDE || verdict->kind == BOX_INSIDE;
}

static inline bool verdict_is_level(const Verdict *verdict, int axis) {
    return verdict->kind == BOX_GUARDED && interval_most(verdict->slopes[axis]) == 0;
}

/* Of a box in which the verdict's guard stays above its level, or below. */
static inline BoxKind chart_kind_beside(const Chart *chart, const Verdict *verdict, bool above) {
    return chart_is_region(chart) && above == verdict->inside_above ? BOX_INSIDE : BOX_OUTSIDE;
}

Verdict chart_judge(Chart *chart, Box box);

/* Likewise, for a box that other levels may ask about: a cell, or a part of a cut. */
Verdict chart_judge_shared(Chart *chart, Box box);

/* What a condition is on the part of the box where these nodes have their levels. */
BoxKind chart_judge_pinned(Chart *chart, Box box, const GuardLine *guards, int count);

/* Finds the bends of a verdict of BOX_GUARDED, and sharpens it and its slopes by Taylor's theorem,
 * whose excess shrinks faster with the box. That costs least right after the box was judged. */
void chart_sharpen(Chart *chart, Box box, Verdict *verdict);

/* The verdict on what floats cannot tell from a point. */
Verdict chart_judge_point(Chart *chart, Point at);

/* Whether an equation may hold in the box other than as a limit at an open end. */
bool chart_may_attain(Chart *chart, Box box);

#endif
