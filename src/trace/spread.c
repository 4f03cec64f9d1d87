/* A run on floats gives the centres. Each rule bounds a power series term by term. */
#include "trace/spread.h"

#include <float.h>

#include "math/replay.h"
#include "math/special.h"

/* The relative error of one operation. */
static const double ROUNDING = 4 * DBL_EPSILON;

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
    if (f == exp || f == expm1)
        return exp(a.centre + a.radius) - exp(a.centre);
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

static bool run(const double *centres, double *radii, const Instruction *at, int count) {
    for (const Instruction *end = at + count; at < end; at += 1 + at->lengths[0] + at->lengths[1]) {
        const TapeNode *node = &at->node;
        Spread a = {centres[node->operands[0]], radii[node->operands[0]]};
        Spread b = {centres[node->operands[1]], radii[node->operands[1]]};
        double size = fabs(centres[at->index]);
        if (op_is_if(node->op)) {
            bool holds = op_holds(node->op, a.centre, node->number);
            if (!(fabs(a.centre - node->number) > a.radius) ||
                !run(centres, radii, at + 1 + (holds ? 0 : at->lengths[0]), at->lengths[!holds]))
                return false;
            radii[at->index] = radii[node->operands[holds ? 1 : 2]];
        } else if (node->op != OP_X) {
            radii[at->index] = operation_radius(node, a, b, size) + ROUNDING * size + FAINTEST;
        }
        if (!isfinite(radii[at->index]))
            return false;
    }
    return true;
}

Spread spread_of(Pool *pool, Replay *replay, Spread argument) {
    const Program *program = replay->program;
    size_t floats = replay->floats, work = replay->work;
    double centre = replay_value(replay, &argument.centre);
    replay->floats = floats; /* this is no part of the next evaluation's cost */
    replay->work = work;
    double *room = POOL_NEW(pool, double, replay->count + 1), *radii = room - NO_NODE;
    radii[NODE_X] = argument.radius;
    bool bounded =
        run(replay->values, radii, program->instructions.items, (int)program->instructions.count);
    Spread result = {centre, bounded ? radii[replay->node] : INFINITY};
    pool_release(pool, room);
    return result;
}
