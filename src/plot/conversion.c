#include "plot/conversion.h"

/* In bp, between the values of the table. No tick can be farther than this from its true place. */
static const double PITCH = 0.05;

bool conversion_plan(Plot *plot, int axis) {
    const AxisSpec *spec = plot->spec->axis + axis;
    if (!spec->of.text)
        return true;
    int first = axis == AXIS_X2 ? AXIS_X : AXIS_Y;
    const char *variable = first == AXIS_X ? "x" : "y";
    Formula *formula = script_formula(plot->script, spec->of, variable, "t", &plot->bindings);
    if (!formula)
        return false;
    const double *range = plot->frame.axes[first].range;
    double length = point_get(plot->frame.view.size, first), way = 0;
    size_t steps = (size_t)ceil(length / PITCH);
    Numbers values = {0};
    for (size_t i = 0; i <= steps; i++) {
        bool end = !i || i == steps;
        double at = end ? range[i > 0]
                        : scale_from_page(plot->frame.view.scales + first,
                                          length * (double)i / (double)steps);
        double value = formula_at(formula, at), rise = i ? value - ARRAY_LAST(values) : 0;
        if (script_failed(plot->script))
            return false;
        /* The sign of a pole at an end says nothing. */
        rise = isinf(value) || (i && isinf(ARRAY_LAST(values))) ? 0 : rise;
        way = way == 0 ? rise : way;
        bool missing = isnan(value) || (!end && (isinf(value) || (spec->log && value <= 0)));
        if (missing || (way > 0 && rise < 0) || (way < 0 && rise > 0) || (i == steps && way == 0)) {
            diag_error(plot->diag, spec->of.place, "this second scale %s %s = %.4g",
                       !missing          ? way == 0 ? "stays the same up to" : "turns back near"
                       : isfinite(value) ? "is logarithmic, but not above zero at"
                                         : "has no value at",
                       variable, at);
            return diag_hint(plot->diag,
                             "give %saxis a range over which the formula only rises or only falls",
                             variable);
        }
        ARRAY_PUSH(plot->pool, values, value);
    }
    AxisPlan *plan = plot->frame.axes + axis;
    *plan = (AxisPlan){.spec = spec, .converted = values};
    for (size_t end = 0; end < 2; end++) {
        double *value = values.items + end * steps;
        bool pole = isinf(*value);
        *value = pole ? copysign(INFINITY, end ? way : -way) : *value;
        plan->range[end] = pole || (spec->log && *value <= 0) ? value[end ? -1 : 1] : *value;
    }
    return true;
}
