#include "spec/fields.h"

#include <string.h>

#include "base/text.h"

Snippet field_snippet(const Node *node) {
    return node && node->kind == NODE_SCALAR ? (Snippet){node->text, node->place} : (Snippet){0};
}

Snippet field_text(const Node *map, const char *key) {
    return field_snippet(node_get(map, key));
}

int field_word(const Node *map, const char *key, int otherwise) {
    const Node *node = node_get(map, key);
    return node && node->word != NO_WORD ? node->word : otherwise;
}

const Node *field_first(const Node *map, const char *key) {
    const Node *list = node_get(map, key);
    return list ? list->first : NULL;
}

void field_pair(const Node *node, Snippet pair[2]) {
    const Node *item = node && node->kind == NODE_LIST ? node->first : node;
    for (int i = 0; i < 2 && item; i++, item = item == node ? NULL : item->next)
        pair[i] = item->word == NO_WORD ? field_snippet(item) : (Snippet){0};
}

void field_gather(Pool *pool, const Node *list, Snippets *snippets) {
    for (const Node *item = list ? list->first : NULL; item; item = item->next) {
        if (item->kind == NODE_SCALAR)
            ARRAY_PUSH(pool, *snippets, field_snippet(item));
        field_gather(pool, item, snippets);
    }
}

Label field_label_of(const Node *node) {
    const Node *verbatim = node_get(node, "text");
    Snippet text = field_snippet(verbatim ? verbatim : node);
    return (Label){.text = text.text, .place = text.place, .verbatim = verbatim != NULL};
}

Label field_label(const Node *map, const char *key) {
    Label label = field_label_of(node_get(map, key));
    label.font_size = field_word(map, "font_size", -1) + 1;
    return label;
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

Length field_length(Pool *pool, const Node *map, const char *key) {
    return length_parse(pool, field_text(map, key), BP_PER_PT);
}

StyleSpec field_style(Diag *diag, const Node *map) {
    static const double named_widths[] = {0, 0.1, 0.2, 0.4, 0.6, 0.8, 1.2, 1.6};
    StyleSpec style = {.width = field_length(diag->pool, map, "width"),
                       .dash = field_word(map, "dash", UNSET),
                       .marker = field_word(map, "marker", UNSET),
                       .named_width = named_widths[field_word(map, "width", -1) + 1] * BP_PER_PT,
                       .no_color = field_word(map, "color", UNSET) != UNSET,
                       .marker_size = field_length(diag->pool, map, "marker_size"),
                       .overlay = field_text(map, "overlay"),
                       .opacity = field_text(map, "opacity")};
    style.marker = style.marker < MARKER_COUNT ? style.marker : MARKER_CIRCLE;
    const Node *color = node_get(map, "color"), *fill = node_get(map, "marker_fill");
    style.has_color = color && !style.no_color && color_parse(diag, color, &style.color);
    style.hollow = fill && fill->word != NO_WORD;
    if (fill && !style.hollow) {
        Color *inside = POOL_NEW(diag->pool, Color, 1);
        color_parse(diag, fill, inside);
        style.marker_fill = inside;
    }
    for (const Node *length = field_first(map, "dash"); length; length = length->next) {
        style.dash = DASH_LISTED;
        ARRAY_PUSH(diag->pool, style.dash_lengths,
                   length_parse(diag->pool, field_snippet(length), BP_PER_PT));
    }
    if (style.dash_lengths.count % 2)
        diag_error(diag, node_get(map, "dash")->place, "dash takes pairs of lengths, on and off");
    return style;
}

ColoringSpec field_coloring(Diag *diag, const Node *map) {
    const Node *bar = node_get(map, "colorbar");
    return (ColoringSpec){
        {field_word(map, "colormap", UNSET), color_parse_list(diag, node_get(map, "colormap"))},
        field_word(map, bar ? "colorbar" : "bar", 1),
        field_label_of(bar && bar->word == NO_WORD ? bar : NULL)};
}

void field_require(Diag *diag, const Node *map, const char *keys, const char *owner) {
    for (const char *at = keys; *at; at += *at == ' ') {
        const char *key = pool_text(diag->pool, at, strcspn(at, " "));
        if (!node_get(map, key))
            diag_error(diag, map->place, "%s needs the key %s", owner, key);
        at += strlen(key);
    }
}

void field_forbid_unless(Diag *diag, bool allowed, const Node *map, const char *keys,
                         const char *where) {
    for (const Node *node = map && !allowed ? map->first : NULL; node; node = node->next)
        if (node_is_among(node, keys) && !node->inherited)
            diag_error(diag, node->key.place, "%s has a meaning only %s", node->key.text, where);
}

int field_kind(Diag *diag, const Node *map, const char *const *keys, int count, const char *owner,
               const Node **node) {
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

Family field_family(Diag *diag, const Node *map) {
    Family family = {0};
    for (const Node *node = field_first(map, "for"); node; node = node->next) {
        FamilySpec variable = {node->key,
                               {0},
                               field_text(node, "from"),
                               field_text(node, "to"),
                               field_text(node, "step")};
        if (node->kind == NODE_MAP)
            field_require(diag, node, "from to", "a run of values");
        else
            field_gather(diag->pool, node, &variable.values);
        ARRAY_PUSH(diag->pool, family, variable);
    }
    return family;
}
