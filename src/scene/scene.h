/* The one scene that every output draws. Lengths are in bp from the plot area's lower left corner.
 * Only TeX knows how large a label is, so labels come with anchors, and rules place them. */
#ifndef ODFMP_SCENE_SCENE_H
#define ODFMP_SCENE_SCENE_H

#include "math/interval.h"
#include "math/piece.h"
#include "math/poly.h"
#include "math/view.h"
#include "scene/boxes.h"
#include "scene/rules.h"

/* What lies behind a label: nothing, the page's white, or that with a frame around it. */
typedef enum { BACKING_NONE, BACKING_GROUND, BACKING_FRAME } Backing;

/* How far it reaches beyond the text, in em. */
static inline double backing_margin(Backing backing) {
    return backing == BACKING_FRAME ? 0.3 : backing == BACKING_GROUND ? 0.1 : 0;
}

/* A place that is taken only if the true box of what stands there lies within `room`. That of a
 * turned note counts from the note's `at`, along its own axes. */
typedef struct {
    Point at, align;
    Box room;
} Alternative;

typedef ARRAY(Alternative) Alternatives;

/* `align` is the point of the label's own box with its backing, from (0, 0) to (1, 1), that lies on
 * `at`. Each part is 0, 0.5 or 1. */
typedef struct {
    Label label;
    Point at, align;
    bool colored;
    Color color;
    double angle; /* by which it is then turned to the left about `at`, in degrees */
    Backing backing;
    bool hangs;         /* below the plot area, so the label of the y axis need not clear it */
    Alternatives first; /* to be tried in turn before `at` */
    size_t yields_to;   /* an earlier note, from 1: this is left out if it meets that; or 0 */
} Note;

/* A note's `align` as shares. */
static inline Point text_align(Point align) {
    return (Point){align.x, align.y == 0.5 ? AT_DIGITS : align.y};
}

typedef struct {
    double at, position; /* in the plot's units, and on the page */
    Label label;
    bool hidden;  /* the label would collide */
    bool noted;   /* it is among the notes instead, as it does not stand in the plain row */
    double shift; /* of the label along the axis, out of a curve's way */
    bool foot;    /* a mark names this place: it has no grid line, and other labels yield to it */
} Tick;

typedef struct {
    double range[2]; /* from, to */
    bool log, time;
    const char *date; /* that the tick labels of a time axis leave unsaid, or NULL */
    ARRAY(Tick) ticks;
    double step;   /* between them, if they are even and automatic; otherwise 0 */
    Numbers minor; /* in the plot's units */
    Numbers minor_positions;
    double label_angle; /* in degrees; NaN for the usual one */
    int power;          /* of ten, shared by the tick labels */
    Label power_label;  /* for the x axis; the y axis's is a note */
    bool power_apart;   /* it needs a row of its own */
    Label label;        /* goes beyond the tick labels; at an arrow's tip it is a note instead */
    double edge;        /* tick labels lie below, or left of, this coordinate */
    double level;       /* where a crossing axis lies, across its own direction */
    double angle;       /* by which its tick labels are turned to the left, in degrees */
    bool exists;
    bool inner; /* the labels of a neighbouring panel serve it too */
} Axis;

typedef struct {
    Label label;
    Shapes sample; /* from the origin to LEGEND_SAMPLE on its right */
    size_t owner;  /* the curve it stands for, from 1; or 0 */
} LegendEntry;

typedef ARRAY(LegendEntry) LegendEntries;

#define LEGEND_SAMPLE 18.0

typedef struct {
    LegendEntries entries;
    Label title;
    size_t columns;
    bool columns_given; /* by the user */
    bool downward;      /* the entries run down the columns, not along the rows */
    Point at, align;
    /* If not zero, the side on which it stands clear of all else, which only those who know the
     * labels' true sizes can tell. Along that side, `align` also picks the point of the plot area.
     */
    Point beyond;
    bool boxed; /* on a white ground */

    /* Places inside, the first of which is `at`. If it fits none of them it goes below the plot, or
     * if it may not move, does without its ground. */
    Alternatives first;
    bool movable;
    const char *place;
} Legend;

/* The entry in a cell; these count row by row, and only the last row may be short. */
static inline const LegendEntry *legend_entry(const Legend *legend, size_t cell) {
    size_t column = cell % legend->columns, longer = legend->entries.count % legend->columns;
    size_t before =
        column * (legend->entries.count / legend->columns) + (column < longer ? column : longer);
    return legend->entries.items + (legend->downward ? before + cell / legend->columns : cell);
}

