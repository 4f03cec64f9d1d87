#include "spec/spatial.h"

#include "base/text.h"
#include "spec/axis.h"
#include "spec/curve.h"
#include "spec/mark.h"

#define TABLE_KEYS "data where skip decimal_comma encoding delimiter header transpose"
#define LINE_KEYS "color width dash opacity overlay behind"
#define MARK_KEYS LINE_KEYS " name for label anchor rotate box font_size"

static const Node *own_key(const Node *map, const char *key) {
    const Node *node = node_get(map, key);
    return node && !node->inherited ? node : NULL;
}

/* A point of so many coordinates that is the value, or in its list; or NULL. */
static const Node *find_point(const Node *node, size_t count) {
    if (!node || node->kind != NODE_LIST || !node->first)
        return NULL;
    if (node->first->kind != NODE_LIST)
        return node->count == count ? node : NULL;
    for (const Node *point = node->first; point; point = point->next)
        if (point->count == count)
            return point;
    return NULL;
}

static bool has_depth(const Node *item, bool curve) {
    for (const Node *node = item->first; node; node = node->next)
        if ((curve && node_is_among(node, "z along at intersection")) ||
            (node_is_among(node, "points point at segment drop angle vector stream") &&
             find_point(node, 3)))
            return true;
    return false;
}

bool spatial_detect(Diag *diag, const Node *root) {
    static const char *const lists[] = {"curves", "marks", "fields"};
    static const char where[] = "in space: with surfaces, view, or a z";
    bool found = node_get(root, "surfaces") || own_key(root, "zaxis") || own_key(root, "view");
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (const Node *item = field_first(root, lists[i]); item; item = item->next)
            found = found || has_depth(item, i == 0);
    for (size_t i = 0; i < COUNT_OF(lists) && !found; i++)
        for (const Node *item = field_first(root, lists[i]); item; item = item->next)
            field_forbid_unless(diag, false, item, "behind", where);
    field_forbid_unless(diag, found, root, "behind", where);
    const Node *aspect = own_key(root, "aspect");
    if (!found && aspect && aspect->kind == NODE_LIST)
        diag_error(diag, aspect->place, "the sides of a box have a meaning only %s", where);
    return found;
}

static void allow_only(Diag *diag, const Node *map, const char *keys, const char *owner) {
    for (const Node *node = map->first; node; node = node->next)
        if (!node_is_among(node, keys) && !node->inherited) {
            diag_error(diag, node->key.place, "%s has no meaning for %s", node->key.text, owner);
            diag_hint(diag, "its keys are %s", text_replace(diag->pool, keys, " ", ", "));
        }
}

static Snippets read_points(Diag *diag, const Node *node) {
    const Node *flat = find_point(node, 2);
    Snippets points = {0};
    if (flat)
        diag_error(diag, flat->place, "a point in space needs three coordinates, [x, y, z]");
    field_gather(diag->pool, node, &points);
    return points;
}

static const Node *with_z_as(const char *name, Node *map) {
    for (Node *node = map->first; node; node = node->next)
        if (node_is_among(node, "z"))
            node->key.text = name;
    return map;
}

static SurfaceKind surface_kind(Diag *diag, const Node *map) {
    static const char *const keys[] = {"z", "revolve", "implicit", "polygon"};
    static const SurfaceKind kinds[] = {SURFACE_GRAPH, SURFACE_REVOLUTION, SURFACE_IMPLICIT,
                                        SURFACE_POLYGON};
    const Node *node = NULL;
    SurfaceKind kind = kinds[field_kind(diag, map, keys, COUNT_OF(keys), "a surface", &node)];
    if (kind != SURFACE_GRAPH)
        return kind;
    return node_get(map, "data")                      ? SURFACE_TABLE
           : node_get(map, "x") || node_get(map, "y") ? SURFACE_PARAMETRIC
                                                      : SURFACE_GRAPH;
}

static void read_spans(Diag *diag, const Node *map, SurfaceSpec *surface) {
    const Node *domain = node_get(map, "domain");
    bool pairs = domain && domain->first->kind == NODE_LIST && domain->last->kind == NODE_LIST;
    if (surface->kind == SURFACE_PARAMETRIC) {
        field_require(diag, map, "x y u v", "a parametric surface");
        field_pair(node_get(map, "u"), surface->spans[0]);
        field_pair(node_get(map, "v"), surface->spans[1]);
    } else if (surface->kind == SURFACE_REVOLUTION) {
        field_require(diag, map, "domain", "a surface of revolution");
        if (domain && (domain->first->kind == NODE_LIST || domain->last->kind == NODE_LIST))
            diag_error(diag, domain->place, "a surface of revolution takes domain: [from, to]");
        field_pair(domain, surface->spans[0]);
    } else if (pairs) {
        field_pair(domain->first, surface->spans[0]);
        field_pair(domain->last, surface->spans[1]);
    } else if (domain) {
        diag_error(diag, domain->place,
                   "a graph takes the intervals of both x and y, as in domain: [[0, 1], [0, 2]]");
    }
}

