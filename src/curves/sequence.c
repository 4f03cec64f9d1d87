/* A formula at the whole numbers of a domain. From there on it is a list of points. */
#include <string.h>

#include "curves/kinds.h"
#include "curves/listed.h"

enum { MOST_TERMS = 1000000 };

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
    Formula *formula = script_formula(plot->script, spec->y, "n", "x", &series->bindings);
    if (!formula)
        return false;
    formula_prepare_whole(formula, (Interval){first, first + count - 1});
    for (size_t i = 0; i < (size_t)count && !script_failed(plot->script); i++) {
        double n = first + (double)i, value = formula_at(formula, n);
        ARRAY_PUSH(plot->pool, series->points,
                   isfinite(value) ? (Point){n, value} : (Point){NAN, NAN});
    }
    formula_warn(formula, series->name, domain);
    series->function.domain = interval_hull(domain, (Interval){first, first + count - 1});
    return !script_failed(plot->script) && listed_complete(plot, series);
}

static void reach_sequence(Framing *framing, Series *series) {
    POINTS_CURVE.reach(framing, series);
}

const CurveMethods SEQUENCE_CURVE = {read_sequence, reach_sequence, listed_draw, listed_absence,
                                     listed_sample};
