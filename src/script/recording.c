#include "script/recording.h"

#include <float.h>

#include "script/integral.h"

/* The relative error that a few operations on floats may make. */
static const double ROUNDING = 16 * DBL_EPSILON;

typedef struct {
    WideReplay *wide;
    bool exact;
} Folding;

double constant_mended(double value, Wide wide) {
    bool close = isfinite(wide.value) &&
                 fabs(value - wide.value) <= ROUNDING * fabs(wide.value) + 4 * wide.error;
    return !wide.found || close ? value : wide.value;
}

/* A number beyond the range of floats is spelt m * exp(e). */
static int vast_number(Tape *tape, const Ball *ball) {
    MPFR_DECL_INIT(factor, DBL_MANT_DIG + 11);
    double power = round(ball_size(ball) * M_LN2);
    mpfr_set_d(factor, -power, MPFR_RNDN);
    mpfr_exp(factor, factor, MPFR_RNDN);
    mpfr_mul(factor, factor, ball->middle, MPFR_RNDN);
    return tape_binary(
        tape, OP_MUL, tape_number(tape, mpfr_get_d(factor, MPFR_RNDN)),
        tape_call(tape, routine_named("exp"), (int[]){tape_number(tape, power)}, POLES_PASS));
}

static int fold(void *context, Tape *to, int node) {
    Folding *folding = context;
    TapeNode constant = folding->wide->tape->nodes.items[node];
    if (constant.op == OP_NUMBER && (!constant.digits || isnormal(constant.number)))
        return tape_number(to, constant.number);
    Wide wide = wide_value(folding->wide, node, NULL);
    folding->exact &= wide.found;
    if (wide.found && !isnormal(wide.value) && mpfr_regular_p(wide.ball->middle) &&
        !ball_is_drowned(wide.ball))
        return vast_number(to, wide.ball);
    return tape_number(to, constant_mended(constant.value, wide));
}

Replay *recording_open(Pool *pool, WideReplay *wide, int node, bool *exact) {
    Folding folding = {wide, *exact};
    Tape *tape = tape_open(pool);
    Replay *replay = replay_of(tape, tape_transfer(tape, wide->tape, node, fold, &folding));
    if (tape_has(tape, OP_INTEGRAL))
        tape->replay->integrator = integrator_open(pool);
    *exact = folding.exact;
    return replay;
}
