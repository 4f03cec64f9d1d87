#include "spec/coloring.h"

static ColormapSpec read_colormap(Diag *diag, const Node *map) {
    return (ColormapSpec){field_word(map, "colormap", UNSET),
                          color_parse_list(diag, node_get(map, "colormap"))};
}

ColoringSpec coloring_read_axis(Diag *diag, const Node *map) {
    return (ColoringSpec){.map = read_colormap(diag, map), .bar = field_word(map, "bar", 1)};
}

void coloring_read_curve(Diag *diag, const Node *map, CurveSpec *curve) {
    CurveKind kind = curve->kind;
    bool listed = kind == CURVE_POINTS || kind == CURVE_DATA || kind == CURVE_SEQUENCE;
    bool cells = kind == CURVE_HEATMAP || kind == CURVE_CELLS || kind == CURVE_MATRIX;
    bool planar = cells || kind == CURVE_CONTOURS || kind == CURVE_IMPLICIT;
    int bar = field_word(map, "colorbar", UNSET);
    curve->coloring = (ColoringSpec){read_colormap(diag, map), bar != 0,
                                     bar == UNSET ? field_label(map, "colorbar") : (Label){0}};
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
    field_forbid_unless(diag, shaded || cells || curve->plane.filled || bar == 0, map, "colorbar",
                        "with contours and filled: true, or with heatmap, matrix or color_by");
}
