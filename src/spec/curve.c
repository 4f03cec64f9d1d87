#include "spec/curve.h"

#include "spec/data.h"
#include "spec/equation.h"

FitSpec curve_read_fit(Pool *pool, const Node *map, FitSpec fit) {
    if (node_get(map, "tolerance"))
        fit.tolerance = field_length(pool, map, "tolerance");
    if (node_get(map, "max_segments"))
        fit.max_segments = field_text(map, "max_segments");
    fit.free_joins = field_word(map, "joins", fit.free_joins);
    fit.method = (Method)field_word(map, "method", (int)fit.method);
    return fit;
}

/* Of a curve with data, and with heatmap or contours. */
static CurveKind grid_kind(Diag *diag, const Node *map) {
    static const char *const keys[] = {"heatmap",  "contours", "points",    "bezier",
                                       "sequence", "implicit", "residuals", "matrix"};
    const Node *node = NULL;
    return field_kind(diag, map, keys, COUNT_OF(keys), "a curve", &node) ? CURVE_CONTOURS
                                                                         : CURVE_CELLS;
}

static CurveKind curve_kind(Diag *diag, const Node *map) {
    static const char *const keys[] = {"y",        "x",         "r",        "complex", "points",
                                       "data",     "bezier",    "sequence", "ode",     "implicit",
                                       "contours", "residuals", "heatmap",  "matrix"};
    static const CurveKind kinds[] = {
        CURVE_GRAPH,    CURVE_SIDEWAYS,  CURVE_POLAR,    CURVE_PARAMETRIC, CURVE_POINTS,
        CURVE_DATA,     CURVE_BEZIER,    CURVE_SEQUENCE, CURVE_ODE,        CURVE_IMPLICIT,
        CURVE_CONTOURS, CURVE_RESIDUALS, CURVE_HEATMAP,  CURVE_MATRIX};
    const Node *node = NULL;
    if (map->kind == NODE_SCALAR)
        return CURVE_GRAPH;
    if (node_get(map, "ode") && node_get(map, "r")) {
        diag_error(diag, node_get(map, "r")->key.place, "a curve cannot have both r and ode");
        diag_hint(diag, "for unknowns r and theta, write x: r*cos(theta), y: r*sin(theta)");
        return CURVE_ODE;
    }
    if (node_get(map, "ode")) /* x and y are then formulas of its unknowns */
        return kinds[2 + field_kind(diag, map, keys + 2, COUNT_OF(keys) - 2, "a curve", &node)];
    if (node_get(map, "data") && node_get(map, "r")) {
        diag_error(diag, node_get(map, "r")->key.place, "a curve cannot have both r and data");
        diag_hint(diag, "for measured angles and radii, write columns: [ANGLE, RADIUS] and polar: "
                        "degrees");
        return CURVE_DATA;
    }
    if (node_get(map, "data") && (node_get(map, "heatmap") || node_get(map, "contours")))
        return grid_kind(diag, map);
    if (node_get(map, "data")) { /* x and y are then formulas over its columns */
        field_kind(diag, map, keys + 2, COUNT_OF(keys) - 2, "a curve", &node);
        return node_get(map, "histogram") ? CURVE_HISTOGRAM : CURVE_DATA;
    }
    if (node_get(map, "sequence") && !node_get(map, "y")) /* x is then a formula of n too */
        return kinds[2 + field_kind(diag, map, keys + 2, COUNT_OF(keys) - 2, "a curve", &node)];
    if (!node_get(map, "x") || !node_get(map, "y"))
        return kinds[field_kind(diag, map, keys, COUNT_OF(keys), "a curve", &node)];
    field_kind(diag, map, keys + 1, COUNT_OF(keys) - 1, "a curve", &node);
    return CURVE_PARAMETRIC;
}

