/* Keywords stand in the order of their enumerations in spec.h. */
#include "spec/keys.h"

#include "base/style.h"
#include "base/text.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define CHOICE(...) (&(const Form){.words = WORDS(__VA_ARGS__)})
#define KEYS(...) ((const Key[]){__VA_ARGS__, {0}})
#define LIST_OF(form, words) (&(const Form){words, .item = &(form), .single = true})
#define PAIR_OF(form, words) (&(const Form){words, .item = &(form), .fewest = 2, .most = 2})

static const Form NUMBER = {"a number", .scalar = SCALAR_FORMULA};
static const Form FORMULA = {"an expression", .scalar = SCALAR_FORMULA};
static const Form LENGTH = {"a length such as 0.5pt", .scalar = SCALAR_FORMULA};
static const Form WIDTH = {
    "a length such as 0.5pt, or a word such as thick",
    WORDS("ultra thin", "very thin", "thin", "semithick", "thick", "very thick", "ultra thick"),
    .scalar = SCALAR_FORMULA};
static const Form BORDER = {"the name of a curve, or a formula", .scalar = SCALAR_FORMULA};
static const Form ARROW = {.words = WORDS("none", "end", "start", "both", "middle")};
static const Form TEXT = {"text", .scalar = SCALAR_TEXT};
static const Form NAME = {"the name of a curve", .scalar = SCALAR_TEXT};
static const Form COLOR = {"a colour name or \"#rrggbb\"", WORDS("none"), .scalar = SCALAR_TEXT};
static const Form OVERLAY = {"slides such as 2- or 1-3", .scalar = SCALAR_TEXT};
static const Form FLAG = {.words = WORDS("false", "true")};
static const Form DASH = {
    "solid, dashed, dotted, dashdot, or lengths on and off such as [4pt, 2pt]",
    WORDS("solid", "dashed", "dotted", "dashdot"), .item = &LENGTH, .fewest = 2,
    .most = MOST_DASH_LENGTHS};
static const Form FONT_SIZE = {.words = WORDS(FONT_SIZE_WORDS)};
static const Form MARKER = {.words = WORDS("none", "dot", "circle", "square", "triangle", "cross",
                                           "plus", "diamond", "star", "pentagon", "open-square",
                                           "open-triangle", "open-diamond", "open-star",
                                           "open-pentagon", "triangle-down", "open-triangle-down",
                                           "bar", "dash", "open-circle", "open-dot")};
static const Form POINT = {"[x, y]", .item = &NUMBER, .fewest = 2, .most = 2};
static const Form ANY_POINT = {"[x, y], or in space [x, y, z]", .item = &NUMBER, .fewest = 2,
                               .most = 3};
static const Form BEHIND = {.words = WORDS("dashed", "none", "solid")};
static const Form SPAN = {"[from, to]", .item = &NUMBER, .fewest = 2, .most = 2};
static const Form NUMBERS = {"a list of numbers", .item = &NUMBER, .single = true};
static const Form POINTS = {"[[x, y], ...]", .item = &POINT, .fewest = 1};
static const Form TWO_POINTS = {"two points, such as [[0, 0], [1, 2]]", .item = &POINT, .fewest = 2,
                                .most = 2};
static const Form LIMIT = {"a number or auto", WORDS("auto"), .scalar = SCALAR_FORMULA};

static const char LABEL_EXPECTED[] = "a label (in single quotes if it starts with [ or {)";
static const Key VERBATIM[] = {
    {"text", &(const Form){"text", .scalar = SCALAR_LABEL}, "Text that is printed as typed."}, {0}};
static const Form LABEL = {LABEL_EXPECTED, .scalar = SCALAR_LABEL, .keys = VERBATIM};

static const Form FIT = {
    "a mapping such as {tolerance: 0.1pt}",
    .keys = KEYS(
        {"tolerance", &LENGTH, "Largest distance between the curve and the ink's centre line."},
        {"joins", CHOICE("smooth", "free"), "Whether segments must share their tangents."},
        {"method", CHOICE("odf", "bisect", "hermite", "polyline"), "How segments are found."},
        {"max_segments", &NUMBER, "Most segments for one curve."})};

static const Form TICK = {
    "a number or {at: 1, label: $a$}", .scalar = SCALAR_FORMULA,
    .keys = KEYS({"at", &NUMBER, "Where the tick stands."}, {"label", &LABEL, "Its text."})};

