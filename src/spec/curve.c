#include "spec/curve.h"

#include <string.h>

#include "base/text.h"
#include "spec/coloring.h"
#include "spec/data.h"
#include "spec/equation.h"
#include "spec/plane.h"

FitSpec curve_read_fit(Pool *pool, const Node *map, FitSpec fit) {
    if (node_get(map, "tolerance"))
        fit.tolerance = length_parse(pool, field_text(map, "tolerance"), BP_PER_PT);
    if (node_get(map, "max_segments"))
        fit.max_segments = field_text(map, "max_segments");
    fit.free_joins = field_word(map, "joins", fit.free_joins);
    fit.method = (Method)field_word(map, "method", (int)fit.method);
    return fit;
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
        return plane_grid_kind(diag, map);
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
        if (!text_among(
                node->key.text, strlen(node->key.text),
                "label color opacity width dash marker marker_size marker_fill draw overlay"))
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

CurveSpec curve_read(Diag *diag, const Node *map, FitSpec fit) {
    Pool *pool = diag->pool;
    const Node *poly = node_get(map, "poly");
    CurveSpec curve = {
        .kind = curve_kind(diag, map),
        .place = map->place,
        .x = field_text(map, "x"),
        .y = map->kind == NODE_SCALAR ? field_snippet(map) : field_text(map, "y"),
        .r = field_text(map, "r"),
        .name = field_text(map, "name"),
        .draw = (Draw)field_word(map, "draw", DRAW_LINE),
        .poly = {poly ? poly->key.place : (Place){0},
                 field_text(poly, "degree"),
                 field_text(poly, "error"),
                 {0}},
        .label = field_label(map, "label"),
        .style = field_style(diag, map),
        .arrows = field_word(map, "arrow", 0),
        .jumps = (Jumps)field_word(map, "jumps", JUMPS_BREAK),
        .unwrap = field_text(map, "unwrap"),
        .asymptotes = field_word(map, "asymptotes", 0),
        .show = (Show)field_word(map, "show", SHOW_NONE),
        .second = field_word(map, "axis", 0),
        .fit = curve_read_fit(pool, node_get(map, "fit"), fit),
        .hidden = field_word(map, "hidden", 0),
    };
    curve.is_complex = node_get(map, "complex");
    if (curve.is_complex)
        curve.y = field_text(map, "complex");
    if (curve.kind == CURVE_SEQUENCE) {
        curve.y = field_text(map, "sequence");
        curve.draw = (Draw)field_word(map, "draw", DRAW_MARKERS);
        field_require(diag, map, "domain", "a sequence");
    }
    if (curve.kind == CURVE_RESIDUALS) {
        curve.regress.residuals = field_text(map, "residuals");
        curve.draw = (Draw)field_word(map, "draw", DRAW_MARKERS);
    }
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
    curve.family = field_family(diag, map);
    bool listed = curve.kind == CURVE_POINTS || curve.kind == CURVE_SEQUENCE ||
                  curve.kind == CURVE_RESIDUALS || curve.kind == CURVE_DATA ||
                  curve.kind == CURVE_HISTOGRAM;
    data_read(diag, map, listed, &curve);
    plane_read(diag, map, &curve);
    coloring_read_curve(diag, map, &curve);
    field_forbid_unless(diag, listed, map, "draw", "with data, points or sequence");
    field_forbid_unless(diag, curve.kind == CURVE_BEZIER, map, "poly", "with bezier");
    field_forbid_unless(diag, !listed, map, "breaks", "for a function");
    bool graph = curve.kind == CURVE_GRAPH || curve.kind == CURVE_SIDEWAYS;
    field_forbid_unless(diag, graph || (listed && curve.kind != CURVE_HISTOGRAM), map, "unwrap",
                        "for a graph, data, points or a sequence");
    return curve;
}
