#include "curves/regress.h"

#include <string.h>

#include "base/text.h"
#include "plot/family.h"
#include "regression/regression.h"
#include "script/multivariate.h"

enum { MOST_PARAMETERS = 30, MOST_FITTED = 10000000 /* rows times parameters */ };

/* A level and a slope may well both be nil; so many parameters that all are suggest a poor fit. */
enum { LEAST_VAGUE = 3 };

typedef struct {
    Plot *plot;
    Series *series;
    Binding *parameters;
    size_t count;
    Multivariate *formula;
    Numbers x, measured, weights;
} Problem;

static void bind_values(const Problem *problem, const double *values) {
    script_unbind(problem->plot->script);
    for (size_t k = 0; k < problem->count; k++)
        problem->parameters[k].value = values[k];
}

static double model_at(const Problem *problem, size_t row) {
    double x = problem->x.items[row];
    return multivariate_at(problem->formula, (double[]){x, x});
}

static bool evaluate(void *context, const double *parameters, double *values) {
    const Problem *problem = context;
    bind_values(problem, parameters);
    for (size_t i = 0; i < problem->x.count; i++)
        values[i] = model_at(problem, i) * problem->weights.items[i];
    return !script_failed(problem->plot->script);
}

/* The rows that have both values, within the data's own domain. */
static bool gather_rows(Problem *problem, const Series *data) {
    const Plot *plot = problem->plot;
    const Intervals *errors = data->spreads + SPREAD_Y;
    for (size_t i = 0; i < data->points.count; i++) {
        Point point = data->points.items[i];
        if (!point_is_finite(point) ||
            (data->has_domain && !interval_has(data->function.domain, point.x)))
            continue;
        double error = errors->count ? errors->items[i].low / 2 + errors->items[i].high / 2 : 1;
        if (!isnormal(error)) {
            diag_error(plot->diag, data->spec->spreads[SPREAD_Y][0].place,
                       "the error is %s at x = %g, so that point has no weight in the regression",
                       error == 0 ? "zero" : "missing", point.x);
            return diag_hint(plot->diag, "give it an error, or leave it out with domain:");
        }
        ARRAY_PUSH(plot->pool, problem->x, point.x);
        ARRAY_PUSH(plot->pool, problem->measured, point.y / error);
        ARRAY_PUSH(plot->pool, problem->weights, 1 / error);
    }
    Place place = problem->series->spec->regress.to.place;
    if (problem->x.count * problem->count > MOST_FITTED)
        return diag_error(plot->diag, place,
                          "the regression has more than the limit of %d points times parameters",
                          MOST_FITTED);
    return problem->x.count >= problem->count ||
           diag_error(plot->diag, place, "%zu parameters need as many points, but %s has %zu",
                      problem->count, data->name, problem->x.count);
}

/* Far from zero, the terms of a model are too alike for floats. Returns false. */
static bool hint_offset(const Problem *problem) {
    Interval extent = INTERVAL_NONE;
    for (size_t i = 0; i < problem->x.count; i++)
        extent = interval_with(extent, problem->x.items[i]);
    return interval_least(extent) > 10 * interval_width(extent) &&
           diag_hint(problem->plot->diag,
                     "x is far from zero: write (x %c %.10g) for it in the model",
                     extent.low < 0 ? '+' : '-', fabs(extent.low));
}

static bool refuse(const Problem *problem, const Regression *fit) {
    Diag *diag = problem->plot->diag;
    Place place = problem->series->spec->regress.start.items[0].name.place;
    Buffer values = {.pool = diag->pool};
    for (size_t k = 0; k < problem->count; k++)
        buffer_printf(&values, "%s%s = %.6g", k ? ", " : "", problem->parameters[k].name,
                      fit->values[k]);
    size_t row = 0;
    while (row + 1 < problem->x.count && fabs(model_at(problem, row)) < 1e150)
        row++;
    if (fit->outcome == REGRESSION_UNDEFINED)
        diag_error(diag, place, "with %s, the model is undefined or overflows at x = %g",
                   buffer_text(&values), problem->x.items[row]);
    else
        diag_error(diag, place, "the regression has not converged; it got as far as %s",
                   buffer_text(&values));
    diag_hint(diag, "start from values with which the curve comes near the data");
    return hint_offset(problem);
}

