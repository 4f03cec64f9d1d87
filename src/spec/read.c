#include "spec/read.h"

#include "spec/defaults.h"
#include "spec/inset.h"
#include "spec/parse.h"
#include "spec/second.h"
#include "spec/single.h"

/* Defaults count again in each panel, as they do in its work. */
enum { MOST_PANEL_VALUES = 1000000 };

/* What holds for a whole figure, though a panel may be the one to say it. */
static const char *const COMMON_KEYS[] = {"font_size", "preamble", "template", "theme"};

/* A tree is at most 32 deep. */
static size_t count_values(const Node *node) {
    size_t count = 1;
    for (const Node *child = node->first; child; child = child->next)
        count += count_values(child);
    return count;
}

/* Gathers the common keys of the panels. What a panel only inherits yields to what is there. */
static bool take_common(Diag *diag, const Node *panel, Node *common) {
    for (size_t i = 0; i < COUNT_OF(COMMON_KEYS); i++) {
        const Node *own = node_get(panel, COMMON_KEYS[i]),
                   *known = node_get(common, COMMON_KEYS[i]);
        if (own && !known)
            node_append_copy(diag->pool, common, own);
        else if (own && !own->inherited && !node_equal(own, known))
            return diag_error(diag, own->key.place,
                              "all panels have one %s; give it at the top level", COMMON_KEYS[i]);
    }
    return true;
}

/* How the panels are arranged is for the figure to say, rather than for a spec that one extends. */
static const Node *yield_layout(Pool *pool, const Node *root, const Node *panel) {
    Node *map = node_emptied(pool, panel);
    for (const Node *node = panel->first; node; node = node->next) {
        const Node *above = node_get(root, node->key.text);
        if (!node->inherited || !above || above->inherited || !node_is_among(node, "size legend"))
            node_append_copy(pool, map, node);
    }
    return map;
}

/* The panel over the specs that it extends. NULL after an error. */
static const Node *load_panel(Defaults *defaults, const Node *root, const Node *panel) {
    Diag *diag = defaults->inputs->diag;
    size_t errors = diag->errors;
    panel = defaults_extend(defaults, panel);
    const Node *inner = node_get(panel, "panels");
    if (inner) {
        diag_error(diag, inner->key.place, "a panel cannot have panels of its own");
        diag_hint(diag, "list them all at the top level, and arrange them with columns:");
    }
    field_forbid_unless(diag, inner, panel, "columns share tags",
                        "at the top level, beside panels");
    return panel && diag->errors == errors ? yield_layout(diag->pool, root, panel) : NULL;
}

static PanelsSpec read_whole(const Node *root) {
    LegendSpec style;
    int share = field_word(root, "share", 0), legend = single_read_legend(root, &style);
    bool common = node_get(root, "legend") && legend != LEGEND_NONE && legend != LEGEND_INLINE &&
                  !style.at[0].text;
    return (PanelsSpec){field_text(root, "columns"),
                        {share & 1, share & 2},
                        field_word(root, "tags", 0),
                        field_word(root, "tags", 0) == 2,
                        field_label(root, "title"),
                        common ? legend : UNSET,
                        style};
}

/* The top level, less what belongs to the whole figure, and less the key `unwanted`. */
static const Node *panel_defaults(Pool *pool, const Node *root, const PanelsSpec *whole,
                                  bool second_taken, const Node *unwanted) {
    const char *own = whole->legend == UNSET ? "panels title" : "panels title legend";
    Node *map = node_emptied(pool, root);
    for (const Node *node = root->first; node; node = node->next)
        if (node != unwanted && !node_is_among(node, own))
            node_append_copy(pool, map, node)->taken |= second_taken;
    return map;
}

/* Residuals have both signs, so a logarithmic y axis at the top level is not meant for a panel that
 * shows them apart from their fit; nor are its range, ticks and label. NULL if all defaults suit.
 */
static const Node *unsuited_default(const Node *root, const Node *panel) {
    const Node *axis = node_get(root, "yaxis");
    bool residuals = false, fit = false;
    for (const Node *curve = field_first(panel, "curves"); curve; curve = curve->next) {
        residuals |= node_get(curve, "residuals") && !field_word(curve, "axis", 0);
        fit |= node_get(curve, "regress") != NULL;
    }
    return residuals && !fit && field_word(axis, "scale", 0) == 1 ? axis : NULL;
}

static bool read_panels(Defaults *defaults, const Node *root, const Node *list, Spec *spec) {
    Diag *diag = defaults->inputs->diag;
    Pool *pool = diag->pool;
    if (list->count > MOST_PANELS)
        return diag_error(diag, list->key.place, "there are more than the limit of %d panels",
                          MOST_PANELS);
    *spec = (Spec){.place = list->key.place, .whole = read_whole(root)};
    Node common = {.kind = NODE_MAP};
    take_common(diag, root, &common);
    ARRAY(const Node *) owns = {0};
    bool second_taken = false;
    for (const Node *node = list->first; node; node = node->next) {
        const Node *own = load_panel(defaults, root, node);
        if (!own || !take_common(diag, own, &common))
            return false;
        second_taken |= second_user(own) && !node_get(node_get(own, "y2axis"), "range");
        ARRAY_PUSH(pool, owns, own);
    }
    const Node *colors = node_get(root, "coloraxis");
    size_t values = 0;
    for (size_t i = 0; i < owns.count; i++) {
        const Node *own = owns.items[i],
                   *base = panel_defaults(pool, root, &spec->whole, second_taken,
                                          unsuited_default(root, own));
        const Node *merged = defaults_merge(pool, base, own);
        values += count_values(merged);
        if (values > MOST_PANEL_VALUES)
            return diag_error(
                diag, own->place,
                "with their defaults the panels hold more than the limit of %d values",
                MOST_PANEL_VALUES);
        Spec panel;
        if (!single_read(diag, merged, "this panel", &panel) ||
            !insets_read(defaults, merged, &panel))
            return false;
        panel.family = field_family(diag, merged);
        panel.joins_legend = spec->whole.legend != UNSET && !node_get(own, "legend");
        panel.shares_colors = colors && !colors->inherited && !node_get(own, "coloraxis");
        ARRAY_PUSH(pool, spec->panels, panel);
    }
    single_read_output(pool, &common, spec);
    spec->alt = field_text(root, "alt");
    for (size_t i = 0; i < spec->panels.count; i++) {
        spec->panels.items[i].font_size = spec->font_size;
        spec->panels.items[i].preamble = spec->preamble;
    }
    return true;
}

bool spec_read(Inputs *inputs, const Source *source, Spec *spec) {
    return spec_read_tree(inputs, source, node_parse(inputs->diag, source), spec);
}

bool spec_read_tree(Inputs *inputs, const Source *source, Node *tree, Spec *spec) {
    Diag *diag = inputs->diag;
    size_t errors = diag->errors;
    Defaults defaults = {.inputs = inputs};
    const Node *root = defaults_load(&defaults, source, tree), *panels = node_get(root, "panels");
    if (!root || panels)
        return root && read_panels(&defaults, root, panels, spec);
    field_forbid_unless(diag, false, root, "columns", "beside panels, or in a curve with data");
    field_forbid_unless(diag, false, root, "share tags", "beside panels");
    field_forbid_unless(diag, false, root, "for", "in a panel, a curve, a fill or a mark");
    return single_read(diag, root, "the spec", spec) && insets_read(&defaults, root, spec) &&
           diag->errors == errors;
}