static void read_coloring(Diag *diag, const Node *map, SurfaceSpec *surface, CurveSpec *curve) {
    const Node *levels = node_get(map, "levels");
    surface->color_by = field_text(map, "color_by");
    surface->mapped = levels || surface->color_by.text || node_get(map, "colormap");
    curve->coloring = field_coloring(diag, map);
    curve->plane.count = field_text(map, "levels");
    field_gather(diag->pool, levels, &curve->plane.levels);
    field_forbid_unless(diag, !surface->mapped, map, "color",
                        "without colormap, color_by and levels");
    field_forbid_unless(diag, surface->mapped || !curve->coloring.bar, map, "colorbar",
                        "with colormap, color_by or levels");
}

static CurveSpec read_surface(Diag *diag, const Node *map, FitSpec fit) {
    static const char *const kinds[][2] = {
        [SURFACE_GRAPH] = {"a graph", "z domain where"},
        [SURFACE_PARAMETRIC] = {"a parametric surface", "x y z u v where"},
        [SURFACE_REVOLUTION] = {"a surface of revolution", "revolve about domain where"},
        [SURFACE_IMPLICIT] = {"an implicit surface", "implicit where"},
        [SURFACE_POLYGON] = {"a polygon", "polygon"},
        [SURFACE_TABLE] = {"a table's surface", "x y z " TABLE_KEYS}};
    CurveSpec curve = curve_read_common(diag, map, CURVE_SURFACE, fit);
    SurfaceSpec *surface = POOL_NEW(diag->pool, SurfaceSpec, 1);
    size_t errors = diag->errors;
    *surface = (SurfaceSpec){
        .kind = surface_kind(diag, map),
        .xyz = {field_text(map, "x"), field_text(map, "y"), field_text(map, "z")},
        .formula = field_text(map, node_get(map, "revolve") ? "revolve" : "implicit"),
        .where = field_text(map, "where"),
        .about = field_word(map, "about", 0),
        .corners = read_points(diag, node_get(map, "polygon")),
        .lit = !field_word(map, "shading", 0),
        .outlined = field_word(map, "outline", 1),
        .meshed = field_word(map, "mesh", node_get(map, "polygon") && !node_get(map, "mesh")) != 1};
    curve.surface = surface;
    if (diag->errors == errors)
        allow_only(
            diag, map,
            text_format(diag->pool,
                        "%s color opacity overlay name label for colormap color_by levels colorbar "
                        "shading mesh outline hidden",
                        kinds[surface->kind][1]),
            kinds[surface->kind][0]);
    if (diag->errors != errors)
        return curve;
    field_pair(node_get(map, "mesh"), surface->counts);
    read_spans(diag, map, surface);
    read_coloring(diag, map, surface, &curve);
    if (surface->kind == SURFACE_TABLE)
        surface->table = curve_read(
            diag, with_z_as("heatmap", node_select(diag->pool, map, "x y z " TABLE_KEYS, true)),
            fit);
    return curve;
}

static void split_points(Diag *diag, const Node *map, SpatialSpec *spatial) {
    Snippets all = read_points(diag, node_get(map, "points"));
    spatial->shadows[1] = spatial->shadows[0];
    for (size_t side = 0; side < 2; side++) {
        Snippets *points = &spatial->shadows[side].points;
        *points = (Snippets){0};
        for (size_t i = 0; i < all.count; i++)
            if (i % 3 != 2 - side)
                ARRAY_PUSH(diag->pool, *points, all.items[i]);
    }
}

