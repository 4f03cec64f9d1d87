/* What a regression leaves of its points, on the scale on which it measured that, about a line at
 * zero. They look like the points that they are left of. */
#include "curves/bars.h"
#include "curves/kinds.h"
#include "curves/listed.h"
#include "curves/regress.h"
#include "plot/family.h"

static const Color ZERO_LINE = {.red = 0.5, .green = 0.5, .blue = 0.5};

static void take_looks(Plot *plot, Series *series, const FittedModel *model) {
    const Series *data = model->data;
    const Plot *source = model->source;
    const StyleSpec *style = &series->spec->style;
    if (!style->has_color) {
        series->paint.color = data->paint.color;
        series->paint.dash = style->dash == UNSET ? DASH_SOLID : series->paint.dash;
    }
    if (style->marker == UNSET && series->marker != MARKER_NONE && data->marker != MARKER_NONE)
        series->marker = data->marker;
    if (!style->marker_size.amount.text)
        series->paint.marker_size = data->paint.marker_size;
    series->units[0] = data->units[0];
    series->times[0] = data->times[0];
    series->titles[0] = data->titles[0];
    if (!plot->times[AXIS_X]->kind)
        *plot->times[AXIS_X] = *source->times[AXIS_X];
    for (size_t i = plot->places[AXIS_X]->count; i < source->places[AXIS_X]->count; i++)
        ARRAY_PUSH(plot->pool, *plot->places[AXIS_X], source->places[AXIS_X]->items[i]);
}

static bool subtract(Plot *plot, Series *series, const FittedModel *model) {
    const Series *data = model->data;
    Formula *formula = regress_formula(model, model->fit.values);
    for (size_t i = 0; i < data->points.count && formula; i++) {
        if (!regress_counts(model, i))
            continue;
        Point point = data->points.items[i];
        double left =
            (model->log ? log(point.y) : point.y) - regress_level(model, formula, point.x);
        ARRAY_PUSH(plot->pool, series->points, (Point){point.x, left});
        for (Spread spread = SPREAD_X; spread <= SPREAD_Y; spread++) {
            if (!data->spreads[spread].count || series->spec->spreads[spread][0].text)
                continue;
            Interval bar = data->spreads[spread].items[i];
            double unit = model->log && spread == SPREAD_Y ? point.y : 1;
            ARRAY_PUSH(plot->pool, series->spreads[spread],
                       (Interval){bar.low / unit, bar.high / unit});
        }
    }
    return !script_failed(model->plot->script);
}

static bool find_residuals(Plot *plot, Series *series) {
    Snippet name = series->spec->regress.residuals;
    name.text = family_substitute(plot->pool, name.text, &series->bindings);
    const Plot *panel = NULL;
    const Series *fitted = plot_find_back(plot, name, &panel);
    if (!fitted)
        return false;
    if (!fitted->model) {
        diag_error(plot->diag, name.place, "%s has no regress, so it has no residuals", name.text);
        return diag_hint(plot->diag, "name the fitted curve, not its data");
    }
    if (!regress_finish(fitted->model) || !subtract(plot, series, fitted->model))
        return false;
    take_looks(plot, series, fitted->model);
    series->finish = NULL;
    return listed_complete(plot, series) && (!series->finish || series->finish(plot, series));
}

static bool read_residuals(Plot *plot, Series *series) {
    (void)plot;
    series->finish = find_residuals;
    return true;
}

/* Zero stands in the middle. */
static void reach_residuals(Framing *framing, Series *series) {
    listed_reach(framing, series);
    double farthest = 0;
    for (size_t i = 0; i < series->points.count; i++) {
        Point point = series->points.items[i];
        const Intervals *errors = series->spreads + SPREAD_Y;
        Interval bar = errors->count ? errors->items[i] : interval_of(0);
        if (interval_has(framing->axes[0]->given, point.x) && series_keeps(series, point))
            farthest = fmax(farthest, fmax(bar.low - point.y, point.y + bar.high));
    }
    frame_include(framing, 1, -farthest, END_AIRY);
    frame_include(framing, 1, farthest, END_AIRY);
}

static bool draw_residuals(Canvas *canvas, Curve *curve) {
    const Series *series = curve->series;
    bool first = true;
    for (size_t i = 0; i + 1 < series->number; i++) {
        const CurveSpec *other = canvas->plot->series.items[i]->spec;
        first = first && (other->kind != CURVE_RESIDUALS || other->hidden ||
                          other->second != series->spec->second);
    }
    double zero = bars_to_page(canvas, 1, 0);
    Shape line = {.role = ROLE_GUIDE,
                  .about = "zero",
                  .paint = paint_stroke(ZERO_LINE, HAIRLINE, DASH_SOLID)};
    if (first)
        bars_add_line(canvas, &line.paths, (Point){0, zero}, (Point){canvas->view.size.x, zero});
    canvas_add(canvas, line);
    return listed_draw(canvas, curve);
}

const CurveMethods RESIDUALS_CURVE = {read_residuals, reach_residuals, draw_residuals,
                                      listed_absence, listed_sample};
