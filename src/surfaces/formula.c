/* Surfaces that formulas give over two parameters: graphs, parametric ones, and revolutions. */
#include "base/text.h"
#include "curves/relation.h"
#include "math/special.h"
#include "space/tiling.h"
#include "surfaces/footprint.h"
#include "surfaces/ruling.h"

/* In the plot's units. */
static Vector point_of(const Solid *solid, Point at) {
    const Expression *formulas = solid->formulas;
    double arguments[MOST_LETTERS] = {at.x, at.y};
    Vector point;
    if (solid->spec->kind == SURFACE_GRAPH)
        return vector_of(at.x, at.y,
                         expression_holds(&solid->where, arguments)
                             ? expression_at(formulas + 2, arguments)
                             : NAN);
    if (solid->spec->kind == SURFACE_PARAMETRIC) {
        for (int axis = 0; axis < 3; axis++)
            point.on[axis] = expression_at(formulas + axis, arguments);
    } else {
        int about = solid->spec->about;
        double radius = expression_at(formulas, arguments);
        point.on[about] = at.x;
        point.on[(about + 1) % 3] = radius * cos(at.y);
        point.on[(about + 2) % 3] = radius * sin(at.y);
    }
    return !vector_is_finite(point) ||
                   expression_holds(&solid->where,
                                    (double[]){point.x, point.y, point.z, at.x, at.y})
               ? point
               : NO_VECTOR;
}

static Point parameters_at(const Solid *solid, Point share) {
    return (Point){scale_from_page(solid->parameters, share.x),
                   scale_from_page(solid->parameters + 1, share.y)};
}

static Vector box_point_at(void *context, Point share) {
    const double rounding = 1e-12;
    Solid *solid = context;
    Vector point = point_of(solid, parameters_at(solid, share));
    for (int axis = 0; axis < 3; axis++)
        solid->negative[axis] |= point.on[axis] < -rounding;
    return camera_to_box(solid->camera, point);
}

/* Along any straight line between these shares. */
static Jet parameter_within(const Scale *scale, double from, double to) {
    Interval span = interval_between(scale_from_page(scale, from), scale_from_page(scale, to));
    Jet jet = jet_variable(span.low, span.high, scale->log);
    jet.slope.low = -jet.slope.high;
    jet.bend.low = 0;
    return jet;
}

static Enclosure enclose(void *context, Box shares, Jet bounds[3]) {
    const Solid *solid = context;
    Jet spans[] = {parameter_within(solid->parameters, shares.low.x, shares.high.x),
                   parameter_within(solid->parameters + 1, shares.low.y, shares.high.y)};
    Jet values[MOST_LETTERS] = {spans[0], spans[1], spans[0], spans[0], spans[1]};
    Enclosure outcome = ENCLOSED;
    if (solid->spec->kind == SURFACE_REVOLUTION) {
        int about = solid->spec->about;
        Jet radii = expression_enclose(solid->formulas, spans, &outcome);
        values[about] = spans[0];
        values[(about + 1) % 3] = jet_mul(radii, jet_cos(spans[1]));
        values[(about + 2) % 3] = jet_mul(radii, jet_sin(spans[1]));
    }
    for (int axis = 0; axis < 3; axis++) {
        const Scale *scale = solid->camera->scales + axis;
        if (solid->spec->xyz[axis].text)
            values[axis] = expression_enclose(solid->formulas + axis, spans, &outcome);
        if (jet_is_undefined(values[axis]))
            return UNSUPPORTED;
        bounds[axis] = scale_jet(scale, values[axis]);
        bounds[axis].value =
            interval_meet(bounds[axis].value, (Interval){0, solid->camera->sides.on[axis]});
    }
    if (solid->where.left && expression_enclose(&solid->where, values, &outcome).value.high < 1)
        return UNSUPPORTED;
    return outcome;
}

static bool make_patch(Solid *solid, MeshWish wish, Mesh *mesh) {
    if (solid->spans[0].low < solid->spans[0].high && solid->spans[1].low < solid->spans[1].high)
        *mesh = tiling_make(
            wish, &(Patch){box_point_at, enclose, solid, solid->spec->kind == SURFACE_GRAPH});
    return true;
}

static MeshVertex vertex_between(void *solid, const MeshVertex *a, const MeshVertex *b) {
    return patch_between(&(Patch){.at = box_point_at, .context = solid}, a, b);
}

static void set_parameter(Solid *solid, int axis, Interval span, bool log) {
    solid->spans[axis] = span;
    solid->parameters[axis] = scale_make(span.low, span.high, log, 1);
}

static bool read_spans(Plot *plot, Solid *solid, Interval usual) {
    for (int axis = 0; axis < 2; axis++) {
        Interval span = usual;
        if (!plot_interval(plot, solid->spec->spans[axis], &solid->series->bindings, &span, NULL))
            return false;
        set_parameter(solid, axis, span, false);
    }
    return true;
}

typedef struct {
    const Solid *solid;
    Reach *const *reaches;
    int axis;
} Outlook;

/* One coordinate, where the other two are within their given ranges. */
static double coordinate_at(void *context, Point at) {
    const Outlook *outlook = context;
    Vector point = point_of(outlook->solid, at);
    for (int axis = 0; axis < 3; axis++)
        if (axis != outlook->axis &&
            !interval_has(outlook->reaches[space_axis(axis)]->given, point.on[axis]))
            return NAN;
    return point.on[outlook->axis];
}

