#include "spec/plane.h"

CurveKind plane_grid_kind(Diag *diag, const Node *map) {
    static const char *const keys[] = {"heatmap",  "contours", "points",    "bezier",
                                       "sequence", "implicit", "residuals", "matrix"};
    const Node *node = NULL;
    return field_kind(diag, map, keys, COUNT_OF(keys), "a curve", &node) ? CURVE_CONTOURS
                                                                         : CURVE_CELLS;
}

void plane_read(Diag *diag, const Node *map, CurveSpec *curve) {
    static const char *const for_contours[] = {"levels", "level_labels", "filled"};
    static const char *const for_parameters[] = {"domain", "breaks", "jumps", "asymptotes"};
    bool contours = curve->kind == CURVE_CONTOURS;
    const Node *levels = node_get(map, "levels");
    PlaneSpec *plane = &curve->plane;
    *plane = (PlaneSpec){
        .formula = field_text(map, contours ? "contours"
                                   : curve->kind == CURVE_HEATMAP || curve->kind == CURVE_CELLS
                                       ? "heatmap"
                                       : "implicit"),
        .count = field_text(map, "levels"),
        .level_labels = field_word(map, "level_labels", UNSET),
        .filled = field_word(map, "filled", 0)};
    if (levels && levels->kind == NODE_LIST)
        field_gather(diag->pool, levels, &plane->levels);
    for (size_t i = 0; i < COUNT_OF(for_contours); i++)
        field_forbid_unless(diag, contours, map, for_contours[i], "with contours");
    field_forbid_unless(diag, !plane->formula.text && curve->kind != CURVE_MATRIX, map, "group",
                        "without contours, heatmap and matrix; for several, use for and where");
    field_forbid_unless(diag, curve->kind != CURVE_MATRIX, map, "where", "with data");
    for (size_t i = 0; i < COUNT_OF(for_parameters); i++)
        field_forbid_unless(
            diag, !plane->formula.text && curve->kind != CURVE_MATRIX, map, for_parameters[i],
            "for a curve that has a parameter; an equation in x and y fills the window");
}
