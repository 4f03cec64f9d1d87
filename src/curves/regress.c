#include "curves/regress.h"

#include <float.h>
#include <gsl/gsl_cdf.h>
#include <string.h>

#include "base/text.h"
#include "curves/kinds.h"
#include "math/solve.h"
#include "plot/family.h"

enum { MOST_FITTED = 10000000 /* rows times parameters */ };

/* A level and a slope may well both be nil; so many parameters that all are suggest a poor fit. */
enum { LEAST_VAGUE = 3 };

/* One row in so many may lack exact slopes. */
enum { FEW_INEXACT = 8 };

/* A fit to many rows starts from one to so many of them, if that makes each parameter so many times
 * its error. */
enum { SAMPLED_ROWS = 1500, SIGNIFICANT = 5 };

typedef struct {
    double x, y;
    double error; /* of y, or 1 */
} Measured;

/* How a row's residual is measured. */
typedef enum { RESIDUAL_PLAIN, RESIDUAL_RELATIVE, RESIDUAL_LOG } ResidualScale;

typedef struct {
    Plot *plot;
    FittedModel *model;
    size_t count;     /* of parameters */
    size_t variables; /* of the formula before those: x, and perhaps t */
    Formula *formula;
    /* If a function may read the parameters, they are these globals, and not its variables. */
    Binding *globals;
    ARRAY(Measured) rows;
    bool near; /* the start is the result of a sample */
    ResidualScale scale;
    double *measured, *weights; /* of each row, on that scale */
} Fitting;

static const Binding *parameters_of(const FittedModel *model) {
    return ARRAY_END(model->series->bindings) - model->series->spec->regress.start.count;
}

static Strings variables_of(const FittedModel *model) {
    Strings names = {0};
    ARRAY_PUSH(model->plot->pool, names, "x");
    if (script_name_use(model->plot->script, "t", &model->series->bindings) == NAME_FREE)
        ARRAY_PUSH(model->plot->pool, names, "t");
    return names;
}

/* Bindings of its own, which may change while those of the series stay. */
static Bindings *copy_bindings(const FittedModel *model, const double *values) {
    Bindings given = model->series->bindings, *own = POOL_NEW(model->plot->pool, Bindings, 1);
    size_t first = given.count - model->series->spec->regress.start.count;
    for (size_t i = 0; i < given.count; i++) {
        ARRAY_PUSH(model->plot->pool, *own, given.items[i]);
        own->items[i].value = i < first ? given.items[i].value : values[i - first];
    }
    return own;
}

static Formula *compile(const FittedModel *model, Strings variables, const Bindings *bindings) {
    Snippet text = model->series->spec->y;
    if (text_is_identifier(text.text) &&
        script_name_use(model->plot->script, text.text, bindings) == NAME_FUNCTION)
        text.text = text_format(model->plot->pool, "%s(x)", text.text);
    return formula_open(model->plot->script, text, variables, bindings);
}

Formula *regress_formula(const FittedModel *model, const double *values) {
    return compile(model, variables_of(model), copy_bindings(model, values));
}

double regress_level(const FittedModel *model, Formula *formula, double x) {
    double value = formula_value(formula, (double[]){x, x});
    return model->log ? log(value) : value;
}

/* All of the formula's arguments but x. */
static void set_parameters(const Fitting *fitting, const double *values, double *arguments) {
    memcpy(arguments + fitting->variables, values, fitting->count * sizeof *values);
    if (!fitting->globals)
        return;
    script_unbind(fitting->plot->script);
    for (size_t k = 0; k < fitting->count; k++)
        fitting->globals[k].value = values[k];
}

static double weighed(const Fitting *fitting, size_t row, double value) {
    return (fitting->scale == RESIDUAL_LOG ? log(value) : value) * fitting->weights[row];
}

static bool evaluate(void *context, const double *parameters, size_t stride, double *values) {
    const Fitting *fitting = context;
    double arguments[2 + MOST_PARAMETERS];
    set_parameters(fitting, parameters, arguments);
    for (size_t i = 0; i < fitting->rows.count; i += stride) {
        arguments[0] = arguments[fitting->variables - 1] = fitting->rows.items[i].x;
        values[i] = weighed(fitting, i, formula_value(fitting->formula, arguments));
    }
    return !script_failed(fitting->plot->script);
}

