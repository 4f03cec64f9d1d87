#include "math/view.h"

#include <float.h>

#include "math/special.h"

/* Page units for one unit of asinh. */
static const double SQUASHED = 48;

Scale scale_make(double from, double to, bool log, double length) {
    Scale scale = {.log = log};
    scale.origin = scale_level(&scale, from);
    scale.factor = length / (scale_level(&scale, to) - scale.origin);
    return scale;
}

double scale_level(const Scale *scale, double value) {
    return scale->log ? log(value) : value;
}

double scale_to_page(const Scale *scale, double value) {
    if (scale->log && value > 0 && value < DBL_MIN) /* too few digits are left of it */
        value = 0;
    double offset = scale_level(scale, value) - scale->origin, page = offset * scale->factor;
    if (isinf(page) && isfinite(offset))
        page = copysign(1e308, page);
    return scale->squash ? SQUASHED * asinh(page) : page;
}

double scale_from_page(const Scale *scale, double page) {
    double level = (scale->squash ? sinh(page / SQUASHED) : page) / scale->factor + scale->origin;
    return scale->log ? exp(level) : level;
}

Jet scale_jet(const Scale *scale, Jet value) {
    /* What is beyond the range of floats throughout is not drawn, like what is undefined. */
    if (jet_is_undefined(value) ||
        (interval_least(value.value) > 1e300 && isinf(interval_most(value.value))) ||
        (scale->log && value.value.high < (value.value.low <= 0 ? 1e-290 : DBL_MIN)))
        return jet_constant(NAN);
    value = scale->log ? jet_log(value) : value;
    value = jet_mul(jet_sub(value, jet_constant(scale->origin)), jet_constant(scale->factor));
    return scale->squash ? jet_mul(jet_asinh(value), jet_constant(SQUASHED)) : value;
}

Point view_to_page(const View *view, Point value) {
    return (Point){scale_to_page(view->scales, value.x), scale_to_page(view->scales + 1, value.y)};
}

Point view_from_page(const View *view, Point page) {
    return (Point){scale_from_page(view->scales, page.x),
                   scale_from_page(view->scales + 1, page.y)};
}
