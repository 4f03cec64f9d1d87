#include "plot/settle.h"

#include "plot/errands.h"

Framing ranging_framing(const Ranging *ranging, bool second) {
    return (Framing){.plot = ranging->plot,
                     .axes = {ranging->axes[AXIS_X], ranging->axes[second ? AXIS_Y2 : AXIS_Y]},
                     .all = ranging->axes};
}

bool ranging_share(Ranging *ranging, int axis) {
    for (const Ranging *first = ranging->panels; first < ranging; first++)
        if (first->plot->frame.kind == ranging->plot->frame.kind) {
            ranging->axes[axis] = first->axes[axis];
            return reach_join(ranging->plot, first->axes[axis], ranging->own + axis);
        }
    return true;
}

static bool survey_ahead(const Plot *plot, void *subject) {
    const Reacher *reacher = subject;
    Framing framing = reacher->framing;
    framing.plot = plot;
    framing.ahead = true;
    reacher->series->methods->reach(&framing, reacher->series);
    reacher->series->surveyed_ahead = true;
    return true;
}

void ranging_include(Pool *pool, Reachers reachers) {
    Errand *errands = POOL_NEW(pool, Errand, reachers.count);
    for (size_t i = 0; i < reachers.count; i++) {
        Reacher *reacher = reachers.items + i;
        if (reacher->series->surveys_ahead && !frame_is_fixed(&reacher->framing))
            errands[i] = (Errand){reacher->framing.plot, {reacher->series}, .subject = reacher};
    }
    errands_run(pool, errands, reachers.count, survey_ahead);
    for (size_t i = 0; i < reachers.count; i++) {
        Reacher *reacher = reachers.items + i;
        const Function *function = &reacher->series->function;
        if (errands[i].done)
            errand_report(errands + i);
        if (reacher->widens) {
            reach_include(reacher->framing.axes[function->along], function->domain.low, END_EXACT);
            reach_include(reacher->framing.axes[function->along], function->domain.high, END_EXACT);
        }
        reacher->series->methods->reach(&reacher->framing, reacher->series);
    }
    pool_release(pool, errands);
}

/* Adds the curve if its domain is known without a range. */
static void add_independent(const Ranging *ranging, Series *series, Reachers *reachers) {
    Framing framing = ranging_framing(ranging, series->spec->second);
    int along = series->function.along;
    if (along != NO_AXIS) {
        Reach *reach = framing.axes[along];
        if (series->anchor && (*series->anchor > 0 || !reach->wish.log))
            reach->anchors = interval_with(reach->anchors, *series->anchor);
        if (!series->has_domain || series->implied ||
            !plot_confine(ranging->plot, series, &series->function, reach->given))
            return;
    }
    ARRAY_PUSH(ranging->plot->pool, *reachers, (Reacher){framing, series, along != NO_AXIS});
}

/* Fills and marks widen a range, but do not make one: a graph without a domain keeps its default.
 * An axis that is neither x nor y depends on both. */
static bool include_items(const Ranging *ranging, Items items, int axis) {
    for (size_t i = 0; i < items.count; i++) {
        const Item *item = items.items + i;
        Framing framing = ranging_framing(ranging, item->second);
        for (int k = 0; k < 2 && item->methods->reach; k++)
            if ((axis > AXIS_Y2 || framing.axes[k] == ranging->axes[axis]) &&
                !item->methods->reach(&framing, item, k))
                return false;
    }
    return true;
}

bool ranging_settle(Ranging *ranging, int axis) {
    Reach *reach = ranging->axes[axis];
    if (reach->settled || !reach->spec)
        return true;
    bool crossing = false;
    reach_close_curves(reach);
    for (size_t i = 0; i < ranging->panel_count; i++) {
        const Ranging *user = ranging->panels + i;
        if (user->axes[axis] != reach || reach->tight)
            continue;
        if (!include_items(user, user->plot->marks, axis) ||
            !include_items(user, user->plot->fills, axis))
            return false;
        crossing = crossing || user->plot->spec->axes == AXES_ORIGIN;
    }
    /* Axes that cross elsewhere than at zero mislead, so it is shown unless it is far off. */
    if (crossing && interval_least(reach->wish.data) < 2 * interval_width(reach->wish.data))
        reach_include(reach, 0, END_SNUG);
    reach_settle(reach);
    return true;
}

/* A panel that leaves the ticks of a shared axis open takes those that another gives. A vacant
 * axis has none. */
static const AxisSpec *spec_of(const Ranging *ranging, int axis) {
    const AxisSpec *own = ranging->own[axis].spec, *common = ranging->axes[axis]->spec;
    bool vacant = axis == AXIS_Y && ranging->vacant;
    if ((own == common && !vacant) || own->tick_kind != TICKS_AUTO)
        return own;
    AxisSpec *joined = POOL_COPY(ranging->plot->pool, AxisSpec, own);
    joined->tick_kind = common->tick_kind == TICKS_NONE ? TICKS_AUTO : common->tick_kind;
    joined->tick_kind = vacant ? TICKS_NONE : joined->tick_kind;
    joined->step = common->step;
    joined->ticks = common->ticks;
    return joined;
}

static void write_frame(const Ranging *ranging) {
    Frame *frame = &ranging->plot->frame;
    Scale *scales[] = {frame->view.scales, frame->view.scales + 1, &frame->second};
    for (int axis = 0; axis < AXIS_COUNT; axis++) {
        const Reach *reach = ranging->axes[axis];
        AxisPlan *plan = frame->axes + axis;
        *plan = (AxisPlan){.spec = spec_of(ranging, axis), .round_step = reach->step};
        plan->range[reach->reversed] = reach->range.low;
        plan->range[!reach->reversed] = reach->range.high;
        if (plan->spec && axis <= AXIS_Y2)
            *scales[axis] = scale_make(plan->range[0], plan->range[1], reach->wish.log,
                                       point_get(frame->view.size, axis != AXIS_X));
    }
}

static bool take_steps(Ranging *panels, size_t count) {
    bool *finished = POOL_NEW(panels->plot->pool, bool, count);
    for (size_t step = 0, left = count; left; step++)
        for (size_t i = 0; i < count; i++) {
            if (finished[i])
                continue;
            RangingStep *take = panels[i].plot->frame.kind->steps[step];
            if (take && !take(panels + i))
                return false;
            finished[i] = !take;
            left -= finished[i];
        }
    return true;
}

bool frames_settle(Plots plots, const bool shared[2]) {
    Ranging *panels = POOL_NEW(plots.items[0]->pool, Ranging, plots.count);
    for (size_t i = 0; i < plots.count; i++) {
        panels[i] = (Ranging){
            .plot = plots.items[i], .shared = shared, .panels = panels, .panel_count = plots.count};
        for (int axis = 0; axis < AXIS_COUNT; axis++)
            panels[i].axes[axis] = panels[i].own + axis;
        if (!plots.items[i]->frame.kind->read_ranges(panels + i))
            return false;
    }
    Reachers independent = {0};
    for (size_t i = 0; i < plots.count; i++)
        for (size_t k = 0; k < plots.items[i]->series.count; k++)
            add_independent(panels + i, plots.items[i]->series.items[k], &independent);
    ranging_include(plots.items[0]->pool, independent);
    if (!take_steps(panels, plots.count))
        return false;
    for (size_t i = 0; i < plots.count; i++)
        write_frame(panels + i);
    return true;
}
