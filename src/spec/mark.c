#include "spec/mark.h"

#include "base/text.h"

/* For keys that only some kinds take: those that `where` names. */
static void restrict_keys(Diag *diag, const Node *map, const Node *kind, const char *keys,
                          const char *where) {
    field_forbid_unless(diag, text_mentions(where, kind->key.text), map, keys, where);
}

FillSpec fill_read(Diag *diag, const Node *map) {
    static const char *const keys[] = {"under",     "between", "inside", "riemann", "polygon",
                                       "rectangle", "xspan",   "yspan",  "where"};
    const Node *node = NULL;
    FillSpec fill = {.kind = (FillKind)field_kind(diag, map, keys, COUNT_OF(keys), "a fill", &node),
                     .place = map->place,
                     .second = field_word(map, "axis", UNSET),
                     .count = field_text(map, "n"),
                     .rule = (Rule)field_word(map, "rule", RULE_LEFT),
                     .pattern = (Pattern)field_word(map, "pattern", PATTERN_NONE),
                     .family = field_family(diag, map),
                     .style = field_style(diag, map),
                     .label = field_label(map, "label")};
    if (!node)
        return fill;
    bool stroked = fill.style.width.amount.text || fill.style.dash != UNSET;
    fill.outline = field_word(map, "outline", fill.kind == FILL_RIEMANN || stroked);
    fill.takes_formulas = fill.kind != FILL_INSIDE;
    if (fill.kind <= FILL_RIEMANN)
        field_pair(node, fill.curves);
    else if (fill.kind == FILL_WHERE)
        fill.condition = field_snippet(node);
    else
        field_gather(diag->pool, node, &fill.numbers);
    field_pair(node_get(map, "domain"), fill.domain);
    restrict_keys(diag, map, node, "domain", "with under, between, inside or riemann");
    restrict_keys(diag, map, node, "n rule", "with riemann");
    return fill;
}

/* TikZ's words follow ours. */
static int side_of(const Node *map, const char *key) {
    static const Side others[] = {SIDE_TOP_RIGHT,   SIDE_TOP,    SIDE_TOP_LEFT,
                                  SIDE_BOTTOM_LEFT, SIDE_BOTTOM, SIDE_BOTTOM_RIGHT};
    int word = field_word(map, key, UNSET);
    return word <= SIDE_BOTTOM_RIGHT ? word : (int)others[word - SIDE_BOTTOM_RIGHT - 1];
}

/* `at` as one number or two. There a word such as `left` is the user's own constant. */
static void read_at(Diag *diag, const Node *map, bool pair, const char *need, MarkSpec *mark) {
    const Node *at = node_get(map, "at");
    if (!at || (at->kind == NODE_LIST) != pair)
        diag_error(diag, at ? at->place : map->place, "%s", need);
    else if (pair)
        field_pair(at, mark->at);
    else
        mark->at[0] = field_snippet(at);
}

static void read_text(Diag *diag, const Node *map, MarkSpec *mark) {
    const Node *to = node_get(map, "to");
    mark->label = field_label(map, "text");
    mark->curves[0] = field_text(map, "along");
    field_pair(to, mark->target);
    field_forbid_unless(diag, false, map, "label", "beside a point or a line, not a text");
    if (to && to->kind != NODE_LIST)
        diag_error(diag, to->place, "a text points at to: [x, y]");
    if (mark->curves[0].text) {
        read_at(diag, map, false, "a text along a curve needs at: and one number", mark);
        return;
    }
    mark->corner = side_of(map, "at");
    field_forbid_unless(diag, mark->corner == UNSET, map, "anchor",
                        "beside a point, not at a side of the plot area");
    if (mark->corner == UNSET && (!to || node_get(map, "at")))
        read_at(diag, map, true,
                "a text needs at: [x, y], a side such as at: top-left, or to: [x, y]", mark);
}