bool curve_read_entry(Diag *diag, const Node *map, Spec *spec) {
    for (const Node *node = map->first; node; node = node->next)
        if (!node_is_among(
                node, "label color opacity width dash marker marker_size marker_fill draw overlay"))
            return false;
    if (!node_get(map, "label"))
        return false;
    bool unlined = node_get(map, "marker") && !node_get(map, "dash") && !node_get(map, "width");
    ARRAY_PUSH(diag->pool, spec->entries,
               (EntrySpec){field_label(map, "label"), field_style(diag, map),
                           (Draw)field_word(map, "draw", unlined ? DRAW_MARKERS : DRAW_LINE),
                           spec->curves.count});
    return true;
}

CurveSpec curve_read_common(Diag *diag, const Node *map, CurveKind kind, FitSpec fit) {
    return (CurveSpec){.kind = kind,
                       .place = map->place,
                       .name = field_text(map, "name"),
                       .label = field_label(map, "label"),
                       .style = field_style(diag, map),
                       .family = field_family(diag, map),
                       .hidden = field_word(map, "hidden", 0),
                       .arrows = field_word(map, "arrow", 0),
                       .fit = curve_read_fit(diag->pool, node_get(map, "fit"), fit)};
}

static Draw usual_draw(const Node *map, CurveKind kind) {
    if (kind == CURVE_HISTOGRAM || node_get(map, "ecdf"))
        return node_get(map, "ecdf") ? DRAW_STEPS : DRAW_BARS;
    return kind == CURVE_SEQUENCE || kind == CURVE_RESIDUALS ? DRAW_MARKERS : DRAW_LINE;
}

static void read_plane(Diag *diag, const Node *map, CurveSpec *curve) {
    bool contours = curve->kind == CURVE_CONTOURS, matrix = curve->kind == CURVE_MATRIX;
    bool heat = curve->kind == CURVE_HEATMAP || curve->kind == CURVE_CELLS;
    curve->plane = (PlaneSpec){.formula = field_text(map, contours ? "contours"
                                                          : heat   ? "heatmap"
                                                                   : "implicit"),
                               .count = field_text(map, "levels"),
                               .level_labels = field_word(map, "level_labels", UNSET),
                               .filled = field_word(map, "filled", 0)};
    field_gather(diag->pool, node_get(map, "levels"), &curve->plane.levels);
    bool planar = curve->plane.formula.text || matrix;
    field_forbid_unless(diag, contours, map, "levels level_labels filled", "with contours");
    field_forbid_unless(diag, !planar, map, "group",
                        "without contours, heatmap and matrix; for several, use for and where");
    field_forbid_unless(diag, !matrix, map, "where", "with data");
    field_forbid_unless(
        diag, !planar, map, "domain breaks jumps asymptotes",
        "for a curve that has a parameter; an equation in x and y fills the window");
}

/* Comes after all other keys. */
static void read_coloring(Diag *diag, const Node *map, CurveSpec *curve) {
    CurveKind kind = curve->kind;
    bool listed = kind == CURVE_POINTS || kind == CURVE_DATA || kind == CURVE_SEQUENCE;
    bool cells = kind == CURVE_HEATMAP || kind == CURVE_CELLS || kind == CURVE_MATRIX;
    bool planar = cells || kind == CURVE_CONTOURS || kind == CURVE_IMPLICIT;
    curve->coloring = field_coloring(diag, map);
    curve->by[BY_COLOR] = field_text(map, "color_by");
    curve->by[BY_SIZE] = field_text(map, "size_by");
    bool shaded = curve->by[BY_COLOR].text;
    if (listed && curve->by[BY_SIZE].text && !node_get(map, "draw"))
        curve->draw = DRAW_MARKERS;
    bool marked = curve->style.marker == UNSET
                      ? curve->draw == DRAW_MARKERS || curve->draw == DRAW_STEMS
                      : curve->style.marker != MARKER_NONE;
    field_forbid_unless(diag, !planar && kind != CURVE_HISTOGRAM && curve->draw <= DRAW_STEMS, map,
                        "color_by", "for markers, bars, and curves that have a parameter");
    field_forbid_unless(diag, listed && marked, map, "size_by",
                        "for the markers of data, points or a sequence");
    field_forbid_unless(diag, !shaded && !cells, map, "color",
                        "without color_by, heatmap and matrix");
    field_forbid_unless(diag, !shaded || curve->style.dash == DASH_SOLID, map, "dash",
                        "without color_by");
    field_forbid_unless(diag, !shaded, map, "show", "without color_by");
    field_forbid_unless(diag, shaded || cells || kind == CURVE_CONTOURS, map, "colormap",
                        "with contours, heatmap, matrix or color_by");
    field_forbid_unless(diag, shaded || cells || curve->plane.filled || !curve->coloring.bar, map,
                        "colorbar",
                        "with contours and filled: true, or with heatmap, matrix or color_by");
}