static void read_shadows(Diag *diag, const Node *map, FitSpec fit, SpatialSpec *spatial) {
    size_t errors = diag->errors;
    const Node *solid = find_point(node_get(map, "points"), 3), *draw = node_get(map, "draw");
    if (spatial->kind == TRACK_FREE && !node_get(map, "points") &&
        (!node_get(map, "z") || !node_get(map, "x") || !node_get(map, "y"))) {
        diag_error(diag, map->place, "a curve in space needs x, y and z");
        diag_hint(diag, "one in x and y is lifted by along: SURFACE, or lies at: HEIGHT");
        return;
    }
    const CurveSpec *floor = spatial->shadows;
    spatial->shadows[0] = curve_read(diag, map, fit);
    spatial->shadows[0].plane.level_labels = 0;
    field_forbid_unless(diag, floor->kind == CURVE_POINTS || floor->kind == CURVE_DATA, map,
                        "marker", "in space with data or points");
    field_forbid_unless(diag, floor->kind != CURVE_POINTS, map, "z",
                        "without points, which are [x, y, z]");
    if (draw && floor->draw != DRAW_LINE && floor->draw != DRAW_MARKERS)
        diag_error(diag, draw->place, "in space, points are drawn as a line or as markers");
    if (solid && spatial->kind != TRACK_FREE)
        diag_error(diag, solid->place, "with along or at, a point is [x, y]");
    if (spatial->kind != TRACK_FREE || diag->errors != errors)
        return;
    if (floor->kind == CURVE_POINTS)
        split_points(diag, map, spatial);
    else
        spatial->shadows[1] =
            curve_read(diag, with_z_as("y", node_select(diag->pool, map, "y", false)), fit);
}

CurveSpec spatial_read_curve(Diag *diag, const Node *map, FitSpec fit) {
    static const char *const keys[] = {"z", "at", "along", "intersection"};
    CurveSpec curve = curve_read_common(diag, map, CURVE_SPATIAL, fit);
    SpatialSpec *spatial = POOL_NEW(diag->pool, SpatialSpec, 1);
    const Node *node = NULL;
    size_t errors = diag->errors;
    if (node_get(map, "at") || node_get(map, "along") || node_get(map, "intersection"))
        spatial->kind = (TrackKind)field_kind(diag, map, keys, COUNT_OF(keys), "a curve", &node);
    spatial->behind = (Behind)field_word(map, "behind", BEHIND_DASHED);
    field_pair(node, spatial->surfaces);
    spatial->height = field_text(map, "at");
    curve.spatial = spatial;
    if (spatial->kind == TRACK_INTERSECTION) {
        allow_only(diag, map, "intersection name label for fit hidden " LINE_KEYS,
                   "an intersection");
        return curve;
    }
    allow_only(diag, map,
               "x y z at along r points ode start implicit contours levels colormap domain breaks "
               "draw marker marker_size arrow name label for fit hidden blocks " TABLE_KEYS
               " " LINE_KEYS,
               "a curve in space");
    if (diag->errors == errors)
        read_shadows(diag, map, fit, spatial);
    curve.draw = spatial->shadows[0].draw;
    field_pair(node_get(map, "domain"), curve.domain);
    return curve;
}

/* Whether all its points are pairs of shares, or it stands at a side of the plot area. */
static bool lies_on_page(Pool *pool, const Node *map) {
    Snippets numbers = {0};
    for (const Node *node = map->first; node; node = node->next) {
        if (node_is_among(
                node, "tangent normal secant roots extrema intersections along vline hline drop") ||
            find_point(node, 3))
            return false;
        if (node_is_among(node, "point at to segment brace angle") && node->kind == NODE_LIST)
            field_gather(pool, node, &numbers);
    }
    for (size_t i = 0; i < numbers.count; i++)
        if (!text_ends(numbers.items[i].text, "%"))
            return false;
    return true;
}

MarkSpec spatial_read_mark(Diag *diag, const Node *map) {
    static const struct {
        MarkKind kind;
        const char *name, *keys;
    } kinds[] = {
        {MARK_POINT, "point", "point marker marker_size " MARK_KEYS},
        {MARK_TEXT, "text", "text at name color opacity overlay behind for anchor rotate box"},
        {MARK_SEGMENT, "segment", "segment arrow marker marker_size " MARK_KEYS},
        {MARK_ANGLE, "angle", "angle radius arrow " MARK_KEYS},
        {MARK_DROP, "drop", "drop at marker marker_size " MARK_KEYS},
        {MARK_TANGENT, "tangent", "tangent at marker marker_size " MARK_KEYS},
        {MARK_NORMAL, "normal", "normal at arrow marker marker_size " MARK_KEYS}};
    const char *names[COUNT_OF(kinds)];
    if (lies_on_page(diag->pool, map))
        return mark_read(diag, map);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        names[i] = kinds[i].name;
    const Node *node = NULL, *at = node_get(map, "at"), *label = node_get(map, "label");
    int index = field_kind(diag, map, names, COUNT_OF(kinds), "a mark in space", &node);
    MarkSpec mark = mark_read_common(diag, map, MARK_SPATIAL);
    SpatialMarkSpec *own = POOL_NEW(diag->pool, SpatialMarkSpec, 1);
    *own = (SpatialMarkSpec){.kind = kinds[index].kind,
                             .name = names[index],
                             .behind = (Behind)field_word(map, "behind", BEHIND_DASHED)};
    mark.spatial = own;
    if (!node)
        return mark;
    allow_only(diag, map, kinds[index].keys,
               text_format(diag->pool, "this %s in space", own->name));
    if (label && label->kind == NODE_LIST)
        diag_error(diag, label->place, "a mark in space takes one label");
    if (own->kind == MARK_TEXT) {
        mark.label = field_label(map, "text");
        mark.points = read_points(diag, at && at->kind == NODE_LIST ? at : NULL);
        if (!mark.points.count)
            diag_error(diag, map->place, "a text in space needs at: [x, y, z]");
    } else if (node->kind == NODE_LIST) {
        mark.points = read_points(diag, node);
        field_forbid_unless(diag, false, map, "at", "for a drop from a surface");
    } else if (find_point(at, 2)) {
        own->surface = field_snippet(node);
        field_pair(at, mark.at);
    } else {
        diag_error(diag, at ? at->place : map->place, "a %s of a surface needs at: [x, y]",
                   own->name);
    }
    return mark;
}