/* For a row without exact slopes, such as that of x^b at zero. */
static double take_differences(const Fitting *fitting, double *arguments, double *slopes) {
    for (size_t k = 0; k < fitting->count; k++) {
        double *parameter = arguments + fitting->variables + k, own = *parameter,
               step = cbrt(DBL_EPSILON) * (own == 0 ? 1 : fabs(own));
        *parameter = own + step;
        slopes[k] = formula_value(fitting->formula, arguments);
        *parameter = own - step;
        slopes[k] = (slopes[k] - formula_value(fitting->formula, arguments)) / (2 * step);
        *parameter = own;
    }
    return formula_value(fitting->formula, arguments);
}

/* Such plain differences will do for a few rows, and the solver has better ones. */
static bool differentiate(void *context, const double *parameters, double *values, double *slopes,
                          size_t pitch) {
    const Fitting *fitting = context;
    double arguments[2 + MOST_PARAMETERS], value = 0;
    size_t inexact = 0;
    set_parameters(fitting, parameters, arguments);
    for (size_t i = 0; i < fitting->rows.count; i++, slopes += pitch) {
        arguments[0] = arguments[fitting->variables - 1] = fitting->rows.items[i].x;
        if (!formula_gradient(fitting->formula, arguments, fitting->variables, fitting->count,
                              &value, slopes)) {
            if (++inexact > fitting->rows.count / FEW_INEXACT)
                return false;
            value = take_differences(fitting, arguments, slopes);
        }
        values[i] = weighed(fitting, i, value);
        for (size_t k = 0; k < fitting->count; k++)
            slopes[k] *= fitting->weights[i] / (fitting->scale == RESIDUAL_LOG ? value : 1);
    }
    return true;
}

static bool has_errors(const FittedModel *model) {
    return model->data->spreads[SPREAD_Y].count > 0;
}

bool regress_counts(const FittedModel *model, size_t row) {
    Point point = model->data->points.items[row];
    return series_keeps(model->data, point) && (!model->log || point.y > 0);
}

static int compare_rows(const void *first, const void *second) {
    const Measured *a = first, *b = second;
    return a->x != b->x   ? number_order(a->x, b->x)
           : a->y != b->y ? number_order(a->y, b->y)
                          : number_order(a->error, b->error);
}

static bool gather_rows(Fitting *fitting) {
    const Plot *plot = fitting->plot;
    FittedModel *model = fitting->model;
    const Series *data = model->data;
    const Intervals *errors = data->spreads + SPREAD_Y;
    Place place = model->series->spec->regress.to.place;
    size_t left_out = 0;
    for (size_t i = 0; i < data->points.count; i++) {
        Point point = data->points.items[i];
        if (!regress_counts(model, i)) {
            left_out += series_keeps(data, point);
            continue;
        }
        double error = errors->count ? errors->items[i].low / 2 + errors->items[i].high / 2 : 1;
        if (!isnormal(error)) {
            Place given = data->spec->spreads[SPREAD_Y][0].place;
            diag_error(plot->diag, given.source ? given : place,
                       "the error is %s at x = %g, so that point has no weight in the regression",
                       error == 0 ? "zero" : "missing", point.x);
            return diag_hint(plot->diag, "give it an error, or leave it out with domain:");
        }
        ARRAY_PUSH(plot->pool, fitting->rows, (Measured){point.x, point.y, error});
        model->extent = interval_with(model->extent, point.x);
    }
    if (left_out) {
        diag_warning(plot->diag, place,
                     "the regression fits logarithms, so it leaves out %zu point%s of %s at or "
                     "below zero",
                     left_out, left_out > 1 ? "s" : "", data->name);
        diag_hint(plot->diag, "to fit the values themselves, add scale: linear to regress");
    }
    size_t count = fitting->rows.count;
    if (count * fitting->count > MOST_FITTED)
        return diag_error(plot->diag, place,
                          "the regression has more than the limit of %d points times parameters",
                          MOST_FITTED);
    if (count < fitting->count)
        return diag_error(plot->diag, place, "%zu parameters need as many points, but %s has %zu",
                          fitting->count, data->name, count);
    if (count <= FEW_ROWS)
        ARRAY_SORT(fitting->rows, compare_rows);
    fitting->measured = POOL_NEW(plot->pool, double, count);
    fitting->weights = POOL_NEW(plot->pool, double, count);
    return true;
}

