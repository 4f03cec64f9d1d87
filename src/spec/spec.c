/* From the checked tree to the typed spec. What one key means for another is checked here. */
#include "spec/spec.h"

#include <string.h>

#include "base/text.h"
#include "spec/keys.h"

static Snippet snippet_of(const Node *node) {
    return node && node->kind == NODE_SCALAR ? (Snippet){node->text, node->place} : (Snippet){0};
}

static Snippet snippet_at(const Node *map, const char *key) {
    return snippet_of(node_get(map, key));
}

static int word_at(const Node *map, const char *key, int otherwise) {
    const Node *node = node_get(map, key);
    return node && node->word != NO_WORD ? node->word : otherwise;
}

static const Node *first_at(const Node *map, const char *key) {
    const Node *list = node_get(map, key);
    return list ? list->first : NULL;
}

/* One scalar, or the two of a list. A keyword stands for no value. */
static void pair_of(const Node *node, Snippet pair[2]) {
    const Node *item = node && node->kind == NODE_LIST ? node->first : node;
    for (int i = 0; i < 2 && item; i++, item = item == node ? NULL : item->next)
        pair[i] = item->word == NO_WORD ? snippet_of(item) : (Snippet){0};
}

/* The scalars of a list, or of a list of lists. */
static void gather(Pool *pool, const Node *list, Snippets *snippets) {
    for (const Node *item = list ? list->first : NULL; item; item = item->next) {
        if (item->kind == NODE_SCALAR)
            ARRAY_PUSH(pool, *snippets, snippet_of(item));
        gather(pool, item, snippets);
    }
}

static Label label_at(const Node *map, const char *key) {
    const Node *node = node_get(map, key), *verbatim = node_get(node, "text");
    Snippet text = snippet_of(verbatim ? verbatim : node);
    return (Label){text.text, text.place, verbatim != NULL};
}

Length length_parse(Pool *pool, Snippet text, double unit) {
    static const struct {
        const char *name;
        double size;
    } units[] = {
        {"cm", BP_PER_CM}, {"mm", BP_PER_CM / 10}, {"in", 72}, {"pt", BP_PER_PT}, {"bp", 1}};
    if (!text.text)
        return (Length){text, unit};
    char *amount = text_trim(pool, text.text, strlen(text.text));
    size_t length = strlen(amount);
    for (size_t i = 0; i < COUNT_OF(units) && length > 2; i++)
        if (text_ends(amount, units[i].name) && !char_is_letter(amount[length - 3]) &&
            amount[length - 3] != '_') {
            amount[length - (amount[length - 3] == '*' ? 3 : 2)] = '\0';
            return (Length){{amount, text.place}, units[i].size};
        }
    return (Length){text, unit};
}

static StyleSpec read_style(Diag *diag, const Node *map) {
    StyleSpec style = {.width = length_parse(diag->pool, snippet_at(map, "width"), BP_PER_PT),
                       .dash = word_at(map, "dash", UNSET),
                       .marker = word_at(map, "marker", UNSET)};
    Snippet color = snippet_at(map, "color");
    style.has_color = color.text && color_parse(diag, color, &style.color);
    return style;
}

static FitSpec read_fit(Pool *pool, const Node *map, FitSpec fit) {
    if (node_get(map, "tolerance"))
        fit.tolerance = length_parse(pool, snippet_at(map, "tolerance"), BP_PER_PT);
    if (node_get(map, "max_segments"))
        fit.max_segments = snippet_at(map, "max_segments");
    fit.free_joins = word_at(map, "joins", fit.free_joins);
    fit.method = (Method)word_at(map, "method", (int)fit.method);
    return fit;
}

static void require(Diag *diag, const Node *map, const char *key, const char *owner) {
    if (!node_get(map, key))
        diag_error(diag, map->place, "%s needs the key %s", owner, key);
}

static void forbid_unless(Diag *diag, bool allowed, const Node *map, const char *key,
                          const char *where) {
    const Node *node = node_get(map, key);
    if (node && !allowed)
        diag_error(diag, node->key.place, "%s has a meaning only %s", key, where);
}

static AxisSpec read_axis(Diag *diag, const Node *map, Place otherwise) {
    const Node *ticks = node_get(map, "ticks"), *format = node_get(map, "format");
    AxisSpec axis = {
        .place = map ? map->key.place : otherwise,
        .label = label_at(map, "label"),
        .tight = word_at(map, "range", 0),
        .log = word_at(map, "scale", 0),
        .decimal_comma = word_at(map, "decimal_comma", word_at(format, "decimal_comma", 0)),
        .minor_ticks = word_at(map, "minor_ticks", UNSET),
        .tick_kind = (TickKind)word_at(map, "ticks", TICKS_AUTO),
        .step = snippet_at(ticks, "step"),
        .decimals = snippet_at(format, "decimals"),
        .format = (NumberFormat)word_at(map, "format", FORMAT_AUTO),
    };
    pair_of(node_get(map, "range"), axis.range);
    if (ticks && ticks->kind == NODE_MAP) {
        require(diag, ticks, "step", "ticks");
        axis.tick_kind = TICKS_STEP;
    } else if (ticks && ticks->kind == NODE_LIST) {
        axis.tick_kind = TICKS_LIST;
        for (const Node *tick = ticks->first; tick; tick = tick->next) {
            if (tick->kind == NODE_MAP)
                require(diag, tick, "at", "a tick");
            Snippet at = tick->kind == NODE_MAP ? snippet_at(tick, "at") : snippet_of(tick);
            ARRAY_PUSH(diag->pool, axis.ticks, (TickSpec){at, label_at(tick, "label")});
        }
    }
    return axis;
}

