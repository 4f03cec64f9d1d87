/* A box in space, seen in parallel projection. The plot area is the page around its picture, on
 * which only marks that are given by shares are drawn; all else has kinds of its own. */
#include "surfaces/space.h"

#include "axes/box.h"
#include "axes/kinds.h"
#include "marks/kinds.h"
#include "plot/settle.h"
#include "surfaces/kinds.h"
#include "surfaces/surface.h"

static const double USUAL_AZIMUTH = 35, USUAL_ELEVATION = 25;
static const Vector USUAL_SIDES = {{1, 1, 0.7}};

/* If the spec gives no size, the box's picture fits in this, and the plot area shrinks to it. */
static const Point USUAL_SIZE = {9 * BP_PER_CM, 7.5 * BP_PER_CM};

/* Units are equal by default only if no side is then so many times another. */
static const double MOST_SLENDER = 12;

/* An axis gets the ticks of one that is this share of the plot area's shorter side. */
static const double AXIS_SHARE = 0.6;

static const CurveMethods *const CURVES[] = {
    [CURVE_SURFACE] = &SURFACE_CURVE, [CURVE_SPATIAL] = &SPATIAL_CURVE};
static const ItemMethods *const MARKS[] = {
    [MARK_POINT] = &POINT_MARK, [MARK_TEXT] = &TEXT_MARK,   [MARK_SEGMENT] = &SEGMENT_MARK,
    [MARK_BRACE] = &BRACE_MARK, [MARK_ANGLE] = &ANGLE_MARK, [MARK_SPATIAL] = &SPATIAL_MARK};
static const ItemMethods *const FIELDS[] = {[FIELD_SPATIAL] = &SPATIAL_FIELD};

static bool open_space(Plot *plot) {
    Kinds *kinds = POOL_NEW(plot->pool, Kinds, 1);
    Space *space = plot->frame.space = POOL_NEW(plot->pool, Space, 1);
    *kinds = (Kinds){plot->kinds->axes, CURVES, NULL, MARKS, FIELDS};
    plot->kinds = kinds;
    space->stage = (Stage){.pool = plot->pool, .camera = &space->camera};
    if (!plot->spec->size[0].amount.text)
        plot->frame.view.size = USUAL_SIZE;
    return true;
}

static bool read_ranges(Ranging *ranging) {
    const Plot *plot = ranging->plot;
    double length = AXIS_SHARE * lesser(plot->frame.view.size.x, plot->frame.view.size.y);
    for (int axis = 0; axis < 3; axis++)
        if (!reach_read(plot, space_axis(axis), length, ranging->own + space_axis(axis)) ||
            (axis < 2 && ranging->shared[axis] && !ranging_share(ranging, axis)))
            return false;
    return true;
}

static bool spans_floor(const Plot *plot) {
    for (size_t i = 0; i < plot->series.count; i++) {
        const CurveSpec *spec = plot->series.items[i]->spec;
        if (spec->surface && spec->surface->kind == SURFACE_GRAPH)
            return true;
    }
    return plot->fields.count;
}

/* Marks alone make a range, unless a graph or a field wants the default one. */
static bool settle_axis(Ranging *ranging, int axis) {
    const Plot *plot = ranging->plot;
    Reach *reach = ranging->axes[axis];
    Framing framing = ranging_framing(ranging, false);
    for (size_t i = 0; i < plot->marks.count && !spans_floor(plot); i++) {
        const Item *item = plot->marks.items + i;
        if (item->mark->spatial && !item->methods->reach(&framing, item, 0))
            return false;
    }
    Interval data = reach->wish.data;
    if (plot->spec->space->style == AXES_ORIGIN && !interval_is_empty(data) && !reach->settled &&
        (interval_width(data) == 0 || interval_least(data) < 4 * interval_width(data)))
        reach_include(reach, 0, END_SNUG);
    return ranging_settle(ranging, axis);
}

