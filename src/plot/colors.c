#include "plot/colors.h"

#include "base/text.h"
#include "plot/axis.h"
#include "plot/by.h"
#include "plot/family.h"
#include "plot/levels.h"
#include "plot/palette.h"
#include "plot/reach.h"
#include "scene/colors.h"

/* An axis, and what all who use it ask for. */
typedef struct {
    Plot *plot; /* of the first of them */
    ColorAxis *axis;
    Shading all;
    Label title; /* of their column */
    bool titles_differ;
} ColorGroup;

typedef ARRAY(ColorGroup) ColorGroups;

/* One curve or field. */
typedef struct {
    ColoringSpec spec;
    const char *name;
    Place place;
    Label label, title;
    double strength;
    Shading shading;
} ColorUser;

static bool is_given(const ColormapSpec *map) {
    return map->name != UNSET || map->colors.count;
}

static bool maps_agree(const ColormapSpec *a, const ColormapSpec *b) {
    bool same = a->name == b->name && a->colors.count == b->colors.count;
    for (size_t i = 0; i < a->colors.count && same; i++)
        same = colors_agree(a->colors.items[i], b->colors.items[i]);
    return same || !is_given(a) || !is_given(b);
}

const ColorAxis *colors_axis_with(const Plot *plot, const ColormapSpec *map) {
    static const ColormapSpec usual = {.name = COLORMAP_VIRIDIS};
    for (size_t i = 0; i < plot->frame.colors.count; i++) {
        const ColorAxis *axis = plot->frame.colors.items[i];
        if (maps_agree(is_given(&axis->map) ? &axis->map : &usual, map))
            return axis;
    }
    return NULL;
}

static bool labels_agree(Label a, Label b) {
    return !a.text || !b.text || text_same(a.text, b.text);
}

/* A curve that gives another colormap or another label than the rest gets an axis of its own. */
static ColorGroup *group_for(ColorGroups *groups, Plot *plot, const ColorUser *user) {
    const Spec *spec = plot->spec;
    const ColormapSpec *map = is_given(&user->spec.map) ? &user->spec.map : &spec->coloring.map;
    for (ColorGroup *group = groups->items; group < ARRAY_END(*groups); group++)
        if ((group->plot == plot || (group->axis->shared && spec->shares_colors)) &&
            maps_agree(&group->axis->map, map) &&
            labels_agree(group->axis->plan.label, user->label))
            return group;
    ColorAxis *axis = POOL_NEW(plot->pool, ColorAxis, 1);
    *axis = (ColorAxis){.map = *map, .strength = user->strength, .shared = spec->shares_colors};
    ARRAY_PUSH(plot->pool, *groups, (ColorGroup){.plot = plot, .axis = axis, .all = user->shading});
    return &ARRAY_LAST(*groups);
}

static const ColorAxis *join(ColorGroups *groups, Plot *plot, const ColorUser *user) {
    ColorGroup *group = group_for(groups, plot, user);
    ColorAxis *axis = group->axis;
    const Shading *own = &user->shading;
    group->all.shown = interval_hull(group->all.shown, own->shown);
    group->all.whole = interval_hull(group->all.whole, own->whole);
    group->all.banded = group->all.banded && own->banded && group->all.wanted == own->wanted &&
                        numbers_equal(group->all.levels, own->levels);
    group->titles_differ |= !labels_agree(group->title, user->title);
    group->title = user->title.text ? user->title : group->title;
    axis->map = is_given(&axis->map) ? axis->map : user->spec.map;
    axis->plan.label = user->label.text ? user->label : axis->plan.label;
    axis->barred |= user->spec.bar && plot->spec->coloring.bar && !interval_is_empty(own->whole);
    if (own->log && own->whole.low <= 0 && own->exact) {
        diag_warning(plot->diag, user->place,
                     "%s has values at or below zero, which the logarithmic coloraxis shows in its "
                     "lowest colour",
                     user->name);
        diag_hint(plot->diag, "use a linear scale, or leave such values out");
    }
    Frame *frame = &plot->frame;
    for (size_t i = 0; i < frame->colors.count; i++)
        if (frame->colors.items[i] == axis)
            return axis;
    ARRAY_PUSH(plot->pool, frame->colors, axis);
    return axis;
}

static Shading blank_shading(const Plot *plot) {
    return (Shading){
        .log = plot->spec->axis[AXIS_COLOR].log, .shown = INTERVAL_NONE, .whole = INTERVAL_NONE};
}

static bool gather(ColorGroups *groups, Plot *plot) {
    for (size_t i = 0; i < plot->series.count; i++) {
        Series *series = plot->series.items[i];
        if (!series->shade)
            continue;
        ColorUser user = {
            .spec = series->spec->coloring,
            .name = series->name,
            .place = series->spec->place,
            .label = family_label(plot->pool, series->spec->coloring.label, &series->bindings),
            .title = series->by_titles[BY_COLOR],
            .strength = series->spec->by[BY_COLOR].text ? 1 : series->paint.opacity,
            .shading = blank_shading(plot)};
        user.spec.bar = user.spec.bar && !series->spec->hidden;
        if (!series->shade(plot, series, &user.shading))
            return false;
        series->colors = join(groups, plot, &user);
    }
    for (Item *item = plot->fields.items; item < ARRAY_END(plot->fields); item++) {
        Snippet formula = item->field->color_by;
        ColorUser user = {.spec = {.map = {.name = UNSET}, .bar = true},
                          .name = "this field",
                          .place = formula.place,
                          .strength = 1,
                          .shading = blank_shading(plot)};
        if (!formula.text)
            continue;
        if (!by_shade_field(plot, item, &user.shading))
            return false;
        item->colors = join(groups, plot, &user);
    }
    return !script_failed(plot->script);
}

