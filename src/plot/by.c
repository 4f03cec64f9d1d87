#include "plot/by.h"

#include <string.h>

/* For what has no value, and in the legend. */
static const Color NEUTRAL = {.red = 0.45, .green = 0.45, .blue = 0.45};

/* x, y, and then the names of the parameter. */
static Formula *formula_of(const Plot *plot, const Series *series, Snippet text) {
    CurveKind kind = series->spec->kind;
    Strings names = {0};
    ARRAY_PUSH(plot->pool, names, "x");
    ARRAY_PUSH(plot->pool, names, "y");
    if (series_is_listed(series))
        ARRAY_PUSH(plot->pool, names, kind == CURVE_SEQUENCE ? "n" : "row");
    else if (series->function.along == NO_AXIS ||
             script_name_use(plot->script, "t", &series->bindings) == NAME_FREE)
        ARRAY_PUSH(plot->pool, names, "t");
    if (kind == CURVE_POLAR) {
        ARRAY_PUSH(plot->pool, names, "theta");
        ARRAY_PUSH(plot->pool, names, "r");
    }
    return formula_open(plot->script, text, names, &series->bindings);
}

static bool evaluate(const Plot *plot, Series *series, By by) {
    Formula *formula = formula_of(plot, series, series->spec->by[by]);
    for (size_t i = 0; formula && i < series->points.count; i++) {
        Point at = series->points.items[i];
        double arguments[] = {at.x, at.y,
                              series->spec->kind == CURVE_SEQUENCE ? at.x : (double)i + 1};
        ARRAY_PUSH(plot->pool, series->by[by],
                   point_is_finite(at) ? formula_value(formula, arguments) : NAN);
    }
    return formula && !script_failed(plot->script);
}

double by_color_at(const Plot *plot, const Series *series, double t, Point at) {
    if (!series_is_listed(series))
        return formula_value(series->color_formula,
                             (double[]){at.x, at.y, t, t, plot->centre + hypot(at.x, at.y)});
    const Numbers *values = series->by + BY_COLOR;
    double index = clamp(t, 0, (double)values->count - 1),
           share = series->spec->draw == DRAW_STEPS ? 0 : index - floor(index);
    const double *value = values->items + (size_t)index;
    return share > 0 ? value[0] + share * (value[1] - value[0]) : value[0];
}

static bool is_in_window(const Plot *plot, const Series *series, Point at) {
    View view = frame_view(&plot->frame, series->spec->second);
    return plot->frame.kind->outside(&view, view_to_page(&view, at)) <= series->fit.tolerance;
}

static bool shade_points(const Plot *plot, Series *series, Shading *shading) {
    bool separate = series->spec->draw == DRAW_MARKERS;
    shading->exact = true;
    for (size_t i = 0; i < series->points.count; i++) {
        Point at = series->points.items[i];
        if (series_keeps(series, at) && (!separate || is_in_window(plot, series, at)))
            shading_include(shading, series->by[BY_COLOR].items + i, 1);
    }
    return true;
}

typedef struct {
    const Plot *plot;
    const Series *series;
} ColoredCurve;

/* The curve's parameter stands in for x. */
static double value_along(void *context, Point parameter) {
    const ColoredCurve *along = context;
    const Function *function = &along->series->function;
    Point at = function->at(function->context, parameter.x);
    return is_in_window(along->plot, along->series, at)
               ? by_color_at(along->plot, along->series, parameter.x, at)
               : NAN;
}

static bool shade_function(const Plot *plot, Series *series, Shading *shading) {
    Function function = series->function;
    if (function.along != NO_AXIS &&
        !plot_confine(plot, series, &function,
                      axis_range(plot->frame.axes + series_axis(series, function.along))))
        return true;
    if (function.prepare)
        function.prepare(function.context, function.domain);
    View view = {.size = plot->frame.view.size};
    view.scales[0] =
        scale_make(function.domain.low, function.domain.high, function.geometric, view.size.x);
    view.scales[1] = scale_make(0, 1, false, view.size.y);
    /* In one dimension the samples are dense enough, so it passes for too costly to be searched. */
    levels_shade(
        plot->pool,
        (Surface){.at = value_along, .context = &(ColoredCurve){plot, series}, .cost = SIZE_MAX},
        &view, shading);
    return true;
}

static bool check_sizes(const Plot *plot, Series *series) {
    for (size_t i = 0; i < series->by[BY_SIZE].count; i++) {
        double size = series->by[BY_SIZE].items[i];
        if (size < 0 || isinf(size)) {
            diag_error(
                plot->diag, series->spec->by[BY_SIZE].place,
                "size_by is %g at point %zu of %s, but an area must be finite and not below zero",
                size, i + 1, series->name);
            return diag_hint(plot->diag, "take abs() of it, and show its sign with color_by");
        }
        series->largest_size = fmax(series->largest_size, size);
    }
    return true;
}

bool by_read(Plot *plot, Series *series) {
    const CurveSpec *spec = series->spec;
    bool listed = series_is_listed(series);
    for (By by = 0; by < BY_COUNT && listed; by++)
        if (spec->by[by].text && !series->by[by].count && !evaluate(plot, series, by))
            return false;
    if (!spec->by[BY_COLOR].text)
        return check_sizes(plot, series);
    series->paint.color = NEUTRAL;
    series->paint.dash = DASH_SOLID;
    series->shade = listed ? shade_points : shade_function;
    series->color_formula = listed ? NULL : formula_of(plot, series, spec->by[BY_COLOR]);
    return listed ? check_sizes(plot, series) : series->color_formula != NULL;
}

void by_settle_sizes(Plots plots) {
    ARRAY(Series *) sized = {0};
    for (size_t i = 0; i < plots.count; i++)
        for (size_t k = 0; k < plots.items[i]->series.count; k++)
            if (plots.items[i]->series.items[k]->by[BY_SIZE].count)
                ARRAY_PUSH(plots.items[i]->pool, sized, plots.items[i]->series.items[k]);
    for (size_t i = 0; i < sized.count; i++)
        for (size_t k = 0; k < sized.count; k++)
            if (strcmp(sized.items[i]->spec->by[BY_SIZE].text,
                       sized.items[k]->spec->by[BY_SIZE].text) == 0)
                sized.items[i]->largest_size =
                    greater(sized.items[i]->largest_size, sized.items[k]->largest_size);
}

static double value_in_field(void *formula, Point at) {
    return formula_value(formula, (double[]){at.x, at.y});
}

bool by_shade_field(const Plot *plot, Item *field, Shading *shading) {
    static const char *names[] = {"x", "y"};
    field->color_formula =
        formula_open(plot->script, field->field->color_by, (Strings){names, 2, 2}, NULL);
    if (field->color_formula)
        levels_shade(plot->pool, (Surface){.at = value_in_field, .context = field->color_formula},
                     &plot->frame.view, shading);
    return field->color_formula;
}
