#include "spec/data.h"

#include <string.h>

#include "base/text.h"

static const char *const SPREAD_KEYS[SPREAD_COUNT] = {"xerror", "error", "band"};

static void read_table(Diag *diag, const Node *map, CurveSpec *curve) {
    const Node *column = field_first(map, "columns");
    curve->data = field_text(map, curve->kind == CURVE_MATRIX ? "matrix" : "data");
    curve->decimal_comma = field_word(map, "decimal_comma", UNSET);
    curve->skip = field_text(map, "skip");
    curve->day_first = field_word(map, "day_first", UNSET);
    curve->blocks = (Blocks)field_word(map, "blocks", BLOCKS_AUTO);
    field_pair(node_get(map, "columns"), curve->columns);
    for (int i = 0; i < 2 && column; i++, column = column->next)
        curve->quoted[i] = !column->plain;
    curve->table = (TableSpec){field_text(map, "encoding"),
                               field_text(map, "delimiter"),
                               field_text(map, "header"),
                               field_text(map, "date_format"),
                               field_word(map, "header", UNSET) == 0,
                               field_word(map, "transpose", 0)};
    bool rows = curve->kind == CURVE_DATA && !node_get(map, "ecdf");
    bool grid = curve->data.text && (curve->kind == CURVE_CELLS || curve->kind == CURVE_CONTOURS);
    field_forbid_unless(diag, (rows || grid) && !curve->x.text && !curve->y.text, map, "columns",
                        curve->data.text ? "without x, y, histogram and ecdf" : "with data");
    field_forbid_unless(diag, curve->data.text, map, "decimal_comma", "with data, or in an axis");
    field_forbid_unless(
        diag, curve->data.text, map,
        "day_first skip encoding delimiter header date_format transpose where group", "with data");
    field_forbid_unless(diag, rows, map, "blocks", "with data, and without histogram and ecdf");
}

static void read_histogram(Diag *diag, const Node *map, CurveSpec *curve) {
    bool histogram = curve->kind == CURVE_HISTOGRAM;
    curve->histogram = field_text(map, "histogram");
    curve->density = field_word(map, "density", 0);
    if (field_text(map, "bins").text)
        ARRAY_PUSH(diag->pool, curve->bins, field_text(map, "bins"));
    field_gather(diag->pool, node_get(map, "bins"), &curve->bins);
    field_forbid_unless(diag, histogram, map, "histogram", "with data");
    field_forbid_unless(diag, histogram, map, "bins density", "with histogram");
    curve->horizontal = field_word(map, "horizontal", 0);
    field_forbid_unless(diag, histogram, map, "horizontal",
                        "with histogram; other bars lie on their side if y holds names");
    field_forbid_unless(diag, !histogram, map, "x y", "without histogram");
}

static void read_regression(Diag *diag, const Node *map, CurveSpec *curve) {
    const Node *regress = node_get(map, "regress");
    if (!regress)
        return;
    field_forbid_unless(diag, curve->kind == CURVE_GRAPH, map, "regress",
                        "for a graph y: of x, in a curve of its own");
    field_require(diag, regress, "to", "regress");
    curve->regress.to = field_text(regress, "to");
    curve->regress.log = field_word(regress, "scale", UNSET);
    curve->regress.errors = (RegressErrors)field_word(regress, "errors", ERRORS_AUTO);
    const Node *band = node_get(map, "band");
    curve->regress.band = band != NULL;
    if (band && (band->kind != NODE_SCALAR || strcmp(band->text, "ci95") != 0))
        diag_error(diag, band->place, "the band of a fitted curve is ci95");
    for (const Node *start = field_first(regress, "start"); start; start = start->next)
        ARRAY_PUSH(diag->pool, curve->regress.start,
                   (Definition){start->key, field_snippet(start)});
    if (!curve->regress.start.count)
        diag_error(diag, regress->key.place,
                   "regress needs its parameters, as in start: {a: 1, b: 0}");
}

static Dispersion dispersion_of(const Node *map, Spread spread) {
    static const char *const words[] = {"sd", "sem", "ci95", "quartiles", "range"};
    const char *text = field_text(map, SPREAD_KEYS[spread]).text;
    for (size_t i = 0; i < COUNT_OF(words) && text; i++)
        if (text_alike(text, words[i]))
            return (Dispersion)(i + 1);
    return DISPERSION_NONE;
}

static void read_statistics(Diag *diag, const Node *map, CurveSpec *curve) {
    const Node *values = node_get(map, "values");
    bool rows = curve->kind == CURVE_DATA, ecdf = node_get(map, "ecdf");
    bool boxes = curve->draw == DRAW_BOXES || curve->draw == DRAW_VIOLINS;
    bool grid = curve->data.text && (curve->kind == CURVE_CELLS || curve->kind == CURVE_CONTOURS);
    int format = field_word(map, "values", 1);
    curve->where = field_text(map, "where");
    field_gather(diag->pool, node_get(map, "group"), &curve->group);
    curve->summary = (Summary)field_word(map, "summary", SUMMARY_NONE);
    for (Spread spread = SPREAD_Y; spread < SPREAD_COUNT && curve->summary; spread++)
        curve->dispersions[spread] = dispersion_of(map, spread);
    curve->ecdf = field_text(map, "ecdf");
    curve->values =
        (ValuesSpec){values && format, (NumberFormat)(format ? format - 1 : 0),
                     field_text(values, "decimals"), field_word(values, "decimal_comma", 0)};
    field_forbid_unless(diag, rows, map, "ecdf", "with data, and without histogram");
    field_forbid_unless(diag, (rows || grid) && !ecdf && !boxes, map, "summary",
                        "with data, and without histogram, ecdf, boxes and violins");
    field_forbid_unless(diag,
                        curve->draw == DRAW_BARS || curve->kind == CURVE_CELLS ||
                            curve->kind == CURVE_MATRIX || !curve->values.shown,
                        map, "values", "with bars, a matrix, or data and heatmap");
    if (boxes && (!rows || ecdf))
        diag_error(diag, node_get(map, "draw")->place,
                   "boxes and violins need the rows of a table, without histogram and ecdf");
    field_forbid_unless(diag, !ecdf, map, "x y", "without ecdf");
    field_forbid_unless(diag, !ecdf && !boxes, map, "xerror error band",
                        "without ecdf, boxes and violins");
}

void data_read(Diag *diag, const Node *map, bool listed, CurveSpec *curve) {
    read_table(diag, map, curve);
    read_histogram(diag, map, curve);
    read_statistics(diag, map, curve);
    read_regression(diag, map, curve);
    for (int i = 0; i < SPREAD_COUNT; i++)
        field_pair(node_get(map, SPREAD_KEYS[i]), curve->spreads[i]);
    field_forbid_unless(diag, listed, map, "xerror error", "with data or points");
    field_forbid_unless(diag, listed || curve->regress.band, map, "band",
                        "with data, points or regress");
    curve->polar = field_word(map, "polar", UNSET);
    field_forbid_unless(diag, curve->kind == CURVE_DATA || curve->kind == CURVE_POINTS, map,
                        "polar", "with data or points");
    curve->stack = field_word(map, "stack", 0);
    field_forbid_unless(diag, curve->draw == DRAW_BARS || !curve->stack, map, "stack",
                        "with draw: bars");
}