/* Coolwarm has its neutral colour in the middle, which then stands for zero. */
static bool is_centred(const ColorGroup *group, const Reach *reach) {
    Interval values = group->all.shown;
    return group->axis->map.name == COLORMAP_COOLWARM && values.low < 0 && values.high > 0 &&
           isinf(reach->given.low) && isinf(reach->given.high);
}

/* The bands of listed levels may differ in width by decades, so each gets an equal share. */
static void take_listed(ColorGroup *group, Reach *reach) {
    ColorAxis *axis = group->axis;
    Numbers levels = group->all.levels;
    Interval *range = &reach->range;
    axis->even = !reach->wish.log && !reach_is_fixed(reach) && !reach->reversed;
    if (axis->even && interval_width(group->all.shown) > 0) {
        Interval values = interval_meet(group->all.whole, (Interval){-1e300, 1e300});
        bool covered[2] = {levels.items[0] <= values.low, ARRAY_LAST(levels) >= values.high};
        *range = (Interval){covered[0] ? levels.items[0] : values.low,
                            covered[1] ? ARRAY_LAST(levels) : values.high};
        *range = interval_with(interval_with(*range, levels.items[0]), ARRAY_LAST(levels));
    }
}

/* An automatic range ends on the next round levels beyond the values. */
static void take_round(ColorGroup *group, Reach *reach, Interval values) {
    Numbers levels = levels_round(group->plot->pool, values, group->all.wanted, reach->wish.log);
    group->all.levels = levels;
    if (levels.count < 2 || reach->wish.log)
        return;
    double step = levels.items[1] - levels.items[0];
    group->axis->even = isinf(reach->given.low) && isinf(reach->given.high) && !reach->tight;
    if (isinf(reach->given.low) && !reach->tight)
        reach->range.low = lesser(levels.items[0] - step, values.low);
    if (isinf(reach->given.high) && !reach->tight)
        reach->range.high = greater(ARRAY_LAST(levels) + step, values.high);
}

/* Unless the user says otherwise, the ticks stand at the levels. */
static void take_bands(ColorGroup *group, Interval range) {
    Pool *pool = group->plot->pool;
    ColorAxis *axis = group->axis;
    Numbers levels = group->all.levels;
    ARRAY_PUSH(pool, axis->edges, range.low);
    for (size_t i = 0; i < levels.count; i++)
        if (levels.items[i] > range.low && levels.items[i] < range.high)
            ARRAY_PUSH(pool, axis->edges, levels.items[i]);
    ARRAY_PUSH(pool, axis->edges, range.high);
    if (axis->plan.spec->tick_kind != TICKS_AUTO || !levels.count)
        return;
    if (group->all.wanted > 0 && levels.count > 1 && !axis->plan.spec->log)
        axis_step_ticks(pool, &axis->plan, levels.items[1] - levels.items[0]);
    else
        axis_list_ticks(pool, &axis->plan, levels);
}

static bool settle(ColorGroup *group) {
    Plot *plot = group->plot;
    ColorAxis *axis = group->axis;
    Reach reach;
    if (!reach_read(plot, AXIS_COLOR, plot->frame.view.size.y, &reach))
        return false;
    Interval values = group->all.shown;
    bool centred = is_centred(group, &reach);
    if (centred)
        values = (Interval){-interval_most(values), interval_most(values)};
    reach_include(&reach, values.low, END_SNUG);
    reach_include(&reach, values.high, END_SNUG);
    reach_close_curves(&reach);
    reach_settle(&reach);
    if (group->all.banded && group->all.levels.count)
        take_listed(group, &reach);
    else if (group->all.banded)
        take_round(group, &reach, interval_is_empty(values) ? values : reach.wish.data);
    Interval range = reach.range;
    double slack = 1e-9 * interval_width(range);
    axis->beyond[0] =
        group->all.whole.low < range.low - (reach.wish.log ? 1e-9 * range.low : slack);
    axis->beyond[1] = group->all.whole.high > range.high + slack;
    Label label = axis->plan.label;
    axis->plan = (AxisPlan){.spec = reach.spec, .round_step = reach.step};
    axis->plan.range[reach.reversed] = range.low;
    axis->plan.range[!reach.reversed] = range.high;
    axis->scale = scale_make(axis->plan.range[0], axis->plan.range[1], reach.wish.log, 1);
    if (!axis_plan(plot, AXIS_COLOR, &axis->plan))
        return false;
    if (label.text || !axis->plan.label.text)
        axis->plan.label = label.text || group->titles_differ ? label : group->title;
    if (group->all.banded)
        take_bands(group, range);
    return true;
}

bool colors_settle(Plots plots) {
    ColorGroups groups = {0};
    for (size_t i = 0; i < plots.count; i++)
        if (!gather(&groups, plots.items[i]))
            return plot_blame(plots.items[i]);
    for (size_t i = 0; i < groups.count; i++)
        if (!settle(groups.items + i))
            return plot_blame(groups.items[i].plot);
    return true;
}
