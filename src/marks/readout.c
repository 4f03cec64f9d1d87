#include "marks/readout.h"

#include <float.h>

#include "plot/family.h"
#include "plot/wording.h"
#include "scene/periods.h"

/* A last digit stands for no more than this share of its axis. */
static const double COARSEST = 0.02;

/* As shares of an axis, or of the slope of the window's diagonal: what is zero but for rounding,
 * and but for the error of a solved equation. */
static const double NOISE = 1e-14, SOLVER_NOISE = 1e-7;

static bool is_solved(const Item *item) {
    for (int i = 0; i < 2; i++)
        if (item->series[i] && item->series[i]->spec->kind == CURVE_ODE)
            return true;
    return false;
}

static Label put_slope(const Canvas *canvas, const Item *item, Label label, double slope,
                       NumberSpelling spelling) {
    double noise = is_solved(item) ? SOLVER_NOISE : NOISE,
           diagonal = interval_width(canvas->ranges[1]) / interval_width(canvas->ranges[0]);
    if (canvas->view.scales[0].log || canvas->view.scales[1].log)
        diagonal = NAN;
    if (isinf(slope) || fabs(slope) * noise > diagonal)
        return wording_phrase(canvas->pool, label, "slope", "∞");
    Binding number = {"slope", fabs(slope) < noise * diagonal ? 0 : slope, NULL};
    return isnan(slope) ? label : wording_spelled(canvas->pool, label, number, spelling);
}

static Label put_coordinate(const Canvas *canvas, const Item *item, Label label, int axis,
                            double at) {
    const AxisSpec *spec = canvas->plot->frame.axes[item_axis(item, axis)].spec;
    const char *name = axis ? "y" : "x";
    Interval range = canvas->ranges[axis];
    bool elapsed = canvas->plot->times[item_axis(item, axis)]->kind == TIMES_ELAPSED;
    if (spec && spec->time == 1)
        return wording_phrase(canvas->pool, label, name,
                              periods_moment(canvas->pool,
                                             interval_add(range, interval_of(spec->zone)),
                                             at + spec->zone, elapsed));
    double width =
        canvas->view.scales[axis].log ? at * log(range.high / range.low) : interval_width(range);
    at = is_solved(item) && fabs(at) < SOLVER_NOISE * width ? 0 : at;
    double digits = floor(log10(fabs(at))) - floor(log10(COARSEST * width)) + 1;
    NumberSpelling spelling = {digits > READOUT_DIGITS ? (int)lesser(digits, DBL_DIG)
                                                       : READOUT_DIGITS,
                               spec && spec->decimal_comma};
    return wording_spelled(canvas->pool, label, (Binding){name, at, NULL}, spelling);
}

Label readout_label(const Canvas *canvas, const Item *item, Label label, Point value,
                    double slope) {
    if (!label.text)
        return label;
    const Plot *plot = canvas->plot;
    NumberSpelling usual = {READOUT_DIGITS,
                            plot->spec->axis[plot->frame.kind->values].decimal_comma};
    label = family_label(plot->pool, label, &item->bindings);
    if (plot->frame.kind->read_out)
        label = plot->frame.kind->read_out(plot, label, value);
    label = put_slope(canvas, item, label, slope, usual);
    for (int axis = 0; axis < 2; axis++)
        label = put_coordinate(canvas, item, label, axis, point_get(value, axis));
    return label;
}
