#include "draw/draw.h"

#include "base/deadline.h"
#include "draw/canvas.h"
#include "draw/decorate.h"
#include "draw/scatter.h"
#include "draw/shaded.h"
#include "scene/symbols.h"

/* Turns the canvas to the axes that a curve or an item is on. */
static void face(Canvas *canvas, bool second) {
    const Frame *frame = &canvas->plot->frame;
    canvas->view = frame_view(frame, second);
    for (int axis = 0; axis < 2; axis++) {
        const double *range = frame->axes[axis && second ? AXIS_Y2 : axis].range;
        canvas->ranges[axis] = interval_between(range[0], range[1]);
    }
}

static bool draw_curve(Canvas *canvas, const Series *series) {
    double start = deadline_now(canvas->pool);
    canvas->diag->working_on = series->spec->place;
    Curve *curve = canvas_curve(canvas, series);
    face(canvas, series->spec->second);
    *curve = (Curve){.series = series,
                     .spec = series->spec,
                     .fit = series->fit,
                     .function = series->function,
                     .probe = {.function = &curve->function, .view = canvas->view},
                     .along = NO_AXIS,
                     .report = {.name = series->name,
                                .label = series->label,
                                .place = series->spec->place,
                                .second = series->spec->second,
                                .paint = series->paint,
                                .parameters = series->parameters}};
    curve->fit.decimals = canvas->sketch->decimals;
    size_t shapes = canvas->sketch->shapes.count;
    if (!series->methods->draw(canvas, curve) || script_failed(canvas->plot->script))
        return false;
    if (series->spec->by[BY_COLOR].text && !shaded_color_curve(canvas, curve, shapes))
        return false;
    CurveReport *report = &curve->report;
    if (series->spec->hidden) {
        canvas->sketch->shapes.count = shapes;
        *report = (CurveReport){.name = report->name,
                                .place = report->place,
                                .second = report->second,
                                .paint = report->paint,
                                .parameters = report->parameters,
                                .vouched_by = report->vouched_by};
    }
    report->evaluations += curve->probe.evaluations + series->survey.evaluations;
    report->enclosures += curve->probe.enclosures + series->survey.enclosures;
    report->seconds = series->seconds + deadline_now(canvas->pool) - start;
    if (report->label.text) {
        Shapes sample =
            (series->methods->sample ? series->methods->sample : curve_sample)(canvas, curve);
        ARRAY_PUSH(canvas->pool, canvas->sketch->entries,
                   (LegendEntry){report->label, sample, series->number});
    }
    if (!canvas->plot->fills.count && !canvas->plot->marks.count)
        ARRAY_RELEASE(canvas->pool, curve->trace.samples);
    return true;
}

/* A curve that does not show is a warning; a plot in which none does is an error. */
static bool report_absent(Canvas *canvas) {
    const Plot *plot = canvas->plot;
    size_t meant = 0, shown = 0;
    for (size_t i = 0; i < plot->series.count; i++) {
        meant += !canvas->curves[i].spec->hidden;
        shown += !canvas->curves[i].spec->hidden && canvas->curves[i].shows;
    }
    bool empty = meant && !shown;
    for (size_t i = 0; i < plot->series.count && !script_failed(plot->script); i++) {
        const Curve *curve = canvas->curves + i;
        face(canvas, curve->spec->second);
        if (!curve->shows && !curve->spec->hidden)
            (empty ? diag_error : diag_warning)(canvas->diag, curve->spec->place,
                                                "%s has nothing to draw: %s", curve->report.name,
                                                curve->series->methods->absence(canvas, curve));
        if (empty)
            diag_lacks(canvas->diag, "");
    }
    return !empty && !script_failed(plot->script);
}

static bool draw_items(Canvas *canvas, Items items) {
    for (size_t i = 0; i < items.count; i++) {
        const Item *item = items.items + i;
        face(canvas, item->second);
        size_t shapes = canvas->sketch->shapes.count;
        if (!item->methods->draw(canvas, item))
            return false;
        if (item->colors)
            shaded_color_field(canvas, item, shapes);
        if (script_failed(canvas->plot->script))
            return false;
    }
    return true;
}

/* Broken lines are darker and dots larger, so that all weigh the same. */
static bool read_grid(const Plot *plot, Paint *paint) {
    const StyleSpec *style = &plot->spec->grid_style;
    double grey = style->dash == DASH_DOTTED ? 0.55 : style->dash > DASH_SOLID ? 0.74 : 0.82;
    *paint = paint_stroke((Color){grey, grey, grey},
                          (style->dash == DASH_DOTTED ? 0.45 : 0.3) * BP_PER_PT, DASH_SOLID);
    return plot_style(plot, style, NULL, paint);
}

bool draw_plot(const Plot *plot, int decimals, Sketch *sketch) {
    *sketch = (Sketch){.spec = plot->spec,
                       .frame = plot->frame,
                       .decimals = decimals,
                       .font_size = plot->font_size};
    Canvas canvas = {.pool = plot->pool, .diag = plot->diag, .plot = plot, .sketch = sketch};
    canvas.curves = POOL_NEW(plot->pool, Curve, plot->series.count);
    for (size_t i = 0; i < plot->series.count; i++)
        if (!draw_curve(&canvas, plot->series.items[i]))
            return false;
    scatter_add_keys(&canvas);
    if (!report_absent(&canvas) || !read_grid(plot, &sketch->grid) ||
        !draw_items(&canvas, plot->fields) || !draw_items(&canvas, plot->fills) ||
        !draw_items(&canvas, plot->marks))
        return false;
    for (size_t i = 0; i < plot->series.count; i++) {
        if (!plot->series.items[i]->implied)
            ARRAY_PUSH(plot->pool, sketch->curves, canvas.curves[i].report);
        ARRAY_RELEASE(plot->pool, canvas.curves[i].trace.samples);
    }
    pool_release(plot->pool, canvas.curves);
    return true;
}
