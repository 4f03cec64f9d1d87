#include "math/wide.h"

#include <float.h>
#include <string.h>

enum { MOST_BITS = 3072, EQUALITY_PRECISION = 1 };
static const int BITS[PRECISION_COUNT] = {128, 384, 1152, MOST_BITS};

/* The work of one multiplication of 128 bits, in operations on jets; and in such multiplications,
 * that of a whole power and that of a function that is only had in floats. */
enum { UNIT_WORK = 5, POWER_COST = 3, FLOAT_COST = 16 };

/* As binary logarithms: a relative error that is as good as none, one that will do if it comes
 * from a function that is only had in floats, and a size below every float. */
static const double SHARP = -50, SUFFICIENT = -33, NOTHING = -1080;

typedef struct {
    Ball ball;
    mp_limb_t digits[MOST_BITS / GMP_NUMB_BITS];
} BallRoom;

static void spend(WideReplay *replay, int bits, int multiplications) {
    size_t size = (size_t)bits / 128;
    replay->work += UNIT_WORK * (size_t)multiplications *
                    (multiplications > 3 ? size + size * size / 8 : 1 + size / 4);
}

static int bits_of(const Ball *ball) {
    return (int)mpfr_get_prec(ball->middle);
}

static Ball *ball_of(BallRoom *room, int bits, double number) {
    Ball *ball = ball_place(room, bits);
    mpfr_set_d(ball->middle, number, MPFR_RNDN);
    return ball;
}

static void copy(Ball *to, const Ball *from) {
    mpfr_set(to->middle, from->middle, MPFR_RNDN);
    to->blur = from->blur;
}

static double order(const Ball *a, const Ball *b, bool *unsure) {
    BallRoom room;
    Ball *difference = ball_place(&room, bits_of(a));
    ball_sub(difference, a, b);
    if (!ball_is_drowned(difference))
        return mpfr_unordered_p(a->middle, b->middle) ? NAN
                                                      : (double)mpfr_cmp(a->middle, b->middle);
    *unsure = true;
    return 0;
}

/* A ball that may be whole counts as whole: 0.3 / 0.1 is 3. */
static void stairs(Ball *result, const Ball *x, const Routine *routine, bool *unsure) {
    mpfr_rint(result->middle, x->middle, MPFR_RNDN);
    result->blur = x->blur > -2 ? x->blur + 1 : -INFINITY;
    if (x->blur <= -2 && order(x, result, unsure) != 0)
        routine->wide_unary(result->middle, x->middle, MPFR_RNDN);
}

static void divide_whole(Ball *result, const Ball *const *operands, bool remainder, bool *unsure) {
    BallRoom rooms[2];
    Ball *part = ball_place(rooms, bits_of(result)), *turns = ball_place(rooms + 1, bits_of(part));
    ball_div(part, operands[0], operands[1]);
    stairs(remainder ? turns : result, part, routine_named("floor"), unsure);
    if (!remainder)
        return;
    ball_mul(part, turns, operands[1]);
    ball_sub(result, operands[0], part);
}

static double in_mpfr(const void *routine, mpfr_ptr result, const mpfr_srcptr *arguments) {
    const Routine *f = routine;
    return ball_rounding(
        result, f->wide_unary ? f->wide_unary(result, arguments[0], MPFR_RNDN)
                              : f->wide_binary(result, arguments[0], arguments[1], MPFR_RNDN));
}

/* Gives the cost. */
static int call(Ball *result, const Routine *routine, const Ball **operands) {
    if (routine->wide || routine->wide_unary || routine->wide_binary) {
        BallFunction f = {routine->wide ? routine->wide : in_mpfr, routine, routine->arity};
        bool whole = routine->binary == pow && mpfr_integer_p(operands[1]->middle);
        return (whole ? POWER_COST : routine->cost) * ball_apply(result, f, operands);
    }
    BallRoom rooms[MOST_OPERANDS];
    for (int i = 0; i < routine->arity; i++) { /* it gets each argument rounded to a float */
        Ball *rounded = ball_place(rooms + i, bits_of(result));
        copy(rounded, operands[i]);
        if (!ball_is_float(rounded))
            rounded->blur = greater(rounded->blur, ball_size(rounded) - DBL_MANT_DIG + 1);
        operands[i] = rounded;
    }
    return FLOAT_COST *
           ball_apply(result, (BallFunction){routine_in_floats, routine, routine->arity}, operands);
}