static const Form RANGE = {"[from, to], auto or tight", WORDS("auto", "tight"), .item = &LIMIT,
                           .fewest = 2, .most = 2};
static const Form TICKS = {"auto, none, pi, {step: ...} or a list", WORDS("auto", "none", "pi"),
                           .item = &TICK,
                           .keys = KEYS({"step", &NUMBER, "Distance between ticks."})};
static const Key DIGITS[] = {{"decimals", &NUMBER, "Digits after the point."},
                             {"decimal_comma", &FLAG, "Write 0,5 for 0.5."},
                             {0}};
static const Form FORMAT = {"auto, fixed, scientific, engineering, percent or {decimals: 2}",
                            WORDS("auto", "fixed", "scientific", "engineering", "percent"),
                            .keys = DIGITS};

static const Form AXIS = {
    "a mapping such as {label: $x$, range: [0, 1]}",
    .keys = KEYS({"label", &LABEL, "The axis's label."},
                 {"range", &RANGE, "What the axis shows; from > to reverses it."},
                 {"scale", CHOICE("linear", "log", "time", "names"), "The axis's scale."},
                 {"ticks", &TICKS, "Where the ticks stand."},
                 {"of", &FORMULA, "Of x2axis or y2axis: a second scale, as a formula of x or y."},
                 {"base", CHOICE("10", "2"), "Of a logarithmic scale."},
                 {"visible", &FLAG, "Whether the axis, its ticks and its label are drawn."},
                 {"font_size", &FONT_SIZE, "Of its label and those of its ticks."},
                 {"label_rotate", &NUMBER, "The angle of its label, in degrees; 0 is level."},
                 {"tick_side", CHOICE("out", "in", "both"), "Where the ticks point."},
                 {"tick_rotate", &NUMBER, "Degrees by which tick labels turn to the left."},
                 {"minor_ticks", &FLAG, "Whether short ticks stand between the labelled ones."},
                 {"tick_labels", &FLAG, "Whether the ticks are labelled."},
                 {"arrows", CHOICE("none", "end", "start", "both"), "Arrowheads on the axis."},
                 {"format", &FORMAT, "How tick labels are written."},
                 {"decimal_comma", &FLAG, "Write 0,5 for 0.5."})};

static const Form RADIAL_AXIS = {
    "a mapping such as {range: [-40, 0], label: dB}",
    .keys = KEYS({"label", &LABEL, "The axis's label."},
                 {"range", &RANGE, "The values at the centre and at the outer circle."},
                 {"ticks", &TICKS, "Where the circles are."},
                 {"font_size", &FONT_SIZE, "Of all labels of the axes."},
                 {"tick_labels", &FLAG, "Whether they are labelled."},
                 {"format", &FORMAT, "How their labels are written."},
                 {"decimal_comma", &FLAG, "Write 0,5 for 0.5."})};

static const Form WHICH_AXIS = {.words = WORDS("y", "y2")};

static const Form VALUES = {
    "a list of numbers or words, or {from: 1, to: 5}", .item = &NUMBER, .fewest = 1, .single = true,
    .keys = KEYS({"from", &NUMBER, "The first value."}, {"to", &NUMBER, "The last value."},
                 {"step", &NUMBER, "The step; 1 if left out."})};

static const Form FAMILY = {"a mapping such as {n: [1, 2, 3]}", .any = &VALUES};

static const Form POLY = {
    "{degree: 3} or {error: 0.5}",
    .keys = KEYS({"degree", &NUMBER, "Degree of the reduced polynomial."},
                 {"error", &NUMBER, "Distance to keep, in the plot's units."},
                 {"samples", &NUMBERS, "Parameters at which the curve is sampled."})};

static const Form SPREAD = {"a distance, or [below, above]", .scalar = SCALAR_FORMULA,
                            .item = &FORMULA, .fewest = 2, .most = 2};
static const Form SHOWN_VALUES = {
    "false, true, fixed, scientific, engineering, percent or {decimals: 2}",
    WORDS("false", "true", "fixed", "scientific", "engineering", "percent"), .keys = DIGITS};