/* In coordinates of its own, from the lower left corner of the bar. */
typedef struct {
    Shapes shapes;
    ARRAY(Note) notes; /* the labels of its ticks */
    Label label;
    double height;
    /* By the sizes that layout knew: its origin from the plot area's, and its label's baseline. */
    Point origin, label_at;
} Colorbar;

typedef ARRAY(Colorbar) Colorbars;

#define POLY_TOO_HIGH                                                                              \
    "above degree 24 the coefficients of powers of t cancel so much that floats cannot hold the "  \
    "curve"

/* X(t) and Y(t) in the plot's units; on a logarithmic axis, their decimal logarithms. */
typedef struct {
    Poly xy[2];
    double error;    /* of a reduced polynomial */
    Numbers samples; /* likewise */
} PolyCurve;

/* What a regression has found. The standard error is not finite if the data leaves it open. */
typedef struct {
    const char *name;
    double value, error;
    double leeway; /* by how much it alone may change before the curve is another */
} Parameter;

/* Of a regression, with how well they fit. */
typedef struct {
    Parameter *items;
    size_t count; /* 0 for any other curve */
    double chi2, dof, r2;
} Parameters;

typedef struct {
    const char *name;
    Label label;
    Place place;
    bool second; /* it is on the second y axis */
    Paint paint;
    Paths paths, bands, error_bars;
    Parameters parameters;
    size_t segments, evaluations, enclosures;
    double max_error, seconds;
    const char *vouched_by; /* "intervals", "scan" or "points" */
    Intervals unproved;
    Numbers poles;
    Numbers edges; /* of a histogram's bins */
    BoxReports boxes;
    Dots dots;
    Numbers levels;             /* of contours */
    size_t degree;              /* of a `bezier:` curve */
    PolyCurve *exact, *reduced; /* its polynomials, or NULL */
    bool surface;               /* in space; its paths are its outline */
} CurveReport;

typedef struct {
    const char *kind;
    Points points;    /* in the plot's units */
    double slope;     /* of a tangent; otherwise NaN */
    Numbers heights;  /* of the points, in space */
    const char *name; /* for TikZ, or NULL */
    bool second;      /* it is on the second y axis */
} MarkReport;

typedef struct {
    const char *kind;
    Paths lines, heads;
} FieldReport;

typedef ARRAY(FieldReport) FieldReports;
typedef ARRAY(CurveReport) CurveReports;
typedef ARRAY(MarkReport) MarkReports;
typedef ARRAY(Paths) FillReports;

/* In space, what hides and tints all else depends on the surfaces that a slide shows. */
typedef struct {
    Slides slides;
    Shapes shapes; /* in place of the plot's own */
} SlideShapes;

typedef struct Scene {
    View view;
    Scale second; /* of the second y axis */
    int decimals;
    double font_size;
    Label title;
    Snippet preamble;
    Axis axes[AXIS_COUNT];
    Shapes shapes;
    ARRAY(SlideShapes) variants;
    ARRAY(Note) notes;
    Legend legend;
    Colorbars colorbars;
    CurveReports curves;
    MarkReports marks;
    FillReports fills;
    FieldReports fields;
    double zero_angle; /* of polar axes: its direction on the page, in degrees */
    bool clockwise;
    bool converted;             /* the second y axis is a formula of the first, and has no Scale */
    double projection[2][4];    /* in space: from (x, y, z, 1) to the page */
    ARRAY(struct Scene) insets; /* whose `origin` counts from that of this plot area */

    /* Of a panel: */
    const char *tag;
    Point offset; /* of the plot area from the lower left corner of its cell */
    Point origin; /* of the plot area from that of the grid, by the sizes that layout knew */
} Scene;

/* Of what is on the first or the second y axis. */
static inline View scene_view(const Scene *scene, bool second) {
    return (View){{scene->view.scales[0], second ? scene->second : scene->view.scales[1]},
                  scene->view.size};
}

/* All that one spec draws. */
typedef struct {
    ARRAY(Scene) panels; /* at least one, row by row from the top */
    Rules rules;         /* that make the piece WHOLE_FIGURE */
    Theme theme;         /* all colours are those for a white page */
    const char *alt;     /* or NULL */

    /* The rest is for a spec with `panels`. The gaps between cells depend on the labels' sizes. */
    size_t columns;          /* 0 without */
    Numbers widths, heights; /* of the cells of each column and row */
    bool captions;           /* the panels' titles stand below them */
    Label title;
    Legend legend;
    Colorbars colorbars;
    double width; /* with its labels, by the sizes that layout knew */
} Figure;

#endif
