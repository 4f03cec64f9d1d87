#include "draw/canvas.h"

#include "trace/clip.h"
#include "trace/disc.h"

Curve *canvas_curve(const Canvas *canvas, const Series *series) {
    return series ? canvas->curves + series->number - 1 : NULL;
}

static Disc disc_of(const Canvas *canvas) {
    return (Disc){point_scale(canvas->view.size, 0.5), canvas->view.size.x / 2};
}

double canvas_outside(const Canvas *canvas, Point page) {
    return canvas->plot->frame.round ? disc_outside(disc_of(canvas), page)
                                     : view_outside(&canvas->view, page);
}

Samples canvas_cut(const Canvas *canvas, double tolerance, PageCurve curve, Samples samples) {
    if (canvas->plot->frame.round)
        return disc_cut(canvas->pool, disc_of(canvas), tolerance, curve, samples);
    return clip_cut(canvas->pool, view_box(&canvas->view), tolerance, curve, samples);
}

static Point polygon_at(void *context, double t) {
    const Samples *samples = context;
    size_t i = (size_t)clamp(t, 0, (double)samples->count - 1);
    return i + 1 == samples->count
               ? samples->items[i].at
               : point_mix(samples->items[i].at, samples->items[i + 1].at, t - (double)i);
}

/* Arcs of the rim are no part of the curve, so a fine polygon has to stand in for it. */
static Outline outline_of_polygon(Pool *pool, Samples samples) {
    Samples *polygon = POOL_NEW(pool, Samples, 1);
    *polygon = samples;
    for (size_t i = 0; i < samples.count; i++)
        samples.items[i].t = (double)i;
    return (Outline){.samples = samples, .curve = {polygon_at, polygon, false}};
}

Outline canvas_clamp(const Canvas *canvas, PageCurve curve, Samples samples) {
    if (canvas->plot->frame.round)
        return outline_of_polygon(canvas->pool,
                                  disc_clamp(canvas->pool, disc_of(canvas), curve, samples));
    return (Outline){.samples = clip_clamp(canvas->pool, view_box(&canvas->view), curve, samples),
                     .curve = curve};
}
