/* A spec, checked and typed. Numbers are still expressions: only the script can evaluate them. */
#ifndef ODFMP_SPEC_SPEC_H
#define ODFMP_SPEC_SPEC_H

#include "base/diag.h"
#include "math/point.h"
#include "spec/color.h"

enum { MOST_CURVES = 5000, MOST_PANELS = 200, UNSET = -1 };

typedef ARRAY(Snippet) Snippets;

/* spec/space.h */
typedef struct SpaceSpec SpaceSpec;
typedef struct SurfaceSpec SurfaceSpec;
typedef struct SpatialSpec SpatialSpec;
typedef struct SpatialMarkSpec SpatialMarkSpec;

typedef struct {
    Snippet amount;
    double unit; /* in bp */
} Length;

typedef enum {
    MARKER_NONE,
    MARKER_DOT,
    MARKER_CIRCLE,
    MARKER_SQUARE,
    MARKER_TRIANGLE,
    MARKER_CROSS,
    MARKER_PLUS,
    MARKER_DIAMOND,
    MARKER_STAR,
    MARKER_PENTAGON,
    MARKER_OPEN_SQUARE,
    MARKER_OPEN_TRIANGLE,
    MARKER_OPEN_DIAMOND,
    MARKER_OPEN_STAR,
    MARKER_OPEN_PENTAGON,
    MARKER_TRIANGLE_DOWN,
    MARKER_OPEN_TRIANGLE_DOWN,
    MARKER_BAR,
    MARKER_DASH,
    MARKER_COUNT
} Marker;

typedef enum {
    SIDE_CENTER,
    SIDE_RIGHT,
    SIDE_TOP_RIGHT,
    SIDE_TOP,
    SIDE_TOP_LEFT,
    SIDE_LEFT,
    SIDE_BOTTOM_LEFT,
    SIDE_BOTTOM,
    SIDE_BOTTOM_RIGHT,
} Side;

typedef struct {
    bool has_color;
    Color color;
    Length width;
    int dash, marker;   /* a Dash and a Marker, or UNSET */
    double named_width; /* if the width is one of TikZ's words, what that means; otherwise 0 */
    bool no_color;      /* color: none */
    Length marker_size;
    Snippet opacity;
    Snippet overlay;
    ARRAY(Length) dash_lengths; /* of DASH_LISTED */
    const Color *marker_fill;   /* or NULL */
    bool hollow;                /* marker_fill: none */
} StyleSpec;

typedef enum { METHOD_ODF, METHOD_BISECT, METHOD_HERMITE, METHOD_POLYLINE } Method;

typedef struct {
    Length tolerance;
    bool free_joins;
    Method method;
    Snippet max_segments;
} FitSpec;

typedef struct {
    Snippet at;
    Label label;
} TickSpec;

typedef enum { TICKS_AUTO, TICKS_NONE, TICKS_PI, TICKS_STEP, TICKS_LIST } TickKind;
typedef enum {
    FORMAT_AUTO,
    FORMAT_FIXED,
    FORMAT_SCIENTIFIC,
    FORMAT_ENGINEERING,
    FORMAT_PERCENT
} NumberFormat;

enum {
    ARROW_END = 1,
    ARROW_START = 2,
    ARROW_MIDDLE = 4,
    ARROW_BACK = 8 /* the head in the middle points toward the start */
};

typedef enum { TICK_SIDE_AUTO, TICK_SIDE_OUT, TICK_SIDE_IN, TICK_SIDE_BOTH } TickSide;

typedef struct {
    Place place;
    Label label; /* its font size is that of the ticks too */
    Snippet of;  /* of a second scale: its value, from that of the first */
    Snippet label_rotate;
    TickSide tick_side;
    bool binary; /* a logarithmic axis has the base 2 */
    bool invisible;
    Snippet range[2]; /* an automatic end has no text */
    bool tight, log, decimal_comma;
    bool names;       /* whatever a table or points give for it is a named place */
    int time;         /* a flag; UNSET until the curves have told */
    bool named;       /* they stand at named places */
    double zone;      /* in which its times are shown, in seconds ahead of UTC */
    bool mixed_zones; /* then it is UTC, and says so */
    bool downward;    /* which are read from the top */
    int minor_ticks;  /* a flag, or UNSET */
    TickKind tick_kind;
    Snippet step, decimals, tick_rotate;
    ARRAY(TickSpec) ticks;
    NumberFormat format;
    int arrows; /* or UNSET */
    bool bare;  /* its ticks have no labels */
} AxisSpec;