/* A node from OP_ADD to OP_STAIRS. Gives the cost. */
static int operate(const TapeNode *node, const Ball **operands, WideCell *cell) {
    static void (*const arithmetic[])(Ball *, const Ball *, const Ball *) = {ball_add, ball_sub,
                                                                             ball_mul, ball_div};
    const Routine *routine = node_routine(node);
    Ball *result = cell->ball;
    BallRoom room;
    if (node->op >= OP_ADD && node->op <= OP_DIV) {
        arithmetic[node->op - OP_ADD](result, operands[0], operands[1]);
    } else if (node->op == OP_MAX || node->op == OP_MIN) { /* in a tie either will do */
        double side = order(operands[0], operands[1], &(bool){false});
        copy(result, isnan(side) ? ball_of(&room, bits_of(result), NAN)
                                 : operands[node->op == OP_MAX ? side < 0 : side > 0]);
    } else if (routine->wide_unary == mpfr_abs || routine->wide_unary == mpfr_neg) {
        routine->wide_unary(result->middle, operands[0]->middle, MPFR_RNDN);
        result->blur = operands[0]->blur;
    } else if (node->op == OP_STAIRS) {
        stairs(result, operands[0], routine, &cell->unsure);
    } else if (routine->divides && !routine->wide_binary) {
        divide_whole(result, operands, routine->binary == routine_modulo, &cell->unsure);
    } else {
        if (node->op == OP_POWER)
            operands[1] = ball_of(&room, bits_of(result), node->number);
        return call(result, routine, operands);
    }
    return routine->cost;
}

static void set_leaf(WideReplay *replay, const TapeNode *node, Ball *ball) {
    replay->escaped |= node->op > OP_NUMBER;
    if (node->op < OP_NUMBER && !replay->arguments)
        replay->escaped = true;
    else if (!node->digits)
        mpfr_set_d(ball->middle,
                   node->op < OP_NUMBER ? replay->arguments[(int)node->number] : node->value,
                   MPFR_RNDN);
    else if (strcmp(node->digits, "pi") == 0)
        ball_round(ball, mpfr_const_pi(ball->middle, MPFR_RNDN));
    else
        ball_round(ball, mpfr_strtofr(ball->middle, node->digits, NULL, 10, MPFR_RNDN));
}

static bool is_known(const WideReplay *replay, const WideCell *cells, int node) {
    return node == NO_NODE ||
           (replay->tape->nodes.items[node].varies ? cells[node].run == replay->run
                                                   : cells[node].run != 0);
}

/* Computes the node, or gives an operand that must be computed first. */
static int attempt(WideReplay *replay, int precision, int index) {
    const TapeNode *node = replay->tape->nodes.items + index;
    WideCell *cells = replay->cells[precision].items, *cell = cells + index;
    const Ball *operands[MOST_OPERANDS] = {0};
    int bits = BITS[precision], needed[MOST_OPERANDS];
    bool unsure = false;
    memcpy(needed, node->operands, sizeof needed);
    if (op_is_if(node->op) && is_known(replay, cells, needed[0])) {
        BallRoom room;
        double side = order(cells[needed[0]].ball, ball_of(&room, bits, node->number), &unsure);
        unsure &= node->op != OP_IF_EQUAL || precision < EQUALITY_PRECISION;
        needed[1] = needed[op_holds(node->op, side, 0) ? 1 : 2];
        needed[2] = NO_NODE;
    }
    for (int i = 0; i < MOST_OPERANDS && needed[i] != NO_NODE; i++) {
        if (!is_known(replay, cells, needed[i]))
            return needed[i];
        operands[i] = cells[needed[i]].ball;
        unsure |= cells[needed[i]].unsure;
    }
    void *memory = cell->ball ? cell->ball : pool_alloc(replay->tape->pool, 1, ball_bytes(bits));
    *cell = (WideCell){ball_place(memory, bits), replay->run, unsure};
    if (!operands[0])
        set_leaf(replay, node, cell->ball);
    else if (op_is_if(node->op))
        copy(cell->ball, operands[1]);
    else
        spend(replay, bits, operate(node, operands, cell));
    if (mpfr_nan_p(cell->ball->middle) && (mpfr_overflow_p() || mpfr_underflow_p()))
        cell->ball->blur = INFINITY; /* even MPFR's exponents end */
    return NO_NODE;
}