/* How a table is read, for curves and surfaces. */
#define TABLE_KEYS                                                                                 \
    {"decimal_comma", &FLAG, "Whether the table writes 0,5 for 0.5, where that is ambiguous."},    \
        {"skip", &NUMBER, "Lines at the top of the table's file that are passed over."},           \
        {"encoding", &TEXT, "The table's encoding, by a name that iconv knows."},                  \
        {"delimiter", &(const Form){"a character, tab or spaces", .scalar = SCALAR_TEXT},          \
         "What parts the table's cells."},                                                         \
        {"header",                                                                                 \
         &(const Form){"a line number or false", WORDS("false"), .scalar = SCALAR_FORMULA},        \
         "The line that names the table's columns."},                                              \
    {                                                                                              \
        "transpose", &FLAG, "Whether the table's rows are its columns."                            \
    }

static const Form BINS = {"a count, or a list of edges", .scalar = SCALAR_FORMULA, .item = &NUMBER,
                          .fewest = 2};
static const Form REGRESS = {
    "a mapping such as {to: measured, start: {a: 1}}",
    .keys =
        KEYS({"to", &NAME, "The curve of data or points."},
             {"start", &(const Form){"a mapping such as {a: 1, tau: 2}", .any = &NUMBER},
              "The parameters, and the values from which the search starts."},
             {"scale", CHOICE("linear", "log"), "Whether values or their logarithms are fitted."},
             {"errors", CHOICE("auto", "absolute", "relative"),
              "Whether the scatter of the points scales the standard errors."})};

static const Form ODE = {"a slope, [x', y'] or a mapping such as {u: v, v: -u}",
                         .scalar = SCALAR_FORMULA,
                         .item = &FORMULA,
                         .fewest = 2,
                         .most = 2,
                         .any = &FORMULA};
static const Form START = {"[x, y] or a mapping such as {u: 1, v: 0}", .item = &NUMBER,
                           .any = &NUMBER};
static const Form VECTOR = {"two expressions of x and y, such as [y, -x]; in space, three",
                            .item = &FORMULA, .fewest = 2, .most = 3};

static const Form FIELD = {
    "a mapping such as {slope: x - y}",
    .keys = KEYS({"slope", &FORMULA, "Short lines of this slope."}, {"vector", &VECTOR, "Arrows."},
                 {"stream", &VECTOR, "Evenly spaced streamlines."},
                 {"behind", &BEHIND, "How arrows are drawn that a surface hides."},
                 {"normalize", &FLAG, "Whether all arrows have one length."},
                 {"color_by", &FORMULA, "The function of x and y that colours it."},
                 {"spacing", &LENGTH, "The distance between lines or arrows, on the page."},
                 {"color", &COLOR, "The colour."}, {"width", &WIDTH, "The line width."},
                 {"dash", &DASH, "The dash pattern."}, {"opacity", &NUMBER, "From 0 to 1."},
                 {"overlay", &OVERLAY, "The slides of beamer that show it."})};
static const Form LEVELS = {"a count, or a list of values", .scalar = SCALAR_FORMULA,
                            .item = &NUMBER, .fewest = 1, .most = 256};
static const Form COLORMAP = {
    "viridis, magma, cividis, gray, coolwarm, twilight or a list of two or more colours",
    WORDS("viridis", "magma", "cividis", "gray", "coolwarm", "twilight"), .item = &COLOR,
    .fewest = 2};
static const Form COLOR_AXIS = {
    "a mapping such as {label: $T$, colormap: magma}",
    .keys = KEYS({"label", &LABEL, "The bar's label."},
                 {"range", &RANGE, "The values at the two ends of the colormap."},
                 {"scale", CHOICE("linear", "log", "time"), "The axis's scale."},
                 {"ticks", &TICKS, "Where the bar's ticks stand."},
                 {"base", CHOICE("10", "2"), "Of a logarithmic scale."},
                 {"font_size", &FONT_SIZE, "Of the bar's labels."},
                 {"format", &FORMAT, "How their labels are written."},
                 {"decimal_comma", &FLAG, "Write 0,5 for 0.5."},
                 {"colormap", &COLORMAP, "The colours, from the lowest value."},
                 {"bar", &FLAG, "Whether a bar explains the colours."})};
static const Form COLORBAR = {"false, true or a label", WORDS("false", "true"),
                              .scalar = SCALAR_LABEL, .keys = VERBATIM};

