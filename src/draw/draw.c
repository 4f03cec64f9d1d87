#include "draw/draw.h"

#include "base/deadline.h"
#include "draw/canvas.h"
#include "draw/decorate.h"
#include "draw/scatter.h"
#include "draw/shaded.h"
#include "plot/errands.h"
#include "plot/family.h"
#include "plot/series.h"
#include "plot/slides.h"

/* Turns the canvas to the axes that a curve or an item is on. */
static void face(Canvas *canvas, bool second) {
    const Frame *frame = &canvas->plot->frame;
    canvas->view = frame_view(frame, second);
    for (int axis = 0; axis < 2; axis++)
        canvas->ranges[axis] = axis_range(frame->axes + (axis && second ? AXIS_Y2 : axis));
}

/* Gives an `overlay` to all that the sketch has gained since it was as `before`. */
static void add_overlay(Canvas *canvas, const Sketch *before) {
    Sketch *sketch = canvas->sketch;
    Slides hidden = canvas->hidden_on;
    for (size_t i = before->shapes.count; i < sketch->shapes.count; i++)
        sketch->shapes.items[i].hidden_on = hidden;
    for (size_t i = before->captions.count; i < sketch->captions.count; i++)
        sketch->captions.items[i].label.hidden_on = hidden;
    for (size_t i = before->feet.count; i < sketch->feet.count; i++)
        sketch->feet.items[i].tick.label.hidden_on = hidden;
    for (size_t i = before->entries.count; i < sketch->entries.count; i++) {
        LegendEntry *entry = sketch->entries.items + i;
        entry->label.hidden_on = hidden;
        for (size_t k = 0; k < entry->sample.count; k++)
            entry->sample.items[k].hidden_on = hidden;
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
    Sketch before = *canvas->sketch;
    size_t shapes = before.shapes.count;
    if (!slides_read(canvas->plot, &series->spec->style, &series->bindings, &canvas->hidden_on) ||
        !series->methods->draw(canvas, curve) || script_failed(canvas->plot->script))
        return false;
    if (series->spec->by[BY_COLOR].text && !shaded_color_curve(canvas, curve, shapes))
        return false;
    CurveReport *report = &curve->report;
    if (series->spec->hidden) {
        canvas->sketch->shapes.count = shapes;
        *report = (CurveReport){.name = report->name,
                                .place = report->place,
                                .second = report->second,
                                .surface = report->surface,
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
    if (series->spec->surface) /* all are painted as one, and again for slides that lack some */
        before.shapes = canvas->sketch->shapes;
    report->label.hidden_on = canvas->hidden_on;
    add_overlay(canvas, &before);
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
        if (!curve->shows && !curve->spec->hidden && (empty || !plot->spec->enlarges))
            (empty ? diag_error : diag_warning)(canvas->diag, curve->spec->place,
                                                "%s has nothing to draw: %s", curve->report.name,
                                                curve->series->methods->absence(canvas, curve));
        if (empty)
            diag_lacks(canvas->diag, "");
    }
    return !empty && !script_failed(plot->script);
}

static bool name_mark(Canvas *canvas, const Item *item, MarkReport *report) {
    Snippet name = item->mark->name;
    report->name = family_substitute(canvas->pool, name.text, &item->bindings);
    report->second = item->second;
    if (!name.text || (*report->name && !strpbrk(report->name, ".,:;()[]{}\\%#$^~&\n")))
        return true;
    diag_error(canvas->diag, name.place, "TikZ cannot name a point \"%s\"", report->name);
    return diag_hint(canvas->diag, "use letters, digits, spaces, - and _");
}

static bool draw_item(Canvas *canvas, const Item *item) {
    face(canvas, item->second);
    Sketch before = *canvas->sketch;
    const StyleSpec *style = item->mark   ? &item->mark->style
                             : item->fill ? &item->fill->style
                                          : &item->field->style;
    if (!slides_read(canvas->plot, style, &item->bindings, &canvas->hidden_on) ||
        !item->methods->draw(canvas, item))
        return false;
    if (item->colors)
        shaded_color_field(canvas, item, before.shapes.count);
    for (size_t i = before.marks.count; i < canvas->sketch->marks.count; i++)
        if (!name_mark(canvas, item, canvas->sketch->marks.items + i))
            return false;
    add_overlay(canvas, &before);
    return !script_failed(canvas->plot->script);
}

static bool draw_items(Canvas *canvas, Items items) {
    for (size_t i = 0; i < items.count; i++)
        if (!draw_item(canvas, items.items + i))
            return false;
    return true;
}

/* A curve or a fill, which may be drawn ahead of its turn on a sheet of its own. */
typedef struct {
    Canvas *canvas;
    const Series *series; /* or else: */
    const Item *fill;
    Sketch *sheet;
} Layer;

static bool draw_on(Canvas *canvas, const Layer *layer) {
    return layer->series ? draw_curve(canvas, layer->series) : draw_item(canvas, layer->fill);
}

static Sketch blank_sketch(const Plot *plot, int decimals) {
    return (Sketch){.spec = plot->spec,
                    .frame = plot->frame,
                    .decimals = decimals,
                    .font_size = plot->font_size};
}

static bool draw_ahead(const Plot *plot, void *subject) {
    Layer *layer = subject;
    Sketch blank = blank_sketch(plot, layer->canvas->sketch->decimals);
    layer->sheet = POOL_COPY(plot->pool, Sketch, &blank);
    Canvas canvas = {plot->pool, plot->diag, plot, .curves = layer->canvas->curves,
                     .sketch = layer->sheet};
    return draw_on(&canvas, layer);
}

static bool add_layer(const Errand *errand) {
    const Layer *layer = errand->subject;
    Pool *pool = layer->canvas->pool;
    Sketch *sketch = layer->canvas->sketch;
    if (!errand->done)
        return draw_on(layer->canvas, layer);
    ARRAY_EXTEND(pool, sketch->shapes, layer->sheet->shapes);
    ARRAY_EXTEND(pool, sketch->entries, layer->sheet->entries);
    ARRAY_EXTEND(pool, sketch->fills, layer->sheet->fills);
    return errand_report(errand);
}

static Errand errand_of(Layer layer) {
    Layer *kept = POOL_COPY(layer.canvas->pool, Layer, &layer);
    return (Errand){.series = {layer.series}, .item = layer.fill, .subject = kept};
}

/* A scale of colours or sizes is shared. */
static bool stands_alone(const Series *series) {
    return series->pool && !series->spec->by[BY_COLOR].text && !series->spec->by[BY_SIZE].text;
}

/* Where a tint is only a paler colour, as in MetaPost's own output, it would hide a pattern. */
static void sink_tint(Shapes shapes, size_t index) {
    if (index >= shapes.count || !shapes.items[index].paint.filled ||
        shapes.items[index].paint.opacity == 1)
        return;
    for (size_t i = index; i--;) {
        Shape other = shapes.items[i];
        if (other.role != ROLE_FILL)
            continue;
        if (other.paint.filled)
            break;
        shapes.items[i] = shapes.items[index];
        shapes.items[index] = other;
        index = i;
    }
}

/* Of the fills that name one curve, only the first can be drawn ahead. */
static bool draw_fills(Canvas *canvas) {
    const Plot *plot = canvas->plot;
    Errand *errands = POOL_NEW(canvas->pool, Errand, plot->fills.count);
    bool *named = POOL_NEW(canvas->pool, bool, plot->series.count);
    for (size_t i = 0; i < plot->fills.count; i++) {
        const Item *fill = plot->fills.items + i;
        errands[i] = errand_of((Layer){canvas, .fill = fill});
        bool alone = fill->series[0] || fill->fill->kind == FILL_WHERE; /* the rest take no time */
        for (int k = 0; k < 2 && fill->series[k]; k++) {
            const Series *series = errands[i].series[k] = fill->series[k];
            alone =
                alone && stands_alone(series) && !named[series->number - 1] &&
                !canvas_curve(canvas, series)->surface.at; /* whose strands hold a lane's pool */
            named[series->number - 1] = true;
        }
        errands[i].plot = alone ? plot : NULL;
    }
    errands_run(canvas->pool, errands, plot->fills.count, draw_ahead);
    for (size_t i = 0; i < plot->fills.count; i++) {
        size_t first = canvas->sketch->shapes.count;
        if (!add_layer(errands + i))
            return false;
        sink_tint(canvas->sketch->shapes, first);
    }
    return true;
}

/* Broken lines are darker and dots larger, so that all weigh the same. */
static bool read_grid(const Plot *plot, Paint *paint) {
    const StyleSpec *style = &plot->spec->grid_style;
    double grey = style->dash == DASH_DOTTED ? 0.55 : style->dash > DASH_SOLID ? 0.74 : 0.82;
    *paint = paint_stroke(color_mix(WHITE, BLACK, grey),
                          (style->dash == DASH_DOTTED ? 0.45 : 0.3) * BP_PER_PT, DASH_SOLID);
    return plot_style(plot, style, NULL, paint);
}

static bool add_entry(Canvas *canvas, const EntrySpec *spec) {
    Sketch before = *canvas->sketch;
    Paint paint = paint_stroke(BLACK, 0.8 * BP_PER_PT, DASH_SOLID);
    if (!plot_style(canvas->plot, &spec->style, &canvas->plot->bindings, &paint) ||
        !slides_read(canvas->plot, &spec->style, &canvas->plot->bindings, &canvas->hidden_on))
        return false;
    Series series = {.marker = style_marker(&spec->style, spec->draw)};
    Curve curve = {&series, &(CurveSpec){.draw = spec->draw},
                   .report = {.name = "entry", .paint = paint}};
    Shapes sample = curve_sample(canvas, &curve);
    if (spec->draw == DRAW_BARS && sample.count) {
        sample.items->paths.items[0] = legend_patch(canvas->pool, canvas->plot->font_size);
        sample.items->paint = paint_fill(paint.color, paint.opacity);
    }
    ARRAY_PUSH(
        canvas->pool, canvas->sketch->entries,
        (LegendEntry){family_label(canvas->pool, spec->label, &canvas->plot->bindings), sample, 0});
    add_overlay(canvas, &before);
    return true;
}

/* The user's own entries of the legend keep their places among those of the curves. */
static bool draw_curves(Canvas *canvas, const Errand *errands) {
    const Plot *plot = canvas->plot;
    const Spec *spec = plot->spec;
    const EntrySpec *entry = spec->entries.items;
    for (size_t i = 0; i <= plot->series.count; i++) {
        const Series *series = i < plot->series.count ? plot->series.items[i] : NULL;
        for (; entry < ARRAY_END(spec->entries); entry++) {
            if (series && series->rank < entry->curves_before)
                break;
            if (!add_entry(canvas, entry))
                return false;
        }
        if (series && !add_layer(errands + i))
            return false;
    }
    return true;
}

/* There is an errand for each of its curves. */
static bool draw_plot(Canvas *canvas, const Errand *errands) {
    const Plot *plot = canvas->plot;
    Sketch *sketch = canvas->sketch;
    if (!draw_curves(canvas, errands))
        return false;
    scatter_add_keys(canvas);
    if (!report_absent(canvas) || !read_grid(plot, &sketch->grid) ||
        !draw_items(canvas, plot->fields) || !draw_fills(canvas) ||
        !draw_items(canvas, plot->marks))
        return false;
    for (size_t i = 0; i < plot->series.count; i++) {
        if (!plot->series.items[i]->implied)
            ARRAY_PUSH(plot->pool, sketch->curves, canvas->curves[i].report);
        ARRAY_RELEASE(plot->pool, canvas->curves[i].trace.samples);
    }
    pool_release(plot->pool, canvas->curves);
    return true;
}

bool draw_plots(Plots plots, int decimals, Sketch *sketches) {
    Pool *pool = plots.items[0]->pool;
    Canvas *canvases = POOL_NEW(pool, Canvas, plots.count);
    ARRAY(Errand) errands = {0};
    for (size_t i = 0; i < plots.count; i++) {
        const Plot *plot = plots.items[i];
        sketches[i] = blank_sketch(plot, decimals);
        canvases[i] = (Canvas){pool, plot->diag, plot, .sketch = sketches + i,
                               .curves = POOL_NEW(pool, Curve, plot->series.count)};
        for (size_t k = 0; k < plot->series.count; k++) {
            const Series *series = plot->series.items[k];
            ARRAY_PUSH(pool, errands, errand_of((Layer){canvases + i, .series = series}));
            ARRAY_LAST(errands).plot = stands_alone(series) ? plot : NULL;
        }
    }
    ARRAY_RESERVE(pool, errands, 1);
    errands_run(pool, errands.items, errands.count, draw_ahead);
    const Errand *next = errands.items;
    for (size_t i = 0; i < plots.count; next += plots.items[i++]->series.count)
        if (!draw_plot(canvases + i, next))
            return plot_blame(plots.items[i]);
    return true;
}