static void report(const Problem *problem, const Regression *fit) {
    Diag *diag = problem->plot->diag;
    Series *series = problem->series;
    Buffer open = {.pool = diag->pool};
    bool vague = problem->count >= LEAST_VAGUE && !fit->linear;
    for (size_t k = 0; k < problem->count; k++) {
        const char *name = problem->parameters[k].name;
        ARRAY_PUSH(diag->pool, series->parameters,
                   (Parameter){name, fit->values[k], fit->errors[k], fit->leeways[k]});
        vague = vague && fit->errors[k] > fabs(fit->values[k]);
        if (isinf(fit->errors[k]))
            buffer_printf(&open, "%s%s", open.length ? ", " : "", name);
    }
    Place place = series->spec->regress.start.items[0].name.place;
    if (open.length) {
        diag_warning(diag, place, "in the regression of %s, the data does not determine %s",
                     series->name, buffer_text(&open));
        diag_hint(diag, "drop a parameter that does another's work, or start nearer to the data");
        hint_offset(problem);
    } else if (vague) {
        diag_warning(diag, place, "in the regression of %s, every error exceeds its value",
                     series->name);
        diag_hint(diag,
                  "this may be a false minimum; start nearer to the data, or drop a parameter");
    } else if (isnan(fit->errors[0])) {
        diag_warning(
            diag, place,
            "%s has as many parameters as there are points, so their errors are not determined",
            series->name);
    }
}

static bool fit_model(Plot *plot, Series *series) {
    const RegressSpec *spec = &series->spec->regress;
    Snippet name = {family_substitute(plot->pool, spec->to.text, &series->bindings),
                    spec->to.place};
    const Series *data = plot_find(plot, name);
    if (!data)
        return false;
    if (!series_is_listed(data))
        return diag_error(plot->diag, name.place,
                          "regress needs a curve of data or points, but %s is a formula",
                          name.text);
    Problem problem = {.plot = plot, .series = series, .count = spec->start.count};
    problem.parameters = series->bindings.items + series->bindings.count - problem.count;
    double start[MOST_PARAMETERS];
    bool aliased = script_name_use(plot->script, "t", &series->bindings) == NAME_FREE;
    for (size_t k = 0; k < problem.count; k++)
        start[k] = problem.parameters[k].value;
    Snippet model = series->spec->y;
    if (text_is_identifier(model.text) &&
        script_name_use(plot->script, model.text, &series->bindings) == NAME_FUNCTION)
        model.text = text_format(plot->pool, "%s(x)", model.text);
    problem.formula = script_multivariate(plot->script, model,
                                          (Strings){(const char *[]){"x", "t"}, aliased ? 2 : 1, 2},
                                          &series->bindings);
    if (!problem.formula || !gather_rows(&problem, data))
        return false;
    Regression fit = regression_solve(
        plot->pool,
        &(Model){problem.x.count, problem.count, problem.measured.items, evaluate, &problem},
        start);
    if (script_failed(plot->script))
        return false;
    bind_values(&problem, fit.values);
    if (fit.outcome != REGRESSION_CONVERGED)
        return refuse(&problem, &fit);
    report(&problem, &fit);
    return true;
}

bool regress_begin(Plot *plot, Series *series) {
    const RegressSpec *spec = &series->spec->regress;
    if (spec->start.count > MOST_PARAMETERS)
        return diag_error(plot->diag, spec->to.place,
                          "the regression has more than the limit of %d parameters",
                          MOST_PARAMETERS);
    Bindings bindings = {0};
    for (size_t i = 0; i < series->bindings.count; i++)
        ARRAY_PUSH(plot->pool, bindings, series->bindings.items[i]);
    for (size_t k = 0; k < spec->start.count; k++) {
        Definition start = spec->start.items[k];
        Binding binding = {.name = start.name.text};
        if (!text_is_identifier(binding.name) || strcmp(binding.name, "x") == 0)
            return diag_error(plot->diag, start.name.place,
                              "a parameter needs a plain name other than x, such as tau");
        if (!plot_number(plot, start.body, &series->bindings, &binding.value))
            return false;
        ARRAY_PUSH(plot->pool, bindings, binding);
    }
    script_unbind(plot->script);
    series->bindings = bindings;
    series->finish = fit_model;
    return true;
}