static const Form CURVE = {
    "an expression, or a mapping such as {y: sin(x)}", .scalar = SCALAR_FORMULA,
    .keys = KEYS(
        {"y", &FORMULA,
         "A graph over x; with x, parametric in t; with data, a formula over columns."},
        {"x", &FORMULA,
         "A graph over y; with y, parametric in t; with data, a formula over columns."},
        {"z", &FORMULA, "With x and y, a curve in space."},
        {"along", &NAME, "The graph onto which it is lifted."},
        {"at", &NUMBER, "The height of the plane that it lies in."},
        {"intersection", PAIR_OF(NAME, "two surfaces, such as [cone, plane]"),
         "Where two surfaces meet."},
        {"behind", &BEHIND, "How the part is drawn that a surface hides."},
        {"r", &FORMULA, "A polar curve in t."},
        {"complex", &FORMULA, "A complex number that depends on t, as a curve in the plane."},
        {"implicit", &FORMULA, "The solutions of an equation in x and y."},
        {"contours", &FORMULA, "The level lines of a function of x and y."},
        {"heatmap", &FORMULA,
         "A function of x and y as smooth colour; with data, a column as cells."},
        {"matrix", &TEXT, "A table file of cells, its first row on top."},
        {"color_by", &FORMULA, "The value that colours its markers, bars or line."},
        {"size_by", &FORMULA, "The value that the areas of its markers show."},
        {"levels", &LEVELS, "Their values, or about how many round ones."},
        {"level_labels", &FLAG, "Whether the values stand in gaps of the lines."},
        {"filled", &FLAG, "Whether the bands between the levels are coloured."},
        {"colormap", &COLORMAP, "The colours of its values, from the lowest."},
        {"colorbar", &COLORBAR, "The bar that explains the colours, or its label."},
        {"points", &(const Form){"[[x, y], ...]", .item = &ANY_POINT, .fewest = 1},
         "Points joined by straight lines."},
        {"sequence", &FORMULA, "A value for each whole number n of the domain."},
        {"ode", &ODE, "The right sides of differential equations."},
        {"start", &START, "A point of their solution."},
        {"data", &TEXT, "A table file, relative to the spec."},
        {"columns", PAIR_OF(TEXT, "two columns, such as [time, volts] or [1, 2]"),
         "The table's x and y, by name or from 1."},
        {"draw", CHOICE("line", "smooth", "markers", "bars", "steps", "stems", "boxes", "violins"),
         "How data or points are drawn."},
        {"polar", CHOICE("none", "degrees", "radians"),
         "Data or points give an angle in this unit and a radius, in place of x and y."},
        TABLE_KEYS,
        {"day_first", &FLAG, "Whether 1/2/2024 is in February, where the table leaves that open."},
        {"date_format",
         &(const Form){"a format such as '%Y%m', or seconds, milliseconds or excel",
                       .scalar = SCALAR_TEXT},
         "How the table writes its dates."},
        {"where", &FORMULA, "A condition on the columns; other rows are absent."},
        {"group", LIST_OF(FORMULA, "a column or formula, or a list of them"),
         "A curve for each value; later ones only part the strokes."},
        {"summary", CHOICE("none", "mean", "median", "sum", "min", "max", "count"),
         "One point for the rows of each x."},
        {"ecdf", &FORMULA, "The share of these values up to x."},
        {"values", &SHOWN_VALUES, "Numbers on bars and in cells."},
        {"horizontal", &FLAG, "Whether a histogram lies on its side."},
        {"blocks", CHOICE("auto", "break", "join"), "What empty rows and text between rows mean."},
        {"error", &SPREAD, "Error bars."}, {"xerror", &SPREAD, "Error bars along x."},
        {"band", &SPREAD, "A shaded band around the values."},
        {"stack", &FLAG, "Whether its bars stand on those of the curve before."},
        {"histogram", &FORMULA, "Counts the table's rows by this value."},
        {"bins", &BINS, "The histogram's bins."},
        {"density", &FLAG, "Whether the histogram has the area 1."},
        {"regress", &REGRESS, "Fits the graph's parameters by least squares."},
        {"residuals", &NAME, "What that fitted curve leaves of its points."},
        {"bezier", &POINTS, "Control points of one Bézier curve of any degree."},
        {"poly", &POLY, "A polynomial of lower degree for that curve."},
        {"domain", &SPAN, "The parameter's interval. That of t may end at huge or -huge."},
        {"name", &TEXT, "The name that fills, marks and reports use."},
        {"label", &LABEL, "The legend's text."}, {"color", &COLOR, "The colour."},
        {"opacity", &NUMBER, "From 0 to 1."},
        {"overlay", &OVERLAY, "The slides of beamer that show it."},
        {"hidden", &FLAG, "It can be named, but is not drawn."},
        {"width", &WIDTH, "The line width."}, {"dash", &DASH, "The dash pattern."},
        {"marker", &MARKER, "A marker at each point, or at even steps along a function."},
        {"marker_fill", &COLOR, "The colour inside the marker's outline."},
        {"marker_size", &LENGTH, "The marker's width."}, {"arrow", &ARROW, "Arrowheads."},
        {"for", &FAMILY, "Draws the curve for each value."},
        {"jumps", CHOICE("break", "connect", "dots"), "How jumps are drawn."},
        {"unwrap", &NUMBER, "A period, such as 360, whose multiples are taken out of the jumps."},
        {"asymptotes", &FLAG, "A dashed line at each pole."},
        {"breaks", &NUMBERS, "Parameters known to be breaks or corners."},
        {"show", CHOICE("none", "segments", "controls"), "Reveals the fit."},
        {"axis", &WHICH_AXIS, "The y axis that it is on."},
        {"fit", &FIT, "Overrides the spec's fit, key by key."})};

