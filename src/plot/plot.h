/* One plot, evaluated: its curves, fills and marks, and its frame. Once plot/make.h has made it,
 * it does not change; later stages only ask it for the values of expressions. */
#ifndef ODFMP_PLOT_PLOT_H
#define ODFMP_PLOT_PLOT_H

#include "base/source.h"
#include "fit/fit.h"
#include "plane/lattice.h"
#include "plot/kinds.h"
#include "plot/levels.h"
#include "plot/places.h"
#include "plot/times.h"
#include "scene/sketch.h"
#include "script/formula.h"
#include "window/survey.h"

/* Whether a curve is a shape, which wants both axes to have one unit. */
typedef enum { SHAPE_NO, SHAPE_IF_ROOMY, SHAPE_YES } Shapeliness;

/* What a curve's values on one axis stand for. */
typedef enum { UNITS_PLAIN, UNITS_PERCENT, UNITS_TIME, UNITS_NAMES, UNITS_COUNT } Units;

/* In the plot's units; its tip is NaN if there is none. */
typedef struct {
    Interval across;
    double base, tip;
} Bar;

typedef struct Records Records;         /* curves/records.h */
typedef struct FittedModel FittedModel; /* curves/regress.h */

/* The rows of a table that have one value of the first key of `group`: a sweep for each value of
 * the later keys, or just one. */
typedef ARRAY(Records) Sweeps;
typedef struct {
    Binding value;
    Sweeps sweeps;
} RowGroup;

typedef ARRAY(RowGroup) RowGroups;

/* One curve, one member of a family, or one of its groups. */
struct Series {
    const CurveSpec *spec;
    const CurveMethods *methods;
    size_t number; /* from 1 */
    size_t rank;   /* of its spec among the curves, from 0 */
    Bindings bindings;
    const char *name;
    Label label;
    Paint paint;
    int arrows;
    Marker marker;
    FitOptions fit;
    size_t most_segments;
    const RowGroup *rows; /* its group, or NULL */
    bool has_domain;
    bool implied;         /* a fill gives it as a formula; these come after the spec's curves */
    const double *anchor; /* of a graph without a domain: a place that the default range holds */

    /* Its kind's `read` fills these in, apart from a given domain and breaks: */
    Function function; /* without `at`, it is a list of points */
    Points points;     /* in the plot's units; NaN at a gap */
    Points rays;       /* of points by angle and radius: the direction of each angle */
    Label titles[2];   /* of a table's columns */
    Shapeliness shape;
    Units units[2];
    TimesKind times[2];
    double zones[2];  /* of its times, as a table's column has them */
    RowGroups groups; /* of its table; all that `read` gives for a curve with `group` but no rows */
    Intervals spreads[SPREAD_COUNT]; /* the distances below and above each point, or none */
    ARRAY(Bar) bars;                 /* likewise */
    Numbers by[BY_COUNT];            /* the value of color_by or size_by at each point, or none */
    Label by_titles[BY_COUNT];       /* of their columns */
    size_t unbinned;                 /* values of a histogram that its logarithmic axis lacks */
    double unbinned_height;          /* of a bin that held them */
    Parameters parameters;           /* of a regression */
    FittedModel *model;              /* likewise, or NULL */
    /* For points that the curves of a kind work out together: called before `finish`. May be NULL.
     */
    bool (*share)(Plot *plot, Series *series);
    /* For what depends on other curves: called once they are all read. May be NULL. */
    bool (*finish)(Plot *plot, Series *series);
    /* For what is coloured by value: called once the window is settled. Otherwise NULL. */
    bool (*shade)(const Plot *plot, Series *series, Shading *shading);
    /* Only if it can be surveyed and drawn beside other curves, on another core: the pool for all
     * that it allocates as it runs. Its formulas have its own bindings, and it reads no other ink.
     */
    Pool *pool;
    bool surveys_ahead; /* and its `reach` knows of Framing.ahead */
    void *own;          /* whatever else the kind keeps */

    /* For values on a grid, in place of points: */
    Lattice *lattice;
    Records *grid_rows; /* until the lattice is made of them */
    bool downward;      /* its y is read from the top */

    /* For colour and size by value: */
    const ColorAxis *colors;
    Units color_units;
    TimesKind color_times;
    Formula *color_formula; /* of a function */
    double largest_size;

    /* And its `reach` these: */
    Survey survey;
    bool surveyed;
    bool surveyed_ahead;
    double seconds;
};