/* A variable of `for`: its values, or from, to and step. */
typedef struct {
    Snippet name;
    Snippets values;
    Snippet from, to, step;
} FamilySpec;

typedef ARRAY(FamilySpec) Family;

typedef enum {
    CURVE_GRAPH,
    CURVE_SIDEWAYS,
    CURVE_PARAMETRIC,
    CURVE_POLAR,
    CURVE_POINTS,
    CURVE_DATA,
    CURVE_HISTOGRAM,
    CURVE_BEZIER,
    CURVE_ODE,
    CURVE_IMPLICIT,
    CURVE_CONTOURS,
    CURVE_RESIDUALS,
    CURVE_HEATMAP,
    CURVE_CELLS,
    CURVE_MATRIX,
    CURVE_SEQUENCE,
    CURVE_SURFACE,
    CURVE_SPATIAL
} CurveKind;
typedef enum {
    DRAW_LINE,
    DRAW_SMOOTH,
    DRAW_MARKERS,
    DRAW_BARS,
    DRAW_STEPS,
    DRAW_STEMS,
    DRAW_BOXES,
    DRAW_VIOLINS
} Draw;
typedef enum {
    SUMMARY_NONE,
    SUMMARY_MEAN,
    SUMMARY_MEDIAN,
    SUMMARY_SUM,
    SUMMARY_MIN,
    SUMMARY_MAX,
    SUMMARY_COUNT
} Summary;
typedef enum {
    DISPERSION_NONE,
    DISPERSION_SD,
    DISPERSION_SEM,
    DISPERSION_CI95,
    DISPERSION_QUARTILES,
    DISPERSION_RANGE
} Dispersion;
typedef enum { POLAR_NONE, POLAR_DEGREES, POLAR_RADIANS } Polar;
typedef enum { BLOCKS_AUTO, BLOCKS_BREAK, BLOCKS_JOIN } Blocks;
typedef enum { SPREAD_X, SPREAD_Y, SPREAD_BAND, SPREAD_COUNT } Spread; /* xerror, error, band */
typedef enum { BY_COLOR, BY_SIZE, BY_COUNT } By;                       /* color_by, size_by */
typedef enum { JUMPS_BREAK, JUMPS_CONNECT, JUMPS_DOTS } Jumps;
typedef enum { SHOW_NONE, SHOW_SEGMENTS, SHOW_CONTROLS } Show;

typedef struct {
    Place place; /* its line is 0 if the curve has no `poly` */
    Snippet degree, error;
    Snippets samples;
} PolySpec;

typedef struct {
    Snippet name, body; /* the name of a function holds its parameters */
} Definition;

typedef enum { ERRORS_AUTO, ERRORS_ABSOLUTE, ERRORS_RELATIVE } RegressErrors;

typedef struct {
    Snippet to; /* without text if the curve has no `regress` */
    ARRAY(Definition) start;
    int log; /* its scale: a flag, or UNSET */
    RegressErrors errors;
    bool band;
    Snippet residuals; /* of a curve of that kind: the fitted one */
} RegressSpec;

/* How a table is written, where it cannot tell by itself. */
typedef struct {
    Snippet encoding, delimiter, header, date_format;
    bool headless, transposed;
} TableSpec;

/* The numbers on bars and in cells. */
typedef struct {
    bool shown;
    NumberFormat format;
    Snippet decimals;
    bool decimal_comma;
} ValuesSpec;

typedef enum {
    COLORMAP_VIRIDIS,
    COLORMAP_MAGMA,
    COLORMAP_CIVIDIS,
    COLORMAP_GRAY,
    COLORMAP_COOLWARM,
    COLORMAP_TWILIGHT
} Colormap;

typedef struct {
    int name; /* a Colormap; UNSET with a list, and if neither is given */
    ColorList colors;
} ColormapSpec;

/* What a curve, or `coloraxis`, says of the colours of values. */
typedef struct {
    ColormapSpec map;
    bool bar;
    Label label; /* of the bar, if a curve gives it */
} ColoringSpec;

