/* The elementary and special functions on jets. No argument may be undefined throughout. */
#ifndef ODFMP_MATH_SPECIAL_H
#define ODFMP_MATH_SPECIAL_H

#include "math/jet.h"

/* A whole power up to 6 is multiplied out. */
static inline double special_power(double base, double exponent) {
    if (!(exponent >= 1 && exponent <= 6) || exponent != (int)exponent)
        return pow(base, exponent);
    double product = base;
    for (int i = 1; i < (int)exponent; i++)
        product *= base;
    return product;
}

Jet jet_pow(Jet base, Jet exponent);
Jet jet_sqrt(Jet a);
Jet jet_cbrt(Jet a);
Jet jet_hypot(Jet a, Jet b);
Jet jet_exp(Jet a);
Jet jet_expm1(Jet a);
Jet jet_log(Jet a);
Jet jet_log1p(Jet a);
Jet jet_log2(Jet a);
Jet jet_log10(Jet a);

Jet jet_sin(Jet a);
Jet jet_cos(Jet a);
Jet jet_tan(Jet a);
Jet jet_asin(Jet a);
Jet jet_acos(Jet a);
Jet jet_atan(Jet a);
Jet jet_atan2(Jet y, Jet x);

Jet jet_sinh(Jet a);
Jet jet_cosh(Jet a);
Jet jet_tanh(Jet a);
Jet jet_asinh(Jet a);
Jet jet_acosh(Jet a);
Jet jet_atanh(Jet a);

/* sin(x) / x, and 1 at 0. */
double special_sinc(double x);
Jet jet_sinc(Jet a);

/* Its n-th derivative, for n up to 12. */
double special_sinc_slope(int n, double x);
Jet jet_sinc_slope(int n, Jet a);

/* lgamma without its global sign variable. */
double special_lgamma(double x);
Jet jet_lgamma(Jet a);
Jet jet_gamma(Jet a);

Jet jet_erf(Jet a);
Jet jet_erfc(Jet a);

#endif