static Regression solve_on(Fitting *fitting, ResidualScale scale, const double *start) {
    bool errors = has_errors(fitting->model);
    fitting->scale = scale;
    for (size_t i = 0; i < fitting->rows.count; i++) {
        Measured row = fitting->rows.items[i];
        double error = errors ? row.error : scale == RESIDUAL_PLAIN ? 1 : row.y;
        fitting->weights[i] = (scale == RESIDUAL_LOG ? row.y : 1) / error;
        fitting->measured[i] = weighed(fitting, i, row.y);
    }
    Model model = {fitting->rows.count,
                   fitting->count,
                   fitting->measured,
                   evaluate,
                   fitting->globals ? NULL : differentiate,
                   fitting};
    return regression_solve(fitting->plot->pool, &model, start, fitting->near);
}

static bool is_sound(const Fitting *fitting, const Regression *fit) {
    return fit->outcome == REGRESSION_CONVERGED && fit->rank == fitting->count;
}

/* A start at which the model is not above zero has no logarithm, and one that is far off may lead
 * nowhere. A fit of the values themselves then finds a better one. */
static Regression solve(Fitting *fitting, const double *start) {
    static const ResidualScale detours[] = {RESIDUAL_RELATIVE, RESIDUAL_PLAIN};
    if (!fitting->model->log)
        return solve_on(fitting, RESIDUAL_PLAIN, start);
    Regression fit = solve_on(fitting, RESIDUAL_LOG, start);
    for (size_t i = 0; i < COUNT_OF(detours) && !is_sound(fitting, &fit); i++) {
        Regression again =
            solve_on(fitting, RESIDUAL_LOG, solve_on(fitting, detours[i], start).values);
        if (again.outcome == REGRESSION_CONVERGED || fit.outcome == REGRESSION_UNDEFINED)
            fit = again;
    }
    return fit;
}

/* False if the sample leaves a doubt: it may have missed a narrow feature. */
static bool solve_sample(const Fitting *fitting, const double *start, Regression *fit) {
    Fitting sample = *fitting;
    Measured rows[SAMPLED_ROWS];
    double share = (double)fitting->rows.count / SAMPLED_ROWS;
    for (size_t i = 0; i < SAMPLED_ROWS; i++)
        rows[i] = fitting->rows.items[(size_t)(((double)i + solve_scatter(i + 1)) * share)];
    qsort(rows, SAMPLED_ROWS, sizeof *rows, compare_rows);
    sample.rows.items = rows;
    sample.rows.count = SAMPLED_ROWS;
    *fit = solve(&sample, start);
    bool clear = is_sound(&sample, fit) && !fit->linear;
    for (size_t k = 0; k < fitting->count && clear; k++)
        clear =
            fabs(fit->values[k]) > SIGNIFICANT * fit->errors[k] * fit->misfit / sqrt(SAMPLED_ROWS);
    return clear;
}

static Regression solve_all(Fitting *fitting, const double *start) {
    Regression fit;
    if (fitting->rows.count > 3 * (size_t)SAMPLED_ROWS && solve_sample(fitting, start, &fit)) {
        fitting->near = true;
        fit = solve(fitting, fit.values);
        fitting->near = false;
        if (is_sound(fitting, &fit))
            return fit;
    }
    return solve(fitting, start);
}

/* Whether the model changes with the globals of its parameters' names, at these values of them. */
static bool reads_globals(const Fitting *fitting, Binding *globals, const double *values) {
    size_t stride = fitting->rows.count / SAMPLED_ROWS + 1;
    double arguments[2 + MOST_PARAMETERS], levels[SAMPLED_ROWS];
    set_parameters(fitting, values, arguments);
    for (int moved = 0; moved < 2; moved++) {
        script_unbind(fitting->plot->script);
        for (size_t k = 0; k < fitting->count; k++)
            globals[k].value = values[k] + moved * (fabs(values[k]) + 1) * solve_scatter(k + 1) / 8;
        for (size_t i = 0; i * stride < fitting->rows.count; i++) {
            arguments[0] = arguments[fitting->variables - 1] = fitting->rows.items[i * stride].x;
            double level = formula_value(fitting->formula, arguments);
            if (moved && !(level == levels[i]))
                return true;
            levels[i] = level;
        }
    }
    return false;
}

/* As variables the parameters have exact slopes. But a function may read them as globals, which is
 * looked for before the fit and after it. False after an error. */
