/* A formula at the whole numbers of a domain. From there on it is a list of points. */
#include <string.h>

#include "curves/kinds.h"
#include "curves/listed.h"

enum { MOST_TERMS = 1000000 };

/* Sets x (0) or y (1) of each point. */
static bool evaluate(Plot *plot, Series *series, int axis, Interval terms) {
    Snippet text = axis ? series->spec->y : series->spec->x;
    Formula *formula = script_formula(plot->script, text, "n", "x", &series->bindings);
    if (!formula)
        return false;
    formula_prepare_whole(formula, terms);
    for (size_t i = 0; i < series->points.count && !script_failed(plot->script); i++) {
        Point *at = series->points.items + i;
        *at = point_with(*at, axis, formula_at(formula, terms.low + (double)i));
        *at = point_is_finite(*at) ? *at : (Point){NAN, NAN};
    }
    formula_warn(formula, series->name, series->function.domain);
    return !script_failed(plot->script);
}

static bool read_sequence(Plot *plot, Series *series) {
    const CurveSpec *spec = series->spec;
    for (size_t i = 0; i < spec->family.count; i++)
        if (strcmp(spec->family.items[i].name.text, "n") == 0)
            return diag_error(plot->diag, spec->family.items[i].name.place,
                              "n counts the terms of a sequence, so its family needs another name");
    Interval domain = series->function.domain;
    double first = ceil(domain.low - 1e-9), count = floor(domain.high + 1e-9) - first + 1;
    if (count < 1)
        return diag_error(plot->diag, spec->domain[0].place, "this domain holds no whole number");
    plot->tally->terms += (size_t)lesser(count, MOST_TERMS + 1);
    if (plot->tally->terms > MOST_TERMS)
        return diag_error(plot->diag, spec->domain[0].place,
                          "the sequences have more than the limit of %d terms", MOST_TERMS);
    Interval terms = {first, first + count - 1};
    for (size_t i = 0; i < (size_t)count; i++)
        ARRAY_PUSH(plot->pool, series->points, (Point){first + (double)i, 0});
    if (!evaluate(plot, series, 1, terms) || (spec->x.text && !evaluate(plot, series, 0, terms)))
        return false;
    series->function.domain = interval_hull(domain, terms);
    if (spec->x.text) { /* nothing else may then take x for n */
        CurveSpec *plain = POOL_COPY(plot->pool, CurveSpec, spec);
        plain->kind = CURVE_POINTS;
        series->spec = plain;
        series->has_domain = false;
        series->function.domain = INTERVAL_ALL;
    }
    return listed_complete(plot, series);
}

const CurveMethods SEQUENCE_CURVE = {read_sequence, listed_reach, listed_draw, listed_absence,
                                     listed_sample};
