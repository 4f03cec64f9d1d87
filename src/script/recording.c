#include "script/recording.h"

#include <float.h>
#include <string.h>

#include "script/integral.h"

/* The relative error that a few operations on floats may make. */
static const double ROUNDING = 16 * DBL_EPSILON;

typedef struct {
    WideReplay *wide;
    Recording *recording;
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
    const Folding *folding = context;
    const Tape *from = folding->wide->tape;
    TapeNode constant = from->nodes.items[node];
    if (constant.op == OP_NUMBER && (!constant.digits || isnormal(constant.number)))
        return tape_number(to, constant.number);
    Wide wide = wide_value(folding->wide, node, NULL);
    folding->recording->exact &= wide.found;
    if (wide.found && !isnormal(wide.value) && mpfr_regular_p(wide.ball->middle) &&
        !ball_is_drowned(wide.ball))
        return vast_number(to, wide.ball);
    return tape_number(to, constant_mended(constant.value, wide));
}

Recording *recording_open(Pool *pool, WideReplay *wide, bool exact, const int *nodes,
                          size_t count) {
    Recording *recording = POOL_NEW(pool, Recording, 1);
    Tape *tape = tape_open(pool);
    *recording = (Recording){replay_open(tape), NULL, POOL_NEW(pool, int, count), exact};
    memcpy(recording->nodes, nodes, count * sizeof *nodes);
    tape_transfer(tape, wide->tape, recording->nodes, count, fold, &(Folding){wide, recording});
    recording->replay->integrator = integrator_open(pool);
    recording->program = program_of(recording->replay, recording->nodes, count);
    return recording->program ? recording : NULL;
}

bool recording_has(const Recording *recording, Op op) {
    const Tape *tape = recording->replay->tape;
    for (size_t i = 0; i < tape->nodes.count; i++)
        if (tape->nodes.items[i].op == op)
            return true;
    return false;
}