static bool make_fit(Fitting *fitting, const double *start) {
    FittedModel *model = fitting->model;
    Strings names = variables_of(model);
    Bindings *bindings = copy_bindings(model, start);
    Binding *globals = ARRAY_END(*bindings) - fitting->count;
    bool readable = false;
    fitting->variables = names.count;
    for (size_t k = 0; k < fitting->count; k++) {
        ARRAY_PUSH(fitting->plot->pool, names, globals[k].name);
        readable = readable || plot_may_read_global(fitting->plot, globals[k].name);
    }
    fitting->formula = compile(model, names, bindings);
    if (!fitting->formula)
        return false;
    if (!readable || !reads_globals(fitting, globals, start)) {
        model->fit = solve_all(fitting, start);
        if (!readable || !reads_globals(fitting, globals, model->fit.values))
            return !script_failed(fitting->plot->script);
    }
    names.count = fitting->variables;
    fitting->globals = globals;
    fitting->formula = compile(model, names, bindings);
    if (fitting->formula)
        model->fit = solve_all(fitting, start);
    return fitting->formula && !script_failed(fitting->plot->script);
}

/* Far from zero, the terms of a model are too alike for floats. Returns false. */
static bool hint_offset(const FittedModel *model) {
    Interval extent = model->extent;
    return interval_least(extent) > 10 * interval_width(extent) &&
           diag_hint(model->plot->diag,
                     "x is far from zero: write (x %c %.10g) for it in the model",
                     extent.low < 0 ? '+' : '-', fabs(extent.low));
}

static bool refuse(const Fitting *fitting) {
    const FittedModel *model = fitting->model;
    Diag *diag = fitting->plot->diag;
    Place place = model->series->spec->regress.start.items[0].name.place;
    Buffer values = {.pool = diag->pool};
    for (size_t k = 0; k < fitting->count; k++)
        buffer_printf(&values, "%s%s = %.6g", k ? ", " : "", parameters_of(model)[k].name,
                      model->fit.values[k]);
    Formula *formula = regress_formula(model, model->fit.values);
    const Measured *row = fitting->rows.items;
    while (formula && row < &ARRAY_LAST(fitting->rows) &&
           fabs(regress_level(model, formula, row->x)) < 1e150)
        row++;
    if (model->fit.outcome == REGRESSION_UNDEFINED)
        diag_error(diag, place, "with %s, the model is undefined%s or overflows at x = %g",
                   buffer_text(&values), model->log ? ", has no logarithm" : "", row->x);
    else
        diag_error(diag, place, "the regression has not converged; it got as far as %s",
                   buffer_text(&values));
    diag_hint(diag, "start from values with which the curve comes near the data");
    return hint_offset(model);
}

/* The share of the rows' variation about their weighted mean that the model explains. */
static double explained(const Fitting *fitting) {
    double heaviest = 0, weights = 0, mean = 0, variation = 0;
    for (size_t i = 0; i < fitting->rows.count; i++)
        heaviest = greater(fitting->weights[i], heaviest);
    for (size_t i = 0; i < fitting->rows.count; i++) {
        double weight = fitting->weights[i] / heaviest;
        weights += weight * weight;
        mean += weight * fitting->measured[i];
    }
    for (size_t i = 0; i < fitting->rows.count; i++)
        variation = hypot(variation,
                          fitting->measured[i] - mean / weights * (fitting->weights[i] / heaviest));
    return variation > 0 ? 1 - pow(fitting->model->fit.misfit / variation, 2) : NAN;
}

/* The scatter of the points scales the standard errors; but errors that are given, unless they are
 * only relative, are a floor. */
static Parameters estimate(const Fitting *fitting) {
    FittedModel *model = fitting->model;
    const Regression *fit = &model->fit;
    RegressErrors errors =
        has_errors(model) ? model->series->spec->regress.errors : ERRORS_RELATIVE;
    double dof = (double)(fitting->rows.count - fit->rank), scale = 1;
    model->quantile = errors == ERRORS_RELATIVE ? NAN : gsl_cdf_ugaussian_Pinv(0.975);
    if (errors == ERRORS_RELATIVE)
        scale = NAN;
    if (errors != ERRORS_ABSOLUTE && dof > 0) {
        double scatter = fit->misfit / sqrt(dof);
        scale = fmax(scale, scatter);
        model->quantile = fmax(model->quantile, scatter * gsl_cdf_tdist_Pinv(0.975, dof));
    }
    Parameters all = {.items = POOL_NEW(fitting->plot->pool, Parameter, fitting->count),
                      .count = fitting->count,
                      .chi2 = fit->misfit * fit->misfit,
                      .dof = dof,
                      .r2 = explained(fitting)};
    for (size_t k = 0; k < all.count; k++)
        all.items[k] =
            (Parameter){parameters_of(model)[k].name, fit->values[k],
                        isinf(fit->errors[k]) ? INFINITY : scale * fit->errors[k], fit->leeways[k]};
    return all;
}