/* Which one of `keys` the map has. `node` receives its value. */
static int kind_of(Diag *diag, const Node *map, const char *const *keys, int count,
                   const char *owner, const Node **node) {
    int kind = 0;
    Buffer all = {.pool = diag->pool};
    *node = NULL;
    for (int i = 0; i < count; i++) {
        const Node *found = node_get(map, keys[i]);
        buffer_printf(&all, "%s%s", !i ? "" : i + 1 < count ? ", " : " or ", keys[i]);
        if (found && *node) {
            diag_error(diag, found->key.place, "%s cannot have both %s and %s", owner, keys[kind],
                       keys[i]);
            diag_hint(diag, "start the next one with \"- \"");
        } else if (found) {
            *node = found;
            kind = i;
        }
    }
    if (!*node)
        diag_error(diag, map->place, "%s needs one of the keys %s", owner, buffer_text(&all));
    return kind;
}

static CurveKind curve_kind(Diag *diag, const Node *map) {
    static const char *const keys[] = {"y", "x", "r", "points", "data", "bezier"};
    static const CurveKind kinds[] = {CURVE_GRAPH,  CURVE_SIDEWAYS, CURVE_POLAR,
                                      CURVE_POINTS, CURVE_DATA,     CURVE_BEZIER};
    const Node *node = NULL;
    if (map->kind == NODE_SCALAR)
        return CURVE_GRAPH;
    if (!node_get(map, "x") || !node_get(map, "y"))
        return kinds[kind_of(diag, map, keys, COUNT_OF(keys), "a curve", &node)];
    kind_of(diag, map, keys + 1, COUNT_OF(keys) - 1, "a curve", &node);
    return CURVE_PARAMETRIC;
}

static void read_family(Diag *diag, const Node *map, CurveSpec *curve) {
    for (const Node *node = first_at(map, "for"); node; node = node->next) {
        FamilySpec variable = {node->key,
                               {0},
                               snippet_at(node, "from"),
                               snippet_at(node, "to"),
                               snippet_at(node, "step")};
        if (node->kind == NODE_MAP) {
            require(diag, node, "from", "a run of values");
            require(diag, node, "to", "a run of values");
        } else {
            gather(diag->pool, node, &variable.values);
        }
        ARRAY_PUSH(diag->pool, curve->family, variable);
    }
}

static CurveSpec read_curve(Diag *diag, const Node *map, FitSpec fit) {
    Pool *pool = diag->pool;
    const Node *poly = node_get(map, "poly");
    CurveSpec curve = {
        .kind = curve_kind(diag, map),
        .place = map->place,
        .x = snippet_at(map, "x"),
        .y = map->kind == NODE_SCALAR ? snippet_of(map) : snippet_at(map, "y"),
        .r = snippet_at(map, "r"),
        .name = snippet_at(map, "name"),
        .data = snippet_at(map, "data"),
        .decimal_comma = word_at(map, "decimal_comma", UNSET),
        .draw = (Draw)word_at(map, "draw", DRAW_LINE),
        .poly = {poly ? poly->key.place : (Place){0},
                 snippet_at(poly, "degree"),
                 snippet_at(poly, "error"),
                 {0}},
        .label = label_at(map, "label"),
        .style = read_style(diag, map),
        .arrows = word_at(map, "arrow", 0),
        .jumps = (Jumps)word_at(map, "jumps", JUMPS_BREAK),
        .asymptotes = word_at(map, "asymptotes", 0),
        .show = (Show)word_at(map, "show", SHOW_NONE),
        .fit = read_fit(pool, node_get(map, "fit"), fit),
    };
    pair_of(node_get(map, "domain"), curve.domain);
    pair_of(node_get(map, "columns"), curve.columns);
    gather(pool, node_get(map, curve.kind == CURVE_BEZIER ? "bezier" : "points"), &curve.points);
    gather(pool, node_get(map, "breaks"), &curve.breaks);
    gather(pool, node_get(poly, "samples"), &curve.poly.samples);
    read_family(diag, map, &curve);
    bool listed = curve.kind == CURVE_POINTS || curve.kind == CURVE_DATA;
    forbid_unless(diag, curve.kind == CURVE_DATA, map, "columns", "with data");
    forbid_unless(diag, curve.kind == CURVE_DATA, map, "decimal_comma", "with data, or in an axis");
    forbid_unless(diag, listed, map, "draw", "with data or points");
    forbid_unless(diag, curve.kind == CURVE_BEZIER, map, "poly", "with bezier");
    forbid_unless(diag, !listed, map, "breaks", "for a function");
    return curve;
}