/* Of an implicit curve, contours or a heat map; any other curve's has no formula. */
typedef struct {
    Snippet formula;
    Snippets levels;  /* or else: */
    Snippet count;    /* of round ones */
    int level_labels; /* a flag, or UNSET */
    bool filled;
} PlaneSpec;

typedef struct {
    Snippet name, slope, start;
} UnknownSpec;

typedef struct {
    ARRAY(UnknownSpec) unknowns;
    Snippet time; /* of the start, if it gives one */
    Place place;  /* of the start */
    bool single;  /* y' = f(x, y) */
    bool named;   /* the user chose the unknowns' names */
} EquationSpec;

typedef struct {
    CurveKind kind;
    Place place;
    Snippet x, y, r, domain[2], name;
    Snippets points; /* x, y, x, y, ...: of `points` or `bezier` */
    Snippet data, columns[2], skip;
    int decimal_comma, day_first;     /* flags, or UNSET */
    Snippet spreads[SPREAD_COUNT][2]; /* below and above, or one for both */
    Snippet by[BY_COUNT];
    TableSpec table;
    Snippet where;
    Snippets group;
    Summary summary;
    Dispersion dispersions[SPREAD_COUNT]; /* in place of the formulas of the spreads */
    ValuesSpec values;
    Snippet histogram, ecdf;
    Snippets bins; /* their count, or their edges */
    RegressSpec regress;
    Draw draw;
    Blocks blocks;
    int polar; /* a Polar, or UNSET */
    PolySpec poly;
    EquationSpec equation;
    PlaneSpec plane;
    ColoringSpec coloring;
    Label label;
    StyleSpec style;
    Family family;
    Snippets breaks;
    Snippet unwrap;
    bool is_complex; /* of a parametric curve: `y` gives x + iy */
    FitSpec fit;
    int arrows;
    Jumps jumps;
    Show show;
    bool asymptotes;
    bool second; /* it is on the second y axis */
    bool hidden;
    bool density, stack, horizontal;
    bool quoted[2];             /* that column is a name, even if it looks like a number */
    const SurfaceSpec *surface; /* of that kind; otherwise NULL */
    const SpatialSpec *spatial; /* likewise */
} CurveSpec;

typedef enum {
    FILL_UNDER,
    FILL_BETWEEN,
    FILL_INSIDE,
    FILL_RIEMANN,
    FILL_POLYGON,
    FILL_RECTANGLE,
    FILL_XSPAN,
    FILL_YSPAN,
    FILL_WHERE
} FillKind;
typedef enum { RULE_LEFT, RULE_RIGHT, RULE_MIDDLE, RULE_TRAPEZOID } Rule;
typedef enum { PATTERN_NONE, PATTERN_LINES, PATTERN_CROSSHATCH, PATTERN_DOTS } Pattern;

typedef struct {
    FillKind kind;
    Place place;
    Snippet curves[2], domain[2];
    bool takes_formulas; /* in place of the names of curves */
    Snippets numbers;    /* x, y, x, y, ... of its corners; or the ends of a span */
    Snippet condition;
    Snippet count; /* of a Riemann sum's parts */
    Rule rule;
    Pattern pattern;
    bool outline;
    Family family;
    StyleSpec style;
    Label label;
    int second; /* a flag, or UNSET to follow its curves */
} FillSpec;

typedef enum {
    MARK_POINT,
    MARK_TEXT,
    MARK_VLINE,
    MARK_HLINE,
    MARK_TANGENT,
    MARK_ROOTS,
    MARK_EXTREMA,
    MARK_INTERSECTIONS,
    MARK_SEGMENT,
    MARK_DROP,
    MARK_BRACE,
    MARK_ANGLE,
    MARK_SECANT,
    MARK_NORMAL,
    MARK_SPATIAL
} MarkKind;

typedef struct {
    MarkKind kind;
    Place place;
    Snippet at[2];   /* a point, or one or two places along a curve */
    Snippets points; /* x, y, x, y, ... of a segment, a brace or an angle */
    Snippet curves[2], domain[2];
    Label label;
    int side;   /* a Side, or UNSET */
    int corner; /* the Side of the plot area at which a text stands, or UNSET */
    Snippet target[2], rotate, name, bend;
    bool boxed, reflex;
    bool drops[2]; /* to the x axis, and to the y axis */
    Label feet[2];
    Length radius;
    int arrows;
    Family family;
    StyleSpec style;
    int second;                     /* as for a fill */
    const SpatialMarkSpec *spatial; /* of that kind; otherwise NULL */
} MarkSpec;