static void warn_of_doubts(const FittedModel *model) {
    Diag *diag = model->plot->diag;
    const Series *series = model->series;
    Parameters all = series->parameters;
    Buffer open = {.pool = diag->pool};
    /* The terms of a polynomial may each be vague, and their sum good. */
    bool vague = all.count >= LEAST_VAGUE && (!model->fit.linear || all.r2 < 0.5);
    for (const Parameter *parameter = all.items; parameter < ARRAY_END(all); parameter++) {
        vague = vague && parameter->error > fabs(parameter->value);
        if (isinf(parameter->error))
            buffer_printf(&open, "%s%s", open.length ? ", " : "", parameter->name);
    }
    Place place = series->spec->regress.start.items[0].name.place;
    if (open.length) {
        diag_warning(diag, place, "in the regression of %s, the data does not determine %s",
                     series->name, buffer_text(&open));
        diag_hint(diag, "drop a parameter that does another's work, or start nearer to the data");
        hint_offset(model);
    } else if (vague) {
        diag_warning(diag, place, "in the regression of %s, every error exceeds its value",
                     series->name);
        diag_hint(diag, model->fit.linear ? "the model explains little of the data"
                                          : "this may be a false minimum; start nearer to the "
                                            "data, or drop a parameter");
    } else if (isnan(all.items->error)) {
        diag_warning(
            diag, place,
            "%s has as many parameters as there are points, so their errors are not determined",
            series->name);
    }
}

static bool find_data(FittedModel *model) {
    const Plot *plot = model->plot;
    const RegressSpec *spec = &model->series->spec->regress;
    Snippet name = {family_substitute(plot->pool, spec->to.text, &model->series->bindings),
                    spec->to.place};
    model->data = plot_find_back(plot, name, &model->source);
    if (!model->data)
        return false;
    if (!series_is_listed(model->data))
        return diag_error(plot->diag, name.place,
                          "regress needs a curve of data or points, but %s is a formula",
                          name.text);
    if (spec->errors == ERRORS_ABSOLUTE && !has_errors(model))
        return diag_error(plot->diag, name.place,
                          "errors: absolute needs errors, but %s has no error:", name.text);
    model->log = spec->log != UNSET ? spec->log
                                    : series_is_log(plot, model->series, 1) && !has_errors(model);
    return true;
}

bool regress_finish(FittedModel *model) {
    if (model->data)
        return true;
    Plot *plot = model->plot;
    Series *series = model->series;
    Fitting fitting = {.plot = plot, .model = model, .count = series->spec->regress.start.count};
    Binding *bound = ARRAY_END(series->bindings) - fitting.count;
    double start[MOST_PARAMETERS] = {0};
    for (size_t k = 0; k < fitting.count; k++)
        start[k] = bound[k].value;
    plot->diag->working_on = series->spec->place;
    if (!find_data(model) || !gather_rows(&fitting) || !make_fit(&fitting, start))
        return false;
    if (model->fit.outcome != REGRESSION_CONVERGED)
        return refuse(&fitting);
    script_unbind(plot->script);
    for (size_t k = 0; k < fitting.count; k++)
        bound[k].value = model->fit.values[k];
    series->parameters = estimate(&fitting);
    warn_of_doubts(model);
    ARRAY_RELEASE(plot->pool, fitting.rows);
    pool_release(plot->pool, fitting.measured);
    pool_release(plot->pool, fitting.weights);
    return true;
}

static bool finish_series(Plot *plot, Series *series) {
    (void)plot;
    return regress_finish(series->model);
}

bool regress_begin(Plot *plot, Series *series) {
    const RegressSpec *spec = &series->spec->regress;
    if (spec->start.count > MOST_PARAMETERS)
        return diag_error(plot->diag, spec->to.place,
                          "the regression has more than the limit of %d parameters",
                          MOST_PARAMETERS);
    Bindings bindings = {0};
    ARRAY_EXTEND(plot->pool, bindings, series->bindings);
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
    series->model = POOL_NEW(plot->pool, FittedModel, 1);
    *series->model = (FittedModel){.plot = plot, .series = series, .extent = INTERVAL_NONE};
    series->finish = finish_series;
    if (series->spec->regress.band)
        series->methods = &BANDED_MODEL_CURVE;
    return true;
}
