#include "spec/single.h"

#include "spec/axis.h"
#include "spec/curve.h"
#include "spec/equation.h"
#include "spec/mark.h"
#include "spec/second.h"
#include "spec/spatial.h"

static void read_axes(Diag *diag, const Node *root, Spec *spec) {
    static const char *const keys[] = {"xaxis", "yaxis", "y2axis", "raxis"};
    bool polar = spec->axes == AXES_POLAR;
    for (int axis = 0; axis <= AXIS_R; axis++) {
        bool fits = (axis == AXIS_R) == polar;
        field_forbid_unless(diag, fits, root, keys[axis],
                            polar ? "without axes: polar, which has raxis" : "with axes: polar");
        spec->axis[axis] = axis_read(diag, fits ? node_get(root, keys[axis]) : NULL, root->place);
        if (!fits)
            spec->axis[axis].tick_kind = TICKS_NONE;
    }
    spec->axis[AXIS_X2] = axis_read(diag, node_get(root, "x2axis"), root->place);
    spec->axis[AXIS_COLOR] = axis_read(diag, node_get(root, "coloraxis"), root->place);
    spec->coloring = field_coloring(diag, node_get(root, "coloraxis"));
    field_forbid_unless(diag, polar, root, "angles", "with axes: polar");
    const Node *angles = node_get(root, "angles");
    if (polar)
        spec->angles =
            (AnglesSpec){field_word(angles, "unit", field_word(root, "angles", 0)),
                         field_word(angles, "zero", 0), field_word(angles, "clockwise", 0)};
    const Node *grid = node_get(root, "grid");
    spec->grid_style = field_style(diag, grid);
    spec->grid = (Grid)(field_word(grid, "minor", 0)
                            ? GRID_MINOR
                            : field_word(root, "grid", grid || polar ? GRID_MAJOR : GRID_NONE));
}

static bool has_window(const Spec *spec) {
    const Snippet *x = spec->axis[AXIS_X].range, *y = spec->axis[AXIS_Y].range;
    return spec->axis[AXIS_R].range[1].text || (x[0].text && x[1].text && y[0].text && y[1].text);
}

int single_read_legend(const Node *root, LegendSpec *style) {
    const Node *legend = node_get(root, "legend");
    *style = (LegendSpec){legend ? legend->place : root->place,
                          field_text(legend, "columns"),
                          field_label(legend, "title"),
                          field_word(legend, "box", UNSET),
                          {{0}, {0}}};
    if (field_first(legend, "at")) {
        field_pair(node_get(legend, "at"), style->at);
        return SIDE_TOP_RIGHT;
    }
    return field_word(legend, "at", field_word(root, "legend", LEGEND_AUTO));
}

void single_read_output(Pool *pool, const Node *root, Spec *spec) {
    spec->font_size = field_length(pool, root, "font_size");
    spec->theme = (Theme)field_word(root, "theme", THEME_LIGHT);
    spec->preamble = field_text(root, "preamble");
    field_gather(pool, node_get(root, "template"), &spec->templates);
}

/* Up to the first that has an error. */
static void read_items(Diag *diag, const Node *root, size_t errors, Spec *spec) {
    Pool *pool = diag->pool;
    bool space = spec->space;
    for (const Node *node = field_first(root, "curves"); node && diag->errors == errors;
         node = node->next)
        if (!curve_read_entry(diag, node, spec))
            ARRAY_PUSH(pool, spec->curves,
                       (space ? spatial_read_curve : curve_read)(diag, node, spec->fit));
    for (const Node *node = field_first(root, "fills"); node && !space && diag->errors == errors;
         node = node->next)
        ARRAY_PUSH(pool, spec->fills, fill_read(diag, node));
    for (const Node *node = field_first(root, "marks"); node && diag->errors == errors;
         node = node->next)
        ARRAY_PUSH(pool, spec->marks, (space ? spatial_read_mark : mark_read)(diag, node));
    for (const Node *node = field_first(root, "fields"); node && diag->errors == errors;
         node = node->next)
        ARRAY_PUSH(pool, spec->fields,
                   (space ? spatial_read_field : equation_read_field)(diag, node));
}

static bool check_not_empty(Diag *diag, const Node *root, const char *owner, const Spec *spec) {
    /* An empty list counts, since the search for further errors takes faulty items out. */
    bool items = node_get(root, "fields") || node_get(root, "marks") ||
                 (node_get(root, "fills") && !spec->space);
    if (spec->curves.count || (items && (spec->space || has_window(spec))))
        return true;
    if (spec->space) {
        diag_error(diag, root->place, "%s has no surfaces and no curves", owner);
        return diag_hint(diag, "add one, such as surfaces: [{z: x*y}]");
    }
    diag_error(diag, root->place, "%s has no curves%s", owner,
               items ? ", so each axis needs its range" : "");
    if (spec->entries.count) /* all that is left of a curve whose formula was taken out */
        diag_lacks(diag, "");
    return diag_hint(diag, items
                               ? "write xaxis: {range: [-3, 3]} and yaxis likewise, or add a curve"
                               : "add one, such as curves: [sin(x)]");
}

bool single_read(Diag *diag, const Node *root, const char *owner, Spec *spec) {
    Pool *pool = diag->pool;
    size_t errors = diag->errors;
    root = color_spread_names(diag, root);
    Snippet size[2] = {{0}, {0}};
    field_pair(node_get(root, "size"), size);
    *spec = (Spec){
        .place = root->place,
        .size = {length_parse(pool, size[0], BP_PER_CM), length_parse(pool, size[1], BP_PER_CM)},
        .title = field_label(root, "title"),
        .axes = (Axes)field_word(root, "axes", AXES_CORNER),
        .aspect = (Aspect)field_word(root, "aspect", ASPECT_AUTO),
        .palette = color_parse_list(diag, node_get(root, "palette")),
        .alt = field_text(root, "alt"),
        .lua = field_text(root, "lua"),
    };
    spec->legend = single_read_legend(root, &spec->legend_style);
    read_axes(diag, root, spec);
    field_gather(pool, node_get(root, "include"), &spec->includes);
    single_read_output(pool, root, spec);
    for (const Node *node = field_first(root, "define"); node; node = node->next)
        ARRAY_PUSH(pool, spec->definitions, (Definition){node->key, field_snippet(node)});
    const char *const lists[] = {"curves", "fills", "marks", "fields", "surfaces"};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        const Node *list = node_get(root, lists[i]);
        if (list && list->count > MOST_CURVES)
            return diag_error(diag, list->key.place, "there are more than the limit of %d %s",
                              MOST_CURVES, lists[i]);
    }
    spec->fit = curve_read_fit(pool, node_get(root, "fit"), (FitSpec){0});
    if (spatial_detect(diag, root))
        spatial_read(diag, root, spec);
    read_items(diag, root, errors, spec);
    return diag->errors == errors && check_not_empty(diag, root, owner, spec) &&
           (spec->space || second_read(diag, root, spec));
}