CurveSpec curve_read(Diag *diag, const Node *map, FitSpec fit) {
    Pool *pool = diag->pool;
    const Node *poly = node_get(map, "poly");
    CurveSpec curve = curve_read_common(diag, map, curve_kind(diag, map), fit);
    curve.is_complex = node_get(map, "complex");
    const char *height = curve.kind == CURVE_SEQUENCE ? "sequence"
                         : curve.is_complex           ? "complex"
                                                      : "y";
    curve.x = field_text(map, "x");
    curve.y = map->kind == NODE_SCALAR ? field_snippet(map) : field_text(map, height);
    curve.r = field_text(map, "r");
    curve.draw = (Draw)field_word(map, "draw", (int)usual_draw(map, curve.kind));
    curve.poly = (PolySpec){poly ? poly->key.place : (Place){0},
                            field_text(poly, "degree"),
                            field_text(poly, "error"),
                            {0}};
    curve.jumps = (Jumps)field_word(map, "jumps", JUMPS_BREAK);
    curve.unwrap = field_text(map, "unwrap");
    curve.asymptotes = field_word(map, "asymptotes", 0);
    curve.show = (Show)field_word(map, "show", SHOW_NONE);
    curve.second = field_word(map, "axis", 0);
    curve.regress.residuals = field_text(map, "residuals");
    if (curve.kind == CURVE_SEQUENCE)
        field_require(diag, map, "domain", "a sequence");
    if (curve.kind == CURVE_ODE)
        equation_read(diag, map, &curve);
    else if (curve.kind == CURVE_GRAPH && curve.y.text)
        equation_refuse_graph(diag, curve.y);
    field_forbid_unless(diag, node_get(map, "ode"), map, "start", "with ode");
    field_pair(node_get(map, "domain"), curve.domain);
    field_gather(pool, node_get(map, curve.kind == CURVE_BEZIER ? "bezier" : "points"),
                 &curve.points);
    field_gather(pool, node_get(map, "breaks"), &curve.breaks);
    field_gather(pool, node_get(poly, "samples"), &curve.poly.samples);
    bool listed = curve.kind == CURVE_POINTS || curve.kind == CURVE_SEQUENCE ||
                  curve.kind == CURVE_RESIDUALS || curve.kind == CURVE_DATA ||
                  curve.kind == CURVE_HISTOGRAM;
    data_read(diag, map, listed, &curve);
    read_plane(diag, map, &curve);
    read_coloring(diag, map, &curve);
    field_forbid_unless(diag, listed, map, "draw", "with data, points or sequence");
    field_forbid_unless(diag, curve.kind == CURVE_BEZIER, map, "poly", "with bezier");
    field_forbid_unless(diag, !listed, map, "breaks", "for a function");
    bool graph = curve.kind == CURVE_GRAPH || curve.kind == CURVE_SIDEWAYS;
    field_forbid_unless(diag, graph || (listed && curve.kind != CURVE_HISTOGRAM), map, "unwrap",
                        "for a graph, data, points or a sequence");
    return curve;
}