FieldSpec spatial_read_field(Diag *diag, const Node *map) {
    const Node *vector = node_get(map, "vector");
    FieldSpec field = {.kind = FIELD_SPATIAL,
                       .place = map->place,
                       .style = field_style(diag, map),
                       .spacing = field_length(diag->pool, map, "spacing"),
                       .normalize = field_word(map, "normalize", 0),
                       .behind = field_word(map, "behind", BEHIND_NONE)};
    if (!find_point(vector, 3)) {
        diag_error(diag, vector ? vector->place : map->place,
                   "a field in space is vector: [u, v, w], with three formulas");
        return field;
    }
    allow_only(diag, map, "vector normalize spacing " LINE_KEYS, "a field in space");
    field_gather(diag->pool, vector, &field.components);
    return field;
}

static void read_view(Diag *diag, const Node *root, Spec *spec) {
    const Node *view = node_get(root, "view"), *aspect = node_get(root, "aspect");
    SpaceSpec *space = POOL_NEW(diag->pool, SpaceSpec, 1);
    *space = (SpaceSpec){.style = spec->axes,
                         .azimuth = field_text(view, "azimuth"),
                         .elevation = field_text(view, "elevation"),
                         .behind = (Behind)field_word(root, "behind", BEHIND_DASHED)};
    field_gather(diag->pool, aspect, &space->sides);
    if (spec->axes == AXES_POLAR)
        diag_error(diag, node_get(root, "axes")->place,
                   "a plot in space has the axes corner, box, origin or none");
    field_forbid_unless(diag, false, root, "x2axis y2axis", "in the plane");
    spec->axis[AXIS_X2].of = spec->axis[AXIS_Y2].of = (Snippet){0};
    field_forbid_unless(diag, false, root, "fills", "in the plane; in space, use surfaces");
    spec->axis[AXIS_Z] = axis_read(diag, node_get(root, "zaxis"), root->place);
    for (const char *axis = "xyz"; *axis; axis++) {
        const Node *map = node_get(root, text_format(diag->pool, "%caxis", *axis));
        if (field_word(map, "scale", 0) > 1)
            diag_error(diag, node_get(map, "scale")->place, "an axis in space is linear or log");
        field_forbid_unless(diag, false, map, "tick_rotate tick_side label_rotate visible",
                            "in the plane");
        field_forbid_unless(diag, space->style == AXES_ORIGIN, map, "arrows",
                            "in the plane, or with axes: origin");
    }
    spec->axes = AXES_SPACE;
    spec->space = space;
}

/* Colours that all stand for heights take the scale of z, unless they are given one. */
static void follow_heights(const Node *root, Spec *spec) {
    bool heights = !node_get(node_get(root, "coloraxis"), "scale");
    for (size_t i = 0; i < spec->curves.count; i++)
        heights = heights && !spec->curves.items[i].surface->color_by.text;
    spec->axis[AXIS_COLOR].log |= heights && spec->axis[AXIS_Z].log;
}

void spatial_read(Diag *diag, const Node *root, Spec *spec) {
    size_t errors = diag->errors;
    read_view(diag, root, spec);
    for (const Node *node = field_first(root, "surfaces"); node && diag->errors == errors;
         node = node->next)
        ARRAY_PUSH(diag->pool, spec->curves, read_surface(diag, node, spec->fit));
    follow_heights(root, spec);
}