/* One label names the foot of a single line; with two lines, it names the point. */
static void read_drop(Diag *diag, const Node *map, const Node *node, MarkSpec *mark) {
    const Node *to = node_get(map, "to"), *label = node_get(map, "label");
    int way = field_word(map, "to", 2);
    if (to && to->kind == NODE_LIST)
        diag_error(diag, to->place, "a drop goes to: x or to: y");
    field_pair(node, node->kind == NODE_LIST ? mark->at : mark->curves);
    if (node->kind == NODE_LIST)
        field_forbid_unless(diag, false, map, "at", "for a drop from a curve");
    else
        read_at(diag, map, false, "a drop from a curve needs at: and one number", mark);
    for (int axis = 0; axis < 2; axis++) {
        mark->drops[axis] = way != 1 - axis;
        if (label && label->kind == NODE_LIST)
            mark->feet[axis] = field_label_of(axis ? label->last : label->first);
    }
    if (way < 2 && label && label->kind == NODE_LIST)
        diag_error(diag, label->place, "a drop to one axis has one foot, and one label");
    else if (way < 2) {
        mark->feet[way] = mark->label;
        mark->label = (Label){0};
    }
}

static void read_own_keys(Diag *diag, const Node *map, const Node *node, MarkSpec *mark) {
    const char *kind = node->key.text;
    switch (mark->kind) {
    case MARK_TEXT:
        read_text(diag, map, mark);
        break;
    case MARK_DROP:
        read_drop(diag, map, node, mark);
        break;
    case MARK_POINT:
    case MARK_VLINE:
    case MARK_HLINE:
        field_pair(node, mark->at);
        break;
    case MARK_SEGMENT:
    case MARK_BRACE:
    case MARK_ANGLE:
        field_gather(diag->pool, node, &mark->points);
        break;
    case MARK_SECANT:
        field_pair(node, mark->curves);
        read_at(diag, map, true, "a secant needs at: [a, b]", mark);
        break;
    case MARK_TANGENT:
    case MARK_NORMAL:
        field_pair(node, mark->curves);
        read_at(diag, map, node_get(map, "at") && node_get(map, "at")->kind == NODE_LIST,
                text_format(diag->pool, "a %s needs at: and one number", kind), mark);
        break;
    default:
        field_pair(node, mark->curves);
    }
}

MarkSpec mark_read_common(Diag *diag, const Node *map, MarkKind kind) {
    return (MarkSpec){.kind = kind,
                      .place = map->place,
                      .second = field_word(map, "axis", UNSET),
                      .label = field_label(map, "label"),
                      .side = side_of(map, "anchor"),
                      .corner = UNSET,
                      .rotate = field_text(map, "rotate"),
                      .name = field_text(map, "name"),
                      .bend = field_text(map, "bend"),
                      .boxed = field_word(map, "box", 0),
                      .reflex = field_word(map, "reflex", 0),
                      .radius = field_length(diag->pool, map, "radius"),
                      .arrows = field_word(map, "arrow", 0),
                      .family = field_family(diag, map),
                      .style = field_style(diag, map)};
}

MarkSpec mark_read(Diag *diag, const Node *map) {
    static const char *const keys[] = {"point", "text",    "vline",         "hline",   "tangent",
                                       "roots", "extrema", "intersections", "segment", "drop",
                                       "brace", "angle",   "secant",        "normal"};
    const Node *node = NULL, *label = node_get(map, "label");
    MarkSpec mark = mark_read_common(
        diag, map, (MarkKind)field_kind(diag, map, keys, COUNT_OF(keys), "a mark", &node));
    if (!node)
        return mark;
    field_pair(node_get(map, "domain"), mark.domain);
    restrict_keys(diag, map, node, "at", "with text, tangent, normal, secant or drop");
    restrict_keys(diag, map, node, "to", "with text or drop");
    restrict_keys(diag, map, node, "along", "with text");
    restrict_keys(diag, map, node, "domain", "with vline, hline, tangent, normal or secant");
    restrict_keys(diag, map, node, "arrow",
                  "with segment, angle, vline, hline, tangent, normal or secant");
    restrict_keys(diag, map, node, "radius reflex", "with angle");
    read_own_keys(diag, map, node, &mark);
    field_forbid_unless(diag, mark.kind == MARK_SEGMENT || mark.target[0].text, map, "bend",
                        "with segment, or with text and to");
    mark.feet[0].font_size = mark.feet[1].font_size = field_label(map, "label").font_size;
    if (label && label->kind == NODE_LIST && mark.kind != MARK_DROP) {
        diag_error(diag, label->place, "only a drop takes two labels");
        diag_hint(diag, "put a label in single quotes if it starts with [");
    }
    return mark;
}