/* NULL if it is too much work. */
static const WideCell *cell_of(WideReplay *replay, int precision, int node) {
    Pool *pool = replay->tape->pool;
    while (replay->cells[precision].count <= (size_t)node)
        ARRAY_PUSH(pool, replay->cells[precision], (WideCell){0});
    replay->touched = replay->touched > (size_t)node ? replay->touched : (size_t)node + 1;
    replay->pending.count = 0;
    if (!is_known(replay, replay->cells[precision].items, node))
        ARRAY_PUSH(pool, replay->pending, node);
    while (replay->pending.count) {
        if (replay->work > replay->most_work)
            return NULL;
        int needed = attempt(replay, precision, ARRAY_LAST(replay->pending));
        if (needed == NO_NODE)
            replay->pending.count--;
        else
            ARRAY_PUSH(pool, replay->pending, needed);
    }
    return replay->cells[precision].items + node;
}

static void begin(WideReplay *replay, const double *arguments) {
    ball_begin(); /* a job may have moved to another thread */
    mpfr_clear_flags();
    replay->arguments = arguments;
    replay->escaped = false;
    replay->run++;
}

Wide wide_value(WideReplay *replay, int node, const double *arguments) {
    Wide wide = {.value = NAN};
    double before = INFINITY;
    begin(replay, arguments);
    for (int i = 0; i < PRECISION_COUNT; i++) {
        const WideCell *cell = cell_of(replay, i, node);
        if (!cell || replay->escaped)
            return (Wide){.value = NAN};
        const Ball *ball = cell->ball;
        double blur = ball->blur, size = ball_size(ball);
        blur = blur < NOTHING || blur < size + SHARP ? -INFINITY : blur;
        if (blur < INFINITY)
            wide = (Wide){true, ball_is_drowned(ball) ? 0 : mpfr_get_d(ball->middle, MPFR_RNDN),
                          exp2(blur), cell->unsure && i == PRECISION_COUNT - 1, ball};
        /* Where more bits have not helped, they are not what it lacks. */
        if (blur < INFINITY && !cell->unsure &&
            (blur == -INFINITY || blur < size + SUFFICIENT || blur > before - BITS[0]))
            break;
        before = blur;
    }
    return wide;
}

double wide_order(WideReplay *replay, int a, int b, bool equality) {
    begin(replay, NULL);
    for (int i = 0;; i++) {
        const WideCell *first = cell_of(replay, i, a);
        WideCell left = first ? *first : (WideCell){0};
        const WideCell *right = cell_of(replay, i, b);
        if (!left.ball || !right)
            return NAN;
        bool unsure = left.unsure || right->unsure;
        double side = order(left.ball, right->ball, &unsure);
        spend(replay, BITS[i], 1);
        if (a == b && !isnan(side))
            return 0;
        if (unsure && i < (equality ? EQUALITY_PRECISION : PRECISION_COUNT - 1))
            continue;
        replay->tied |= unsure && !equality;
        return side;
    }
}

void wide_forget(WideReplay *replay) {
    for (; replay->touched > replay->tape->nodes.count; replay->touched--)
        for (int i = 0; i < PRECISION_COUNT; i++)
            if (replay->touched <= replay->cells[i].count)
                replay->cells[i].items[replay->touched - 1].run = 0;
}
