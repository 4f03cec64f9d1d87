/* Each rule bounds a power series term by term. Powers and factorials of a long series leave the
 * range of floats, so they are kept apart from an exponent until their product is used. */
#include "trace/spread.h"

#include <float.h>

#include "math/replay.h"
#include "math/special.h"

/* The relative error of one operation. */
static const double ROUNDING = 4 * DBL_EPSILON;

/* A power is scaled from this exponent on, and a factor that is not within this range of 1. */
static const double HIGH_POWER = 32, FACTOR_RANGE = 1e100;

/* A spread times e^exponent. */
typedef struct {
    Spread factor;
    double exponent;
} ScaledSpread;

static double log_radius(Spread a) {
    return -log1p(-a.radius / fabs(a.centre));
}

static double power_radius(Spread a, double exponent, double size) {
    if (exponent > 0 && exponent == floor(exponent))
        return special_power(fabs(a.centre) + a.radius, exponent) - size;
    return size * expm1(fabs(exponent) * log_radius(a));
}

/* `size` is that of its centre. */
static double call_radius(const Routine *routine, Spread a, Spread b, double size) {
    double (*f)(double) = routine->unary;
    if (routine->unary_jet == jet_negate)
        return a.radius;
    if (f == sin || f == cos)
        return expm1(a.radius);
    if (f == sinh || f == cosh)
        return cosh(a.centre) * expm1(a.radius);
    if (f == log || f == log2 || f == log10)
        return M_LOG2E * log_radius(a);
    if (f == sqrt || f == cbrt)
        return power_radius(a, 0.5, size);
    if (routine->binary == pow)
        return size *
               expm1((fabs(b.centre) + b.radius) * log_radius(a) + fabs(log(a.centre)) * b.radius);
    return INFINITY;
}

static double operation_radius(const TapeNode *node, Spread a, Spread b, double size) {
    switch (node->op) {
    case OP_ADD:
    case OP_SUB:
        return a.radius + b.radius;
    case OP_MUL:
        return fabs(a.centre) * b.radius + (fabs(b.centre) + b.radius) * a.radius;
    case OP_DIV:
        return (a.radius + size * b.radius) / greater(fabs(b.centre) - b.radius, 0);
    case OP_POWER:
        return power_radius(a, node->number, size);
    case OP_ABS:
        return size > a.radius ? a.radius : INFINITY;
    case OP_CALL:
        return call_radius(node->routine, a, b, size);
    default:
        return INFINITY;
    }
}

static Spread applied(const TapeNode *node, Spread a, Spread b) {
    bool known = node->op <= OP_CALL && !(node->routine && node->routine->general);
    double centre = known ? node_apply(node, (double[]){a.centre, b.centre}) : NAN;
    return (Spread){centre, operation_radius(node, a, b, fabs(centre)) + ROUNDING * fabs(centre) +
                                FAINTEST};
}

static Spread unscaled(ScaledSpread a) {
    if (a.exponent == 0)
        return a.factor;
    double unit = exp(a.exponent), error = ROUNDING * fabs(a.exponent * a.factor.centre);
    return (Spread){a.factor.centre * unit,
                    (a.factor.radius + error) * (unit + DBL_MIN) + FAINTEST};
}

/* The same with a factor of size 1, unless that is already within `range` of it. */
static ScaledSpread balanced(ScaledSpread a, double range) {
    double most = fabs(a.factor.centre) + a.factor.radius;
    if (most == 0 || (most < range && most * range > 1))
        return a;
    return (ScaledSpread){{a.factor.centre / most, a.factor.radius / most}, a.exponent + log(most)};
}

static ScaledSpread scaled_result(const TapeNode *node, ScaledSpread a, ScaledSpread b) {
    if (node->op == OP_MUL || node->op == OP_DIV) {
        a = balanced(a, FACTOR_RANGE);
        b = balanced(b, FACTOR_RANGE);
        return (ScaledSpread){applied(node, a.factor, b.factor),
                              a.exponent + (node->op == OP_MUL ? b.exponent : -b.exponent)};
    }
    if (node->op == OP_POWER && fabs(node->number) >= HIGH_POWER) {
        a = balanced(a, 1);
        return (ScaledSpread){applied(node, a.factor, b.factor), node->number * a.exponent};
    }
    Spread first = unscaled(a);
    if (node->routine && node->routine->unary == exp)
        return (ScaledSpread){{1, expm1(first.radius)}, first.centre};
    return (ScaledSpread){applied(node, first, unscaled(b)), 0};
}

static bool run(ScaledSpread *values, const Instruction *at, int count) {
    for (const Instruction *end = at + count; at < end; at += 1 + at->lengths[0] + at->lengths[1]) {
        const TapeNode *node = &at->node;
        const int *operands = node->operands;
        if (op_is_if(node->op)) {
            Spread guard = unscaled(values[operands[0]]);
            bool holds = op_holds(node->op, guard.centre, node->number);
            if (!(fabs(guard.centre - node->number) > guard.radius) ||
                !run(values, at + 1 + (holds ? 0 : at->lengths[0]), at->lengths[!holds]))
                return false;
            values[at->index] = values[operands[holds ? 1 : 2]];
        } else if (node->op != OP_X) {
            values[at->index] = scaled_result(node, values[operands[0]], values[operands[1]]);
        }
        if (!isfinite(values[at->index].factor.radius))
            return false;
    }
    return true;
}

Spread spread_of(Pool *pool, const Replay *replay, Spread argument) {
    const Program *program = replay->program;
    const Tape *tape = replay->tape;
    ScaledSpread *room = POOL_NEW(pool, ScaledSpread, tape->nodes.count + 1),
                 *values = room - NO_NODE;
    for (size_t i = 0; i < tape->nodes.count; i++)
        values[i].factor.centre = tape->nodes.items[i].value;
    values[NODE_X].factor = argument;
    bool bounded = run(values, program->instructions.items, (int)program->instructions.count);
    Spread result = bounded ? unscaled(values[replay->node]) : (Spread){0, INFINITY};
    pool_release(pool, room);
    return result;
}