static FillSpec read_fill(Diag *diag, const Node *map) {
    static const char *const keys[] = {"under", "between", "inside"};
    const Node *node = NULL;
    FillSpec fill = {.kind = (FillKind)kind_of(diag, map, keys, COUNT_OF(keys), "a fill", &node),
                     .place = map->place,
                     .opacity = snippet_at(map, "opacity"),
                     .style = read_style(diag, map),
                     .label = label_at(map, "label")};
    pair_of(node, fill.curves);
    pair_of(node_get(map, "domain"), fill.domain);
    return fill;
}

static MarkSpec read_mark(Diag *diag, const Node *map) {
    static const char *const keys[] = {"point",   "text",  "vline",   "hline",
                                       "tangent", "roots", "extrema", "intersections"};
    const Node *node = NULL, *at = node_get(map, "at");
    MarkSpec mark = {.kind = (MarkKind)kind_of(diag, map, keys, COUNT_OF(keys), "a mark", &node),
                     .place = map->place,
                     .side = word_at(map, "anchor", UNSET),
                     .style = read_style(diag, map)};
    bool text = mark.kind == MARK_TEXT, placed = text || mark.kind == MARK_TANGENT;
    mark.label = label_at(map, text ? "text" : "label");
    pair_of(placed ? at : mark.kind < MARK_TANGENT ? node : NULL, mark.at);
    pair_of(mark.kind >= MARK_TANGENT ? node : NULL, mark.curves);
    forbid_unless(diag, placed, map, "at", "with text or tangent");
    forbid_unless(diag, !text, map, "label", "beside a point or a line, not a text");
    if (placed && (!at || (at->kind == NODE_LIST) != text))
        diag_error(diag, at ? at->place : map->place, "%s",
                   text ? "a text needs at: [x, y]" : "a tangent needs at: and one number");
    return mark;
}

bool spec_read(Diag *diag, const Source *source, Spec *spec) {
    Pool *pool = diag->pool;
    size_t errors = diag->errors;
    Node *root = node_parse(diag, source);
    if (!root || !keys_check(diag, root))
        return false;
    Snippet size[2] = {{0}, {0}};
    pair_of(node_get(root, "size"), size);
    *spec = (Spec){
        .place = root->place,
        .size = {length_parse(pool, size[0], BP_PER_CM), length_parse(pool, size[1], BP_PER_CM)},
        .font_size = length_parse(pool, snippet_at(root, "font_size"), BP_PER_PT),
        .title = label_at(root, "title"),
        .axes = (Axes)word_at(root, "axes", AXES_CORNER),
        .aspect = (Aspect)word_at(root, "aspect", ASPECT_AUTO),
        .grid = (Grid)word_at(root, "grid", GRID_NONE),
        .legend = word_at(root, "legend", LEGEND_AUTO),
        .lua = snippet_at(root, "lua"),
        .preamble = snippet_at(root, "preamble"),
    };
    for (int axis = 0; axis < 2; axis++)
        spec->axis[axis] = read_axis(diag, node_get(root, axis ? "yaxis" : "xaxis"), root->place);
    gather(pool, node_get(root, "include"), &spec->includes);
    gather(pool, node_get(root, "template"), &spec->templates);
    for (const Node *node = first_at(root, "define"); node; node = node->next)
        ARRAY_PUSH(pool, spec->definitions, (Definition){node->key, snippet_of(node)});
    const char *const lists[] = {"curves", "fills", "marks"};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        const Node *list = node_get(root, lists[i]);
        if (list && list->count > MOST_CURVES)
            return diag_error(diag, list->key.place, "there are more than the limit of %d %s",
                              MOST_CURVES, lists[i]);
    }
    FitSpec fit = read_fit(pool, node_get(root, "fit"), (FitSpec){0});
    for (const Node *node = first_at(root, "curves"); node && diag->errors == errors;
         node = node->next)
        ARRAY_PUSH(pool, spec->curves, read_curve(diag, node, fit));
    for (const Node *node = first_at(root, "fills"); node && diag->errors == errors;
         node = node->next)
        ARRAY_PUSH(pool, spec->fills, read_fill(diag, node));
    for (const Node *node = first_at(root, "marks"); node && diag->errors == errors;
         node = node->next)
        ARRAY_PUSH(pool, spec->marks, read_mark(diag, node));
    if (!first_at(root, "curves")) {
        diag_error(diag, root->place, "the spec has no curves");
        diag_hint(diag, "add one, such as curves: [sin(x)]");
    }
    return diag->errors == errors;
}