/* `relation` may be NULL; with it, enclosures find narrow peaks. */
static void survey(Framing *framing, const Solid *solid, int axis, Relation *relation) {
    const double side = 200;
    Reach *reach = framing->all[space_axis(axis)];
    Shading values = {.log = reach->wish.log};
    View view = {.size = {side, side}};
    if (reach_is_fixed(reach))
        return;
    for (int i = 0; i < 2; i++)
        view.scales[i] =
            scale_make(solid->spans[i].low, solid->spans[i].high, solid->parameters[i].log, side);
    Outlook outlook = {solid, framing->all, axis};
    levels_shade(solid->plot->pool,
                 relation ? relation_surface(relation, &view)
                          : (Surface){.at = coordinate_at, .context = &outlook, .cost = 1000},
                 &view, &values);
    reach_include(reach, values.shown.low,
                  values.whole.low < values.shown.low ? END_CUT : END_SNUG);
    reach_include(reach, values.shown.high,
                  values.whole.high > values.shown.high ? END_CUT : END_SNUG);
}

static void reach_patch(Framing *framing, Solid *solid) {
    for (int axis = 0; axis < 3; axis++)
        survey(framing, solid, axis, NULL);
}

static bool read_graph(Plot *plot, Solid *solid) {
    const Bindings *bindings = &solid->series->bindings;
    return read_spans(plot, solid, INTERVAL_ALL) &&
           expression_read(plot, solid->spec->xyz[2], "xy", 2, bindings, solid->formulas + 2) &&
           expression_read_condition(plot, solid->spec->where, "xy", 2, bindings, &solid->where);
}

static bool is_drawn_at(const void *context, Point at) {
    return !isnan(point_of(context, at).z);
}

/* Whether all its surfaces are graphs without a domain, and there are several. */
static bool has_only_open_graphs(const Plot *plot) {
    size_t count = 0;
    for (; count < plot->series.count && plot->series.items[count]->spec->surface; count++) {
        const SurfaceSpec *spec = plot->series.items[count]->spec->surface;
        if (spec->kind != SURFACE_GRAPH || spec->spans[0][0].text)
            return false;
    }
    return count > 1;
}

static void reach_graph(Framing *framing, Solid *solid) {
    bool given = solid->spec->spans[0][0].text;
    if (!given)
        footprint_reach(framing, (Footprint){is_drawn_at, solid, solid->where.left,
                                             has_only_open_graphs(solid->plot)});
    for (int axis = 0; axis < 2 && given; axis++) {
        reach_include(framing->axes[axis], solid->spans[axis].low, END_EXACT);
        reach_include(framing->axes[axis], solid->spans[axis].high, END_EXACT);
    }
}

static void reach_graph_up(Framing *framing, Solid *solid) {
    for (int axis = 0; axis < 2; axis++) {
        const Reach *reach = framing->axes[axis];
        set_parameter(solid, axis, interval_meet(solid->spans[axis], reach->range),
                      reach->wish.log);
    }
    if (solid->spans[0].low < solid->spans[0].high && solid->spans[1].low < solid->spans[1].high &&
        !reach_is_fixed(framing->all[AXIS_Z]))
        survey(framing, solid, 2,
               solid->where.left ? NULL
                                 : relation_read(solid->plot, solid->spec->xyz[2], RELATION_VALUE,
                                                 &solid->series->bindings));
}

static double graph_height(const Solid *solid, Point at) {
    for (int axis = 0; axis < 2; axis++)
        if (fabs(scale_to_page(solid->parameters + axis, point_get(at, axis)) - 0.5) > 0.5 + 1e-4)
            return NAN;
    return point_of(solid, at).z;
}

static bool read_parametric(Plot *plot, Solid *solid) {
    const Bindings *bindings = &solid->series->bindings;
    for (int axis = 0; axis < 3; axis++)
        if (!expression_read(plot, solid->spec->xyz[axis], "uv", 2, bindings,
                             solid->formulas + axis))
            return false;
    return read_spans(plot, solid, INTERVAL_ALL) &&
           expression_read_condition(plot, solid->spec->where, "xyzuv", 3, bindings, &solid->where);
}

static bool read_revolution(Plot *plot, Solid *solid) {
    const Bindings *bindings = &solid->series->bindings;
    const char letter[] = {"xyz"[solid->spec->about], '\0'};
    const char *text = solid->spec->formula.text;
    for (int axis = 0; axis < 3 && !text_mentions(text, letter); axis++) {
        const char other[] = {"xyz"[axis], '\0'};
        if (!text_mentions(text, other) ||
            script_name_use(plot->script, other, bindings) != NAME_FREE)
            continue;
        diag_error(plot->diag, solid->spec->formula.place,
                   "the distance from the %s axis is a formula of %s, not of %s", letter, letter,
                   other);
        return diag_hint(plot->diag, "write it in %s, or revolve it with about: %s", letter, other);
    }
    return read_spans(plot, solid, (Interval){0, 2 * PI}) &&
           expression_read(plot, solid->spec->formula, letter, 1, bindings, solid->formulas) &&
           expression_read_condition(plot, solid->spec->where, "xyz", 3, bindings, &solid->where);
}

const SurfaceMethods GRAPH_SURFACE = {.read = read_graph,
                                      .reach = reach_graph,
                                      .reach_up = reach_graph_up,
                                      .make = make_patch,
                                      .between = vertex_between,
                                      .rule = ruling_by_parameters,
                                      .height = graph_height};

const SurfaceMethods PARAMETRIC_SURFACE = {.read = read_parametric,
                                           .reach = reach_patch,
                                           .make = make_patch,
                                           .between = vertex_between,
                                           .rule = ruling_by_parameters,
                                           .may_cross_itself = true};

const SurfaceMethods REVOLUTION_SURFACE = {.read = read_revolution,
                                           .reach = reach_patch,
                                           .make = make_patch,
                                           .between = vertex_between,
                                           .rule = ruling_by_parameters};
