#include "spec/second.h"

const Node *second_user(const Node *root) {
    static const char *const lists[] = {"curves", "fills", "marks"};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (const Node *node = field_first(root, lists[i]); node; node = node->next)
            if (field_word(node, "axis", 0))
                return node_get(node, "axis");
    return NULL;
}

static const Node *range_of(const Node *root, const char *axis) {
    return node_get(node_get(root, axis), "range");
}

void second_inherit(const Node *base, const Node *own, Node *axis) {
    const Node *before = range_of(base, "yaxis"), *now = range_of(own, "yaxis");
    if (range_of(own, "y2axis"))
        return;
    axis->taken |=
        node_get(base, "y2axis") && (node_get(base, "y2axis")->taken || second_user(base));
    axis->outdated |= range_of(base, "y2axis") && (node_get(base, "y2axis")->outdated ||
                                                   (before && now && !node_equal(before, now)));
}

static bool has_range(const Spec *spec, int axis) {
    return spec->axis[axis].range[0].text && spec->axis[axis].range[1].text;
}

/* One among the defaults is left out where there is no frame for it. */
static bool read_scale(Diag *diag, const Node *map, const Spec *spec, AxisSpec *axis) {
    if (!map || !axis->of.text || spec->axes <= AXES_BOX)
        return true;
    axis->of = (Snippet){0};
    return map->inherited ||
           diag_error(diag, map->key.place, "a second scale needs axes: corner or box");
}

bool second_read(Diag *diag, const Node *root, Spec *spec) {
    const Node *axis = node_get(root, "y2axis"), *user = second_user(root),
               *top = node_get(root, "x2axis");
    if (top && !node_get(top, "of") && !top->inherited) {
        diag_error(diag, top->key.place, "x2axis is a second scale for x, and needs the key of");
        return diag_hint(diag, "write its value as a formula of x, such as of: 1240/x");
    }
    for (int first = AXIS_X; first <= AXIS_Y; first++) { /* two sides of a frame look alike */
        Label *label = &spec->axis[first ? AXIS_Y2 : AXIS_X2].label;
        label->font_size = label->font_size ? label->font_size : spec->axis[first].label.font_size;
    }
    if (!read_scale(diag, top, spec, spec->axis + AXIS_X2))
        return false;
    if (node_get(axis, "of"))
        return user ? diag_error(diag, user->place,
                                 "y2axis has the key of, so it is a second scale for y, and "
                                 "nothing can be on it")
                    : read_scale(diag, axis, spec, spec->axis + AXIS_Y2);
    if (user && !axis) {
        diag_error(diag, user->place, "there is no second y axis");
        diag_lacks(diag, "");
        return diag_hint(diag, "add y2axis: {label: ...}, or y2axis: {}");
    }
    bool scale = axis && !axis->taken && has_range(spec, AXIS_Y2) && spec->axes <= AXES_BOX;
    if (scale && !user && axis->outdated) {
        diag_warning(diag, range_of(root, "yaxis")->key.place,
                     "y2axis is left out: it is a second scale for the range that this replaces");
        diag_hint(diag, "give y2axis the matching range here");
        return true;
    }
    spec->has_y2 = axis && (user || !axis->inherited || (scale && has_range(spec, AXIS_Y)));
    return !spec->has_y2 || (spec->axes != AXES_ORIGIN && spec->axes != AXES_POLAR) ||
           diag_error(diag, axis->key.place, "a second y axis needs axes: corner or box");
}