static const Form SURFACE_DOMAIN = {"[[a, b], [c, d]], or for a surface of revolution [from, to]",
                                    .item = &(const Form){"[from, to]", .scalar = SCALAR_FORMULA,
                                                          .item = &NUMBER, .fewest = 2, .most = 2},
                                    .fewest = 2, .most = 2};

static const Form SURFACE = {
    "a mapping such as {z: x*y}",
    .keys = KEYS(
        {"z", &FORMULA,
         "A graph over x and y; with them, parametric in u and v; with data, a column."},
        {"x", &FORMULA, "Of a parametric surface, or a table's."},
        {"y", &FORMULA, "Of a parametric surface, or a table's."},
        {"u", &SPAN, "The first parameter's interval."},
        {"v", &SPAN, "The second parameter's interval."},
        {"revolve", &FORMULA, "The distance from an axis."},
        {"about", CHOICE("x", "y", "z"), "That axis, which is also the variable."},
        {"implicit", &FORMULA, "The solutions of an equation in x, y and z."},
        {"polygon",
         &(const Form){"three or more points [x, y, z]", .item = &ANY_POINT, .fewest = 3},
         "A flat face, by its corners."},
        {"domain", &SURFACE_DOMAIN, "The intervals of x and y, or that of a revolution's axis."},
        {"where", &FORMULA, "A condition on its points, or on a table's rows."},
        {"data", &TEXT, "A table file with a row for each point of a grid."}, TABLE_KEYS,
        {"name", &TEXT, "The name that curves and marks use."},
        {"label", &LABEL, "The legend's text."}, {"color", &COLOR, "The colour."},
        {"opacity", &NUMBER, "From 0 to 1."},
        {"overlay", &OVERLAY, "The slides of beamer that show it."},
        {"hidden", &FLAG, "It can be named, but is not drawn."},
        {"colormap", &COLORMAP, "The colours of its heights or values, from the lowest."},
        {"color_by", &FORMULA, "The function of x, y and z that colours it."},
        {"levels", &LEVELS,
         "The values between its bands of colour, or about how many round ones."},
        {"colorbar", &COLORBAR, "The bar that explains the colours, or its label."},
        {"shading", CHOICE("light", "none"), "Whether it is lit."},
        {"mesh",
         &(const Form){"auto, none or two counts such as [10, 10]", WORDS("auto", "none"),
                       .item = &NUMBER, .fewest = 2, .most = 2},
         "The lines that show its shape."},
        {"outline", &FLAG, "Whether its borders, creases and silhouettes are stroked."},
        {"for", &FAMILY, "Draws the surface for each value."})};

