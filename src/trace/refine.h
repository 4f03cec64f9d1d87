/* The sampler's state, and the ways in which it accepts one stretch of a curve. */
#ifndef ODFMP_TRACE_REFINE_H
#define ODFMP_TRACE_REFINE_H

#include "trace/column.h"

enum {
    FEWEST_COLUMNS = 4096,
    COLUMN_EVALUATIONS = 3000, /* a loop or a dozen jumps fit in this */
};

typedef struct {
    double t;
    Point at;   /* NaN where undefined */
    bool blind; /* drowned in rounding noise */
} Probed;

typedef struct {
    Pool *pool;
    Probe *probe;
    TraceOptions options;
    Trace *trace;
    Link pending;     /* for the next sample */
    Interval stretch; /* between two of the user's breaks */
    size_t columns;
    bool narrow; /* whether a column is too narrow to show */
    unsigned long draws;
    size_t enclosures_until, evaluations_until; /* budgets of the current column */
    size_t jumps;                               /* found in the current column */
    bool garbled;                               /* the column has noise that could show */
    bool sampled, spent;                        /* in the current column */
    size_t latest, misses;  /* that column, and how many in a row before it were sampled */
    size_t after_crowded;   /* index of the column after the latest such */
    size_t wary_until;      /* before this column, one sample will not do */
    size_t branching_until; /* before this one, enclosures are known to be of no use */
    Interval ranges[2];     /* of the latest two such columns */
    Interval quiet;         /* the latest stretch whose enclosure left no room for noise */
    double widest_bridge;   /* in columns; 0 if noise is drawn as it is */
    bool too_noisy;
    bool misled;        /* a sample has contradicted an enclosure */
    double blind_since; /* NaN outside a noisy zone */
} CurveSampler;

bool node_is_sound(Probed node);

/* Near a removable hole such as (1 - cos x) / x^2 the computed values are garbage. */
Probed node_vetted(CurveSampler *sampler, Probed node);

void sampler_emit(CurveSampler *sampler, Probed node, double slack);

void sampler_note_unproved(CurveSampler *sampler, double from, double to);

/* Emits (a, b] if its enclosure settles it. */
bool refine_settle(CurveSampler *sampler, Probed a, Probed b, int most_chords);

/* Emits (a, b], within one column. `tried` if its enclosure has failed to settle it. */
void refine_stretch(CurveSampler *sampler, Probed a, Probed b, bool tried);

/* Whether floats fail so badly that even the enclosure of a single point says nothing. */
bool refine_is_opaque(CurveSampler *sampler, Probed a, Probed b);

/* Emits (a, b] on the word of one sample. */
bool refine_scan(CurveSampler *sampler, Probed a, Probed b);

Probed node_at(const CurveSampler *sampler, double t);

#endif
