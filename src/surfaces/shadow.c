#include "surfaces/shadow.h"

#include "curves/kinds.h"
#include "surfaces/solid.h"

/* Of the tolerance, for paths that are lifted and fitted again. */
static const double FIT_SHARE = 0.2;

Shadow *shadow_read(Plot *plot, const Series *series, const CurveSpec *spec, const Shadow *floor) {
    Shadow *shadow = POOL_NEW(plot->pool, Shadow, 1);
    Plot *flat = &shadow->plot;
    Series *own = &shadow->series;
    *shadow =
        (Shadow){.plot = *plot, .spec = *plot->spec, .series = *series, .second = floor ? 2 : 1};
    shadow->spec.axes = AXES_NONE;
    shadow->spec.axis[AXIS_Y] = plot->spec->axis[space_axis(shadow->second)];
    flat->spec = &shadow->spec;
    flat->earlier = floor ? &floor->plot : NULL;
    flat->frame.kind = plot->kinds->axes[AXES_NONE];
    flat->series = (Plot){0}.series;
    ARRAY_PUSH(plot->pool, flat->series, own);
    own->spec = spec;
    own->methods = CURVE_KINDS[spec->kind];
    own->number = 1;
    own->own = NULL;
    own->arrows = 0;
    own->function = (Function){.domain = series->function.domain, .along = NO_AXIS};
    if (!plot_numbers(plot, spec->breaks, &own->bindings, &own->function.breaks))
        return NULL;
    numbers_sort(own->function.breaks);
    if (!own->methods->read(flat, own) || (own->share && !own->share(flat, own)) ||
        (own->finish && !own->finish(flat, own)))
        return NULL;
    if (own->units[0] <= UNITS_PERCENT && own->units[1] <= UNITS_PERCENT)
        return shadow;
    diag_error(plot->diag, spec->place,
               "%s has dates or names, but axes in space show only numbers", own->name);
    return NULL;
}

void shadow_reach(Framing *framing, Shadow *shadow) {
    Framing flat = {.plot = &shadow->plot,
                    .axes = {framing->all[AXIS_X], framing->all[space_axis(shadow->second)]},
                    .all = framing->all};
    Series *series = &shadow->series;
    int along = series->function.along;
    if (along != NO_AXIS) {
        if (!series->has_domain)
            return;
        reach_include(flat.axes[along], series->function.domain.low, END_EXACT);
        reach_include(flat.axes[along], series->function.domain.high, END_EXACT);
    }
    series->methods->reach(&flat, series);
    for (int i = 0; i < 4; i++) { /* like a surface, it needs no air between it and the box */
        EndKind *kind = flat.axes[i / 2]->wish.ends + i % 2;
        *kind = *kind == END_AIRY ? END_SNUG : *kind;
    }
}

bool shadow_draw(const Canvas *canvas, const Camera *camera, Shadow *shadow, bool fitted) {
    Frame *frame = &shadow->plot.frame;
    const Series *series = &shadow->series;
    CurveSpec *spec = POOL_NEW(canvas->pool, CurveSpec, 1);
    *spec = *series->spec;
    spec->hidden = !fitted;
    shadow->plot.fit = canvas->plot->fit;
    frame->axes[AXIS_X] = canvas->plot->frame.axes[AXIS_X];
    frame->axes[AXIS_Y] = canvas->plot->frame.axes[space_axis(shadow->second)];
    frame->colors = canvas->plot->frame.colors;
    frame->view = (View){{camera->scales[0], camera->scales[shadow->second]},
                         {camera->sides.x, camera->sides.on[shadow->second]}};
    shadow->sketch =
        (Sketch){.spec = &shadow->spec, .frame = *frame, .font_size = shadow->plot.font_size};
    Canvas flat = {.pool = canvas->pool,
                   .diag = canvas->diag,
                   .plot = &shadow->plot,
                   .view = frame->view,
                   .curves = &shadow->curve,
                   .sketch = &shadow->sketch};
    for (int axis = 0; axis < 2; axis++)
        flat.ranges[axis] =
            interval_between(frame->axes[axis].range[0], frame->axes[axis].range[1]);
    Curve *curve = &shadow->curve;
    *curve =
        (Curve){.series = series,
                .spec = spec,
                .fit = series->fit,
                .function = series->function,
                .probe = {.function = &curve->function, .view = flat.view},
                .along = NO_AXIS,
                .report = {.name = series->name, .place = spec->place, .paint = series->paint}};
    curve->fit.tolerance *= fitted ? FIT_SHARE : 1;
    curve->fit.method = FIT_ODF;
    shadow->sketch.decimals = curve->fit.decimals = fit_decimals(curve->fit.tolerance);
    return series->methods->draw(&flat, curve) && !script_failed(canvas->plot->script);
}