static bool settle_floor(Ranging *ranging) {
    const Plot *plot = ranging->plot;
    Framing framing = ranging_framing(ranging, false);
    /* A mark reaches along all axes at once, so both get their defaults before either settles. */
    for (int axis = 0; axis < 2 && spans_floor(plot); axis++)
        if (!ranging->axes[axis]->settled)
            reach_close_curves(ranging->axes[axis]);
    if (script_failed(plot->script) || !settle_axis(ranging, AXIS_X) ||
        !settle_axis(ranging, AXIS_Y))
        return false;
    for (size_t i = 0; i < plot->series.count; i++) {
        Solid *solid = solid_of(plot->series.items[i]);
        if (solid && solid->methods->reach_up)
            solid->methods->reach_up(&framing, solid);
    }
    return !script_failed(plot->script);
}

static bool has_free_units(const Plot *plot) {
    for (size_t i = 0; i < plot->series.count; i++) {
        const CurveSpec *spec = plot->series.items[i]->spec;
        if (spec->surface ? solid_of(plot->series.items[i])->methods->height != NULL
                          : spec->spatial->shadows[0].data.text != NULL)
            return true;
    }
    return false;
}

static bool choose_sides(const Ranging *ranging, Vector *sides) {
    const Plot *plot = ranging->plot;
    Snippets given = plot->spec->space->sides;
    Interval widths = INTERVAL_NONE;
    int logs = 0;
    for (int axis = 0; axis < 3; axis++) {
        const Reach *reach = ranging->axes[space_axis(axis)];
        Interval range = reach->wish.log ? interval_map(log10, reach->range) : reach->range;
        sides->on[axis] = interval_width(range);
        if (given.count &&
            !plot_bounded(plot, given.items[axis], (Interval){1e-6, 1e6},
                          "the sides of the box must be above zero", sides->on + axis))
            return false;
        widths = interval_with(widths, sides->on[axis]);
        logs += reach->wish.log;
    }
    *sides = vector_scale(*sides, 1 / widths.high);
    if (!given.count && plot->spec->aspect != ASPECT_EQUAL &&
        (plot->spec->aspect == ASPECT_FREE || logs || has_free_units(plot) ||
         widths.high > MOST_SLENDER * widths.low))
        *sides = USUAL_SIDES;
    else if (widths.high > 1000 * widths.low)
        return diag_error(plot->diag, given.count ? given.items->place : plot->spec->place,
                          "with this aspect one side of the box is over 1000 times another");
    return true;
}

static bool settle_box(Ranging *ranging) {
    Plot *plot = ranging->plot;
    const SpaceSpec *spec = plot->spec->space;
    Camera *camera = &plot->frame.space->camera;
    double azimuth = USUAL_AZIMUTH, elevation = USUAL_ELEVATION;
    Vector sides;
    if (!settle_axis(ranging, AXIS_Z) || !choose_sides(ranging, &sides) ||
        !plot_number(plot, spec->azimuth, &plot->bindings, &azimuth) ||
        !plot_length(plot, (Length){spec->elevation, 1}, &plot->bindings, (Interval){-90, 90},
                     "the elevation must lie between -90 and 90 degrees", &elevation))
        return false;
    Point picture = camera_aim(camera, azimuth, elevation, sides, plot->frame.view.size);
    if (!plot->spec->size[0].amount.text)
        plot->frame.view.size = picture;
    camera_centre(camera, plot->frame.view.size);
    for (int axis = 0; axis < 3; axis++) {
        const Reach *reach = ranging->axes[space_axis(axis)];
        double ends[] = {reach->range.low, reach->range.high};
        camera->scales[axis] = scale_make(ends[reach->reversed], ends[!reach->reversed],
                                          reach->wish.log, camera->sides.on[axis]);
    }
    return true;
}

static RangingStep *const STEPS[] = {settle_floor, settle_box, NULL};

const AxesMethods SPACE_AXES = {
    .values = AXIS_Z,
    .open = open_space,
    .read_ranges = read_ranges,
    .include = rectangle_include,
    .steps = STEPS,
    .outside = view_outside,
    .cut = rectangle_cut,
    .clamp = rectangle_clamp,
    .on_edge = rectangle_on_edge,
    .draw_after_ink = box_draw,
};