static const Form FILL = {
    "a mapping such as {under: f}",
    .keys = KEYS(
        {"under", &BORDER, "Fills between a graph and zero, or a polar curve and the origin."},
        {"between", PAIR_OF(BORDER, "two curves, such as [f, g]"), "Fills between two curves."},
        {"inside", &NAME, "Fills what a curve encloses."},
        {"where", &FORMULA, "Fills where a condition on x and y holds."},
        {"riemann", &BORDER, "The rectangles of a Riemann sum."},
        {"polygon", &(const Form){"three or more points", .item = &POINT, .fewest = 3},
         "A polygon, by its corners."},
        {"rectangle", &TWO_POINTS, "A rectangle, by opposite corners."},
        {"xspan", &SPAN, "An upright band."}, {"yspan", &SPAN, "A level band."},
        {"domain", &SPAN, "The interval that is filled."},
        {"n", &NUMBER, "The number of parts of a Riemann sum."},
        {"rule", CHOICE("left", "right", "middle", "trapezoid"), "Where a part takes its height."},
        {"color", &COLOR, "The colour; the curve's if left out."},
        {"pattern", CHOICE("none", "lines", "crosshatch", "dots"), "Drawn in place of a tint."},
        {"outline", &FLAG, "Whether the edge is stroked."},
        {"width", &WIDTH, "The outline's width."}, {"dash", &DASH, "The outline's dash pattern."},
        {"axis", &WHICH_AXIS, "The y axis that it is on; its curve's if left out."},
        {"for", &FAMILY, "Draws the fill for each value."}, {"opacity", &NUMBER, "From 0 to 1."},
        {"overlay", &OVERLAY, "The slides of beamer that show it."},
        {"label", &LABEL, "The legend's text."})};

#define SIDES                                                                                      \
    "center", "right", "top-right", "top", "top-left", "left", "bottom-left", "bottom",            \
        "bottom-right", "above right", "above", "above left", "below left", "below", "below right"

static const Form MARK = {
    "a mapping such as {point: [1, 2]}",
    .keys = KEYS(
        {"point", &ANY_POINT, "A marker at a point."},
        {"text", &LABEL, "A label, placed by at, to or along."},
        {"vline", &NUMBER, "A vertical line."}, {"hline", &NUMBER, "A horizontal line."},
        {"tangent", &NAME, "A curve's tangent, placed by at."},
        {"normal", &NAME, "A curve's normal, placed by at."},
        {"secant", &NAME, "The line through two points of a curve, placed by at."},
        {"roots", &NAME, "A marker at each root of a curve."},
        {"extrema", &NAME, "A marker at each local extremum of a curve."},
        {"intersections", PAIR_OF(NAME, "two curves, such as [f, g]"),
         "A marker wherever two curves meet."},
        {"segment",
         &(const Form){"two or more points, such as [[0, 0], [1, 2]]", .item = &ANY_POINT,
                       .fewest = 2},
         "Straight lines through points."},
        {"drop",
         &(const Form){"[x, y] or the name of a curve", .scalar = SCALAR_TEXT, .item = &NUMBER,
                       .fewest = 2, .most = 3},
         "A dot, and dashed lines to the axes."},
        {"brace", &TWO_POINTS, "A curly brace, left of the way from one point to another."},
        {"angle",
         &(const Form){"three points, with the vertex in the middle", .item = &ANY_POINT,
                       .fewest = 3, .most = 3},
         "An arc, or a square for a right angle."},
        {"at",
         &(const Form){"a number, [x, y] or a side such as top-left", WORDS(SIDES),
                       .scalar = SCALAR_FORMULA, .item = &NUMBER, .fewest = 2, .most = 3},
         "Where a text goes, or the place on a curve."},
        {"to",
         &(const Form){"[x, y], or for a drop x or y", WORDS("x", "y", "both"), .item = &NUMBER,
                       .fewest = 2, .most = 2},
         "What a text's arrow points at, or the axis of a drop."},
        {"along", &NAME, "The curve whose slope a text takes."},
        {"domain", &SPAN, "The part of a line that is drawn."},
        {"behind", &BEHIND, "How the part is drawn that a surface hides."},
        {"radius", &LENGTH, "Of an angle's arc."},
        {"reflex", &FLAG, "Whether an angle is the larger of the two."},
        {"label",
         &(const Form){LABEL_EXPECTED, .scalar = SCALAR_LABEL, .item = &LABEL, .fewest = 2,
                       .most = 2, .keys = VERBATIM},
         "Text beside the mark; of a drop, [X, Y] at its feet."},
        {"axis", &WHICH_AXIS, "The y axis that it is on; its curve's if left out."},
        {"anchor", CHOICE(SIDES), "The side of the mark on which its text stands."},
        {"rotate", &NUMBER, "Degrees by which its text is turned to the left."},
        {"box", &FLAG, "Whether its text is framed."}, {"arrow", &ARROW, "Arrowheads."},
        {"name", &TEXT, "Its coordinate's name for TikZ, in odfmpfigure."},
        {"for", &FAMILY, "Draws the mark for each value."}, {"color", &COLOR, "The colour."},
        {"opacity", &NUMBER, "From 0 to 1."},
        {"overlay", &OVERLAY, "The slides of beamer that show it."},
        {"width", &WIDTH, "The line width."}, {"dash", &DASH, "The dash pattern."},
        {"marker", &MARKER, "The marker."},
        {"marker_fill", &COLOR, "The colour inside the marker's outline."},
        {"font_size", &FONT_SIZE, "Of its text."},
        {"bend", &NUMBER, "Degrees by which a segment or a text's arrow sets out to the left."},
        {"marker_size", &LENGTH, "The marker's width."})};