typedef enum { FIELD_SLOPE, FIELD_VECTOR, FIELD_STREAM, FIELD_SPATIAL } FieldKind;

typedef struct {
    FieldKind kind;
    Place place;
    Snippet formulas[2]; /* a slope has one */
    StyleSpec style;
    Snippet color_by;
    Length spacing;
    bool normalize;
    Snippets components; /* of one in space */
    int behind;          /* likewise: a Behind */
} FieldSpec;

typedef enum { AXES_CORNER, AXES_BOX, AXES_ORIGIN, AXES_NONE, AXES_POLAR, AXES_SPACE } Axes;
typedef enum { ASPECT_AUTO = UNSET, ASPECT_EQUAL, ASPECT_FREE } Aspect;
typedef enum { GRID_NONE, GRID_MAJOR, GRID_MINOR } Grid;

/* The values between LEGEND_AUTO and LEGEND_OUTSIDE are Sides. */
enum {
    LEGEND_AUTO,
    LEGEND_OUTSIDE = SIDE_BOTTOM_RIGHT + 1,
    LEGEND_INLINE,
    LEGEND_NONE,
    LEGEND_ABOVE,
    LEGEND_BELOW
};

/* How a legend looks. Where it goes is one of the values above. */
typedef struct {
    Place place;
    Snippet columns;
    Label title;   /* its font size is that of the entries too */
    int box;       /* a flag, or UNSET */
    Snippet at[2]; /* a point, which then counts in place of the side */
} LegendSpec;

/* An entry of the legend that stands for no curve. */
typedef struct {
    Label label;
    StyleSpec style;
    Draw draw;
    size_t curves_before;
} EntrySpec;

/* Of polar axes. */
typedef struct {
    bool pi;      /* the spokes are labelled in fractions of it */
    int quarters; /* of a turn, from the right anticlockwise to the angle 0 */
    bool clockwise;
} AnglesSpec;

/* Anticlockwise from the right, in radians like `angle`. */
static inline double angle_on_page(AnglesSpec angles, double angle) {
    return angles.quarters * (PI / 2) + (angles.clockwise ? -angle : angle);
}

/* What a figure of several panels says of them all. */
typedef struct {
    Snippet columns;
    bool shared[2]; /* x, y */
    bool tags;
    bool captions; /* tags and titles stand below their panels */
    Label title;
    int legend; /* or UNSET */
    LegendSpec legend_style;
} PanelsSpec;

/* One plot: the whole spec, or one of its panels with the defaults merged in. */
typedef struct Spec {
    Place place;
    Length size[2], font_size;
    Label title;
    Axes axes;
    const SpaceSpec *space; /* with AXES_SPACE */
    Aspect aspect;
    Grid grid;
    StyleSpec grid_style;
    FitSpec fit;
    int legend;
    LegendSpec legend_style;
    AxisSpec axis[AXIS_COUNT];
    ColoringSpec coloring;
    bool shares_colors; /* with the other panels */
    bool has_y2;        /* with a range of its own, unlike a second scale by `of` */
    AnglesSpec angles;
    ColorList palette; /* empty for the default */
    Theme theme;
    Snippet alt;
    bool joins_legend; /* its entries go to the legend of the whole figure */
    ARRAY(Definition) definitions;
    Family family; /* of a panel */
    Snippet lua, preamble;
    Snippets includes, templates;
    ARRAY(CurveSpec) curves;
    ARRAY(FillSpec) fills;
    ARRAY(MarkSpec) marks;
    ARRAY(FieldSpec) fields;
    ARRAY(EntrySpec) entries;
    ARRAY(struct Spec) insets;

    /* Of an inset: */
    Snippets corners; /* x, y, x, y in the plot that holds it */
    bool enlarges;    /* it shows that plot's curves */

    /* With panels, the rest holds only the font's size, the preamble, the templates, the theme and
     * `alt`. */
    ARRAY(struct Spec) panels;
    PanelsSpec whole;
} Spec;

#endif
