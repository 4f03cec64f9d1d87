#include "special/wider.h"

#include <string.h>

#include "special/families.h"

#define NEAREST MPFR_RNDN

/* Bits that a recurrence may lose. */
enum { GUARD_BITS = 64 };

static bool is_named(const Routine *routine, const char *name) {
    return strcmp(routine->name, name) == 0;
}

/* Each is p(k + 1) = ((a x + b) p(k) - c p(k - 1)) / d. */
double wider_polynomial(const void *routine, mpfr_ptr result, const mpfr_srcptr *arguments) {
    double degree = mpfr_get_d(arguments[0], NEAREST);
    if (!(degree >= 0 && degree <= MOST_DEGREE) || degree != floor(degree))
        return routine_in_floats(routine, result, arguments);
    mpfr_t value, before, next;
    mpfr_inits2(mpfr_get_prec(result) + GUARD_BITS, value, before, next, (mpfr_ptr)NULL);
    mpfr_set_ui(value, 1, NEAREST);
    mpfr_set_ui(before, 0, NEAREST);
    bool legendre = is_named(routine, "legendre"), laguerre = is_named(routine, "laguerre");
    bool hermite = is_named(routine, "hermite");
    for (long k = 0; k < (long)degree; k++) {
        long a = legendre ? 2 * k + 1 : laguerre ? -1 : hermite || k ? 2 : 1;
        mpfr_mul_si(next, arguments[1], a, NEAREST);
        mpfr_add_si(next, next, laguerre ? 2 * k + 1 : 0, NEAREST);
        mpfr_mul_si(before, before, legendre || laguerre ? k : hermite ? 2 * k : 1, NEAREST);
        mpfr_fms(next, next, value, before, NEAREST);
        mpfr_swap(before, value);
        mpfr_div_si(value, next, legendre || laguerre ? k + 1 : 1, NEAREST);
    }
    mpfr_set(result, value, NEAREST);
    mpfr_clears(value, before, next, (mpfr_ptr)NULL);
    return ball_rounding(result, 1);
}

/* By the arithmetic-geometric mean. */
double wider_elliptic(const void *routine, mpfr_ptr result, const mpfr_srcptr *arguments) {
    if (!mpfr_number_p(arguments[0]) || mpfr_cmp_ui(arguments[0], 1) >= 0)
        return routine_in_floats(routine, result, arguments);
    mpfr_t a, b, gap, share;
    mpfr_inits2(mpfr_get_prec(result) + GUARD_BITS, a, b, gap, share, (mpfr_ptr)NULL);
    mpfr_set_ui(a, 1, NEAREST);
    mpfr_ui_sub(b, 1, arguments[0], NEAREST);
    mpfr_add_ui(share, b, 1, NEAREST);
    mpfr_div_2ui(share, share, 1, NEAREST);
    mpfr_sqrt(b, b, NEAREST);
    for (unsigned long step = 0; step < 24; step++) { /* enough for 3072 bits */
        mpfr_sub(gap, a, b, NEAREST);
        mpfr_div_2ui(gap, gap, 1, NEAREST);
        mpfr_mul(b, a, b, NEAREST);
        mpfr_sqrt(b, b, NEAREST);
        mpfr_sub(a, a, gap, NEAREST);
        mpfr_sqr(gap, gap, NEAREST);
        mpfr_mul_2ui(gap, gap, step, NEAREST);
        mpfr_sub(share, share, gap, NEAREST);
    }
    mpfr_const_pi(b, NEAREST);
    if (is_named(routine, "ellipe"))
        mpfr_mul(b, b, share, NEAREST);
    mpfr_div(result, b, a, NEAREST);
    mpfr_div_2ui(result, result, 1, NEAREST);
    mpfr_clears(a, b, gap, share, (mpfr_ptr)NULL);
    return ball_rounding(result, 1);
}

/* For an x that no float holds, as in the diode equation's lambertw(exp(1000)). */
double wider_lambert(const void *routine, mpfr_ptr result, const mpfr_srcptr *arguments) {
    double branch = mpfr_get_d(arguments[0], NEAREST), x = mpfr_get_d(arguments[1], NEAREST);
    if (!mpfr_regular_p(arguments[1]) ||
        !(branch == 0 ? x > 1e300 : branch == -1 && signbit(x) && x > -1e-300))
        return routine_in_floats(routine, result, arguments);
    long exponent = 0;
    double level = log(fabs(mpfr_get_d_2exp(&exponent, arguments[1], NEAREST)));
    level += (double)exponent * M_LN2;
    double w = level;
    for (int i = 0; i < 8; i++) /* each step gains a factor of |w|, which is above 680 */
        w = level - log(fabs(w));
    mpfr_set_d(result, w, NEAREST);
    return -50;
}

static const Routine *distribution_named(const char *name) {
    const Routine *row = DISTRIBUTION_ROWS;
    while (!is_named(row, name))
        row++;
    return row;
}

/* A share near 1 is taken from its complement, so that a tail such as 1 - tcdf(x, 5) keeps its
 * digits. Likewise the quantile of such a share. */
double wider_share(const void *routine, mpfr_ptr result, const mpfr_srcptr *arguments) {
    const Routine *other = routine;
    int last = other->arity - 1;
    bool quantile = is_named(routine, "_norminv"), beta = is_named(routine, "betainc");
    double error = routine_in_floats(routine, result, arguments);
    if (!(mpfr_get_d(quantile ? arguments[0] : result, NEAREST) > 0.9))
        return error;
    mpfr_t mirrored;
    mpfr_init2(mirrored, mpfr_get_prec(result));
    mpfr_srcptr others[MOST_OPERANDS] = {arguments[0], arguments[last > 0], arguments[last]};
    if (quantile || (beta && mpfr_get_d(arguments[2], NEAREST) > 0.5)) {
        mpfr_ui_sub(mirrored, 1, arguments[last], NEAREST);
        others[0] = others[1];
        others[1] = arguments[0];
        others[last] = mirrored;
    } else if (is_named(routine, "_tcdf")) {
        mpfr_neg(mirrored, arguments[last], NEAREST);
        others[last] = mirrored;
    } else {
        other = distribution_named(beta                  ? "_betaincc"
                                   : *other->name == '_' ? "gammainc"
                                                         : "_gammaincc");
    }
    error = routine_in_floats(other, result, others);
    mpfr_clear(mirrored);
    if (quantile) {
        mpfr_neg(result, result, NEAREST);
        return error;
    }
    error += ball_size(&(Ball){{*result}, 0});
    return greater(error, ball_rounding(result, mpfr_ui_sub(result, 1, result, NEAREST)));
}
