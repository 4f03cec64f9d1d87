#include "math/ties.h"

#include <float.h>

/* Estimates of noise leave out the rounding of constants and the errors of libm. */
static const double SAFETY = 4;

/* With more noise than this, a number is near a half by chance. */
static const double CHANCE = 1e-4;

static double noise_of(Jet a) {
    return SAFETY * (a.noise + DBL_EPSILON * interval_most(a.value)) + interval_width(a.value);
}

bool ties_hold(Jet a, Jet b) {
    double noise = noise_of(a) + noise_of(b);
    return isfinite(noise) && fabs(a.value.low - b.value.low) <= noise;
}

Jet ties_result(double value, Jet enclosed) {
    Jet result = jet_point(value);
    result.noise = isfinite(enclosed.noise) && !isnan(value) ? enclosed.noise : 0;
    return result;
}

Jet ties_snap(Jet a) {
    double tie = noise_of(a) < CHANCE ? round(2 * a.value.low) / 2 + 0.0 : 0;
    if (jet_is_undefined(a) || !ties_hold(a, jet_constant(tie)))
        return a;
    return ties_result(tie, (Jet){.noise = DBL_EPSILON * fabs(tie)});
}

bool ties_is_right_angle(Jet a) {
    return fabs(cos(a.value.low)) <= noise_of(a);
}
