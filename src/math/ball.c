#include "math/ball.h"

#include "math/point.h"

/* The largest binary exponent: one that a float's logarithm still holds to the last bits. */
static const mpfr_exp_t MOST_EXPONENT = (mpfr_exp_t)1 << (sizeof(mpfr_exp_t) > 4 ? 45 : 29);

/* A radius of this share of the middle, in bits, is moved to both sides. */
static const double COARSE = -8;

void ball_begin(void) {
    mpfr_set_emin(-MOST_EXPONENT);
    mpfr_set_emax(MOST_EXPONENT);
}

void ball_end(void) {
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
}

size_t ball_bytes(int bits) {
    return sizeof(Ball) + (mpfr_custom_get_size)(bits);
}

Ball *ball_place(void *memory, int bits) {
    Ball *ball = memory;
    (mpfr_custom_init_set)(ball->middle, MPFR_ZERO_KIND, 0, bits, ball + 1);
    ball->blur = -INFINITY;
    return ball;
}

static double size_of(mpfr_srcptr number) {
    if (!mpfr_regular_p(number))
        return mpfr_zero_p(number) ? -INFINITY : INFINITY;
    long exponent = 0;
    double fraction = mpfr_get_d_2exp(&exponent, number, MPFR_RNDZ);
    return (double)exponent + log2(fabs(fraction));
}

double ball_size(const Ball *ball) {
    return size_of(ball->middle);
}

/* The sum of two radii. Anything exact times anything is exact, so NaN counts as no radius. */
static double widened(double a, double b) {
    a = greater(a, -INFINITY);
    b = greater(b, -INFINITY);
    double most = greater(a, b), rest = lesser(a, b) - most;
    return rest > -20 ? most + log2(1 + exp2(rest)) : most;
}

double ball_rounding(mpfr_srcptr result, int inexact) {
    return inexact ? -(double)mpfr_get_prec(result) : -INFINITY;
}

/* What is infinite or undefined has no radius, unless even that is in doubt. */
static void finish(Ball *ball, double blur, double rounding) {
    ball->blur =
        mpfr_number_p(ball->middle) ? widened(blur, ball_size(ball) + rounding) : -INFINITY;
}

void ball_round(Ball *ball, int inexact) {
    finish(ball, ball->blur, ball_rounding(ball->middle, inexact));
}

bool ball_is_float(const Ball *ball) {
    if (ball->blur > -INFINITY)
        return false;
    return !mpfr_regular_p(ball->middle) ||
           (mpfr_min_prec(ball->middle) <= 53 && fabs(ball_size(ball)) < 1000);
}

bool ball_is_drowned(const Ball *ball) {
    return ball->blur > -INFINITY && ball->blur + 2 >= ball_size(ball);
}

static bool is_unknown(const Ball *a, const Ball *b) {
    return a->blur == INFINITY || b->blur == INFINITY;
}

static void finish_pair(Ball *result, const Ball *a, const Ball *b, double blur, int inexact) {
    finish(result, blur, ball_rounding(result->middle, inexact));
    result->blur = is_unknown(a, b) ? INFINITY : result->blur;
}

void ball_add(Ball *result, const Ball *a, const Ball *b) {
    finish_pair(result, a, b, widened(a->blur, b->blur),
                mpfr_add(result->middle, a->middle, b->middle, MPFR_RNDN));
}

void ball_sub(Ball *result, const Ball *a, const Ball *b) {
    finish_pair(result, a, b, widened(a->blur, b->blur),
                mpfr_sub(result->middle, a->middle, b->middle, MPFR_RNDN));
}

void ball_mul(Ball *result, const Ball *a, const Ball *b) {
    double blur = widened(a->blur + widened(ball_size(b), b->blur), b->blur + ball_size(a));
    finish_pair(result, a, b, blur, mpfr_mul(result->middle, a->middle, b->middle, MPFR_RNDN));
}

void ball_div(Ball *result, const Ball *a, const Ball *b) {
    int inexact = mpfr_div(result->middle, a->middle, b->middle, MPFR_RNDN);
    finish_pair(result, a, b, widened(a->blur, b->blur + ball_size(result)) - ball_size(b) + 0.5,
                inexact);
    result->blur = ball_is_drowned(b) ? INFINITY : result->blur;
}

/* How far the result moves when one argument moves by its radius. */
static double sensitivity(const Ball *result, BallFunction f, mpfr_srcptr *arguments, int which,
                          double blur, int side) {
    mpfr_srcptr middle = arguments[which];
    mpfr_t moved, other;
    mpfr_inits2(mpfr_get_prec(result->middle), moved, other, (mpfr_ptr)NULL);
    mpfr_set_si_2exp(moved, side, (mpfr_exp_t)clamp(ceil(blur), -1e15, 1e15), MPFR_RNDN);
    mpfr_add(moved, moved, middle, side > 0 ? MPFR_RNDU : MPFR_RNDD);
    arguments[which] = moved;
    f.at(f.context, other, arguments);
    arguments[which] = middle;
    bool alike =
        mpfr_equal_p(other, result->middle) || (mpfr_nan_p(other) && mpfr_nan_p(result->middle));
    mpfr_sub(other, other, result->middle, MPFR_RNDN);
    double change = alike ? -INFINITY : size_of(other);
    mpfr_clears(moved, other, (mpfr_ptr)NULL);
    return change;
}

int ball_apply(Ball *result, BallFunction f, const Ball *const *arguments) {
    mpfr_srcptr middles[BALL_MOST_ARGUMENTS] = {0};
    for (int i = 0; i < f.arity; i++)
        middles[i] = arguments[i]->middle;
    double rounding = f.at(f.context, result->middle, middles), blur = -INFINITY;
    int calls = 1;
    for (int i = 0; i < f.arity && blur < INFINITY; i++) {
        double radius = arguments[i]->blur;
        if (isinf(radius)) {
            blur = greater(blur, radius);
            continue;
        }
        /* An exact or undefined result may lie on the edge of the domain, as asin(1) does. */
        bool both = radius > ball_size(arguments[i]) + COARSE || !mpfr_regular_p(result->middle);
        for (int side = 1; side >= (both ? -1 : 1); side -= 2, calls++)
            blur = widened(blur, sensitivity(result, f, middles, i, radius, side));
        rounding = greater(rounding, ball_rounding(result->middle, 1));
    }
    finish(result, blur, rounding);
    result->blur = blur == INFINITY ? INFINITY : result->blur;
    return calls;
}