static const Form GRID = {
    "false, true, minor or a mapping such as {dash: dotted}", WORDS("false", "true", "minor"),
    .keys = KEYS({"color", &COLOR, "The colour."}, {"dash", &DASH, "The dash pattern."},
                 {"width", &WIDTH, "The line width."},
                 {"minor", &FLAG, "Whether the minor ticks have lines too."})};

static const char *const LEGEND_PLACES[] = {
    "auto",         "right",   "top-right", "top",  "top-left", "left",  "bottom-left", "bottom",
    "bottom-right", "outside", "inline",    "none", "above",    "below", NULL};

static const Form LEGEND = {
    "auto, a side such as top-left, outside, above, below, inline, none or {at: ..., columns: 2}",
    LEGEND_PLACES,
    .keys =
        KEYS({"at",
              &(const Form){
                  "[x, y], auto, a side such as top-left, outside, above, below, inline or none",
                  LEGEND_PLACES, .item = &NUMBER, .fewest = 2, .most = 2},
              "Where it goes."},
             {"font_size", &FONT_SIZE, "Of its labels."},
             {"columns", &NUMBER, "Its columns, which are filled row by row."},
             {"title", &LABEL, "A label above its entries."},
             {"box", &FLAG, "Whether it has a frame and a white ground."})};

static const Form ANGLES = {
    "degrees, pi, or a mapping such as {zero: top, clockwise: true}", WORDS("degrees", "pi"),
    .keys = KEYS({"unit", CHOICE("degrees", "pi"), "How the spokes are labelled."},
                 {"zero", CHOICE("right", "top", "left", "bottom"), "Where the angle 0 lies."},
                 {"clockwise", &FLAG, "Whether angles grow that way."})};

