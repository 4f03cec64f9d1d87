#include "spec/inset.h"

#include "spec/fields.h"
#include "spec/single.h"

enum { MOST_INSETS = 20 };

#define AXIS_STYLE "tick_side font_size decimal_comma"

/* What an inset takes from its plot: the style, and if it enlarges, the ink and its scales. */
static const Node *inset_defaults(Pool *pool, const Node *root, bool enlarges) {
    static const char *const axes[][2] = {{"xaxis", AXIS_STYLE " scale base format range"},
                                          {"yaxis", AXIS_STYLE " scale base format"},
                                          {"y2axis", AXIS_STYLE " scale base format"},
                                          {"coloraxis", "scale colormap"}};
    Node *base = node_select(pool, root,
                             enlarges ? "lua include fit colors palette curves fills fields"
                                      : "lua include fit colors palette",
                             true);
    for (size_t i = 0; i < COUNT_OF(axes); i++) {
        const Node *axis = node_get(root, axes[i][0]);
        if (!axis || node_get(axis, "of"))
            continue;
        Node *kept = node_select(pool, axis, enlarges ? axes[i][1] : AXIS_STYLE, true);
        node_append_copy(pool, base, kept)->taken = true;
    }
    return base;
}

static bool read_inset(Defaults *defaults, const Node *root, const Node *own, Spec *inset) {
    Diag *diag = defaults->inputs->diag;
    size_t errors = diag->errors;
    field_forbid_unless(
        diag, false, own,
        "panels insets columns share tags for size font_size preamble template theme alt",
        "outside an inset");
    if (!node_get(own, "at")) {
        diag_error(diag, own->place, "an inset needs the key at");
        diag_hint(diag, "give two opposite corners, such as at: [[60%%, 55%%], [95%%, 95%%]]");
    }
    bool enlarges = !node_get(own, "curves") && !node_get(own, "surfaces");
    const Node *base = inset_defaults(diag->pool, root, enlarges);
    if (diag->errors > errors ||
        !single_read(diag, defaults_merge(diag->pool, base, own), "this inset", inset))
        return false;
    field_gather(diag->pool, node_get(own, "at"), &inset->corners);
    inset->enlarges = enlarges;
    inset->theme = THEME_LIGHT;
    if (!node_get(own, "axes") && inset->axes == AXES_CORNER)
        inset->axes = AXES_BOX;
    if (enlarges && !node_get(own, "legend"))
        inset->legend = LEGEND_NONE;
    inset->coloring.bar &= !enlarges;
    Label *labels[AXIS_COUNT + 2] = {&inset->title, &inset->legend_style.title};
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        labels[axis + 2] = &inset->axis[axis].label;
        if (enlarges && !inset->axis[axis].label.text) /* not even a column's title */
            inset->axis[axis].label.text = "";
    }
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        labels[i]->font_size = labels[i]->font_size ? labels[i]->font_size : FONT_SIZE_FOOTNOTE;
    return true;
}

bool insets_read(Defaults *defaults, const Node *root, Spec *spec) {
    Diag *diag = defaults->inputs->diag;
    const Node *list = node_get(root, "insets");
    if (node_get(root, "at"))
        return diag_error(diag, node_get(root, "at")->key.place,
                          "at has a meaning only in an inset, a legend or a mark");
    if (list && list->count > MOST_INSETS)
        return diag_error(diag, list->key.place, "there are more than the limit of %d insets",
                          MOST_INSETS);
    for (const Node *node = field_first(root, "insets"); node; node = node->next) {
        const Node *own = defaults_extend(defaults, node);
        Spec inset;
        if (own && spec->axes >= AXES_POLAR && !node_get(own, "curves") &&
            !node_get(own, "surfaces"))
            return diag_error(diag, own->place,
                              "on polar axes and in space, an inset needs curves of its own");
        if (!own || !read_inset(defaults, root, own, &inset))
            return false;
        ARRAY_PUSH(diag->pool, spec->insets, inset);
    }
    return true;
}