/* A fill, a mark or a field. */
struct Item {
    const FillSpec *fill; /* one of these three */
    const MarkSpec *mark;
    const FieldSpec *field;
    const ItemMethods *methods;
    const Series *series[2]; /* those that it names, or NULL */
    bool second;             /* it is on the second y axis */
    Bindings bindings;       /* of its member of a family */
    const ColorAxis *colors; /* of a field with color_by */
    Formula *color_formula;  /* likewise */
    size_t hatching;         /* of a fill: which variant of its pattern */
};

typedef ARRAY(Item) Items;

/* What all the plots of a figure have used of a limit. */
typedef struct {
    size_t rows, curves, items, terms;
} Tally;

struct Plot {
    Pool *pool;
    Diag *diag;
    Inputs *inputs;
    const Kinds *kinds;
    const Spec *spec;
    const Plot *earlier; /* the panel before, or NULL */
    Place panel;         /* where it is listed; without a source if it is the whole figure */
    Bindings bindings;   /* of its member of a family of panels */
    Script *script;
    double font_size;
    ARRAY(Series *) series;
    Items fills, marks, fields;
    FitOptions fit; /* for what is no curve: as fine as the finest of them */
    double centre;  /* the radius at the centre of polar axes; otherwise 0 */
    Tally *tally;
    Places *places[AXIS_COUNT]; /* those of a shared axis are the same for all panels */
    Times *times[AXIS_COUNT];   /* likewise */
    Frame frame;
};

typedef ARRAY(Plot *) Plots;

static inline Interval axis_range(const AxisPlan *plan) {
    return interval_between(plan->range[0], plan->range[1]);
}

/* The axis that serves a series as x (0) or y (1). */
static inline int series_axis(const Series *series, int axis) {
    return axis && series->spec->second ? AXIS_Y2 : axis;
}

/* Likewise, for a fill, a mark or a field. */
static inline int item_axis(const Item *item, int axis) {
    return axis && item->second ? AXIS_Y2 : axis;
}

static inline bool series_is_log(const Plot *plot, const Series *series, int axis) {
    return plot->spec->axis[series_axis(series, axis)].log;
}

/* The values of x that a list of points keeps. */
static inline Interval series_domain(const Series *series) {
    return series->has_domain ? series->function.domain : INTERVAL_ALL;
}

/* Whether it is no gap, and lies in that domain. */
static inline bool series_keeps(const Series *series, Point point) {
    return point_is_finite(point) && interval_has(series_domain(series), point.x);
}

static inline bool series_is_listed(const Series *series) {
    return !series->function.at;
}

/* Whether the text is a date or a clock time, and no arithmetic. */
bool plot_is_date(const Plot *plot, Snippet text);

/* Evaluates a constant, a date or a named place. If the spec does not give it, `value` keeps its
 * default. */
bool plot_number(const Plot *plot, Snippet text, const Bindings *bindings, double *value);

/* Likewise, for a place on that axis, whose times say what a clock time or a year means. */
bool plot_coordinate(const Plot *plot, int axis, Snippet text, const Bindings *bindings,
                     double *value);

/* Appends the values of constants. */
bool plot_numbers(const Plot *plot, Snippets texts, const Bindings *bindings, Numbers *values);

/* Like plot_number, and it must lie in `allowed`; `rule` says so in words. */
bool plot_bounded(const Plot *plot, Snippet text, Interval allowed, const char *rule,
                  double *value);
bool plot_whole(const Plot *plot, Snippet text, Interval allowed, const char *rule, double *value);
bool plot_length(const Plot *plot, Length length, const Bindings *bindings, Interval allowed,
                 const char *rule, double *value);

/* Whether the text is a bare name that stands for nothing in the script. */
bool plot_lacks(const Plot *plot, Snippet text, const Bindings *bindings);

/* A family's variables and a regression's parameters are globals. False if none of the plot's
 * definitions and chunks can read this one. */
bool plot_may_read_global(const Plot *plot, const char *name);

/* Both ends of a domain, in rising order; they must differ. `reversed` may be NULL. */
bool plot_interval(const Plot *plot, const Snippet *ends, const Bindings *bindings,
                   Interval *interval, bool *reversed);

/* Narrows the domain of a graph's function to what its axis can show. False if nothing is left. */
bool plot_confine(const Plot *plot, const Series *series, Function *function, Interval shown);

/* Changes `paint` where the style says so. */
bool plot_style(const Plot *plot, const StyleSpec *style, const Bindings *bindings, Paint *paint);

/* Adds the panel to the latest error, which may stand in what all have in common. Returns false. */
bool plot_blame(const Plot *plot);

/* NULL after an error. */
const Series *plot_find(const Plot *plot, Snippet name);

/* Likewise, in the nearest panel from this one back that has such a curve. `panel` gets that. */
const Series *plot_find_back(const Plot *plot, Snippet name, const Plot **panel);

#endif