static const Form ROOT = {
    "a mapping with the key curves",
    .keys = KEYS(
        {"curves", LIST_OF(CURVE, "a list of curves"), "What is drawn."},
        {"extends",
         &(const Form){"a spec's file, or a list of up to 20", .item = &TEXT, .most = 20,
                       .single = true},
         "Specs that give defaults."},
        {"size", PAIR_OF(LENGTH, "[width, height]"), "The plot area, without its labels."},
        {"title", &LABEL, "A label above the plot."},
        {"axes", CHOICE("corner", "box", "origin", "none", "polar"), "The style of the axes."},
        {"aspect",
         &(const Form){"equal, free, or in space the sides of the box, such as [1, 1, 0.7]",
                       WORDS("equal", "free"), .item = &NUMBER, .fewest = 3, .most = 3},
         "Whether the axes get the same unit."},
        {"surfaces", LIST_OF(SURFACE, "a list of surfaces"), "Surfaces in space."},
        {"zaxis", &AXIS, "The upright axis of a plot in space."},
        {"view",
         &(const Form){"a mapping such as {azimuth: 35, elevation: 25}",
                       .keys = KEYS({"azimuth", &NUMBER, "Degrees from +x toward +y."},
                                    {"elevation", &NUMBER, "Degrees above the floor."})},
         "The direction of the eye from the box."},
        {"behind", &BEHIND,
         "How the part of an axis through the origin is drawn that a surface hides."},
        {"grid", &GRID, "Lines at the ticks."}, {"legend", &LEGEND, "Where the curves' labels go."},
        {"xaxis", &AXIS, "The horizontal axis."}, {"yaxis", &AXIS, "The vertical axis."},
        {"x2axis", &AXIS, "A second horizontal scale, at the top."},
        {"y2axis", &AXIS, "A second vertical axis, on the right."},
        {"raxis", &RADIAL_AXIS, "The radius of polar axes."},
        {"coloraxis", &COLOR_AXIS, "The scale of colours by value, and its bar."},
        {"angles", &ANGLES, "How polar axes count and label their angles."},
        {"insets",
         &(const Form){"a list of plots, each with at: [P, Q]", .item = &ROOT, .single = true},
         "Plots inside the plot."},
        {"at", &TWO_POINTS, "Of an inset: opposite corners of its plot area."},
        {"colors", &(const Form){"a mapping such as {brand: \"#8c1515\"}", .any = &COLOR},
         "Your own names for colours."},
        {"palette", &(const Form){"a list of colours", .item = &COLOR, .fewest = 1, .single = true},
         "The colours that curves take in turn."},
        {"theme", CHOICE("light", "dark", "auto"),
         "The page's colour; with auto an SVG follows the page that shows it."},
        {"alt", &TEXT, "A description for those who cannot see the figure."},
        {"panels",
         &(const Form){"a list of plots, each with the keys of a spec", .item = &ROOT, .fewest = 1,
                       .single = true},
         "Several plots; the other keys are their defaults."},
        {"columns", &NUMBER, "The columns of the grid of panels."},
        {"for", &FAMILY, "Draws a panel for each value."},
        {"share", CHOICE("none", "x", "y", "both"), "The axes on which all panels have one range."},
        {"tags", CHOICE("false", "true", "below"),
         "Whether the panels are labelled (a), (b), ...; below, with their titles."},
        {"fit", &FIT, "How curves become paths."},
        {"define", &(const Form){"a mapping such as {k: 2*pi}", .any = &FORMULA},
         "Constants and functions, in order."},
        {"lua", &TEXT, "A Lua chunk."},
        {"include", LIST_OF(TEXT, "a list of Lua files"), "Lua files, relative to the spec."},
        {"fills", LIST_OF(FILL, "a list of fills"), "Filled regions."},
        {"fields", LIST_OF(FIELD, "a list of fields"), "Slopes, arrows and streamlines."},
        {"marks", LIST_OF(MARK, "a list of marks"), "Points, lines and text."},
        {"font_size", &LENGTH, "The size of mpost's labels."},
        {"preamble", &(const Form){"LaTeX", .scalar = SCALAR_LABEL},
         "LaTeX preamble for mpost's labels."},
        {"template", LIST_OF(TEXT, "a template's name or file"),
         "A template by name, or files relative to the spec."})};

const Form *keys_root(void) {
    return &ROOT;
}

const char *keys_translate(const char *name) {
    static const char *const pairs[][2] = {
        {"xlabel", "xaxis: {label: ...}"},
        {"ylabel", "yaxis: {label: ...}"},
        {"xlim", "xaxis: {range: [a, b]}"},
        {"ylim", "yaxis: {range: [a, b]}"},
        {"xrange", "xaxis: {range: [a, b]}"},
        {"yrange", "yaxis: {range: [a, b]}"},
        {"xmin", "xaxis: {range: [a, b]}"},
        {"xmax", "xaxis: {range: [a, b]}"},
        {"ymin", "yaxis: {range: [a, b]}"},
        {"ymax", "yaxis: {range: [a, b]}"},
        {"samples", "fit: {tolerance: ...}; there is no sample count"},
        {"y'", "ode: ..., start: [x0, y0]"},
        {"dy/dx", "ode: ..., start: [x0, y0]"},
        {"y''", "ode: {y: v, v: ...}, start: {y: ..., v: ...}, y: y"},
        {"quiver", "fields: [{vector: [u, v]}]"},
        {"streamplot", "fields: [{stream: [u, v]}]"},
        {"linewidth", "width"},
        {"yerr", "error"},
        {"yerror", "error"},
        {"linestyle", "dash"},
        {"style", "dash, width, color and marker"},
        {"alpha", "opacity"},
        {"hatch", "pattern"},
        {"rotation", "rotate"},
        {"mark_size", "marker_size"},
        {"figsize", "size"},
        {"plots", "curves"},
        {"subplots", "panels"},
        {"sharex", "share: x"},
        {"sharey", "share: y"},
        {"twinx", "y2axis"},
        {"twiny", "x2axis: {of: ...}"},
        {"markerfacecolor", "marker_fill"},
        {"functions", "curves"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (text_alike(name, pairs[i][0]))
            return pairs[i][1];
    return NULL;
}
