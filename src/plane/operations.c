#include "plane/operations.h"

#include <float.h>

/* Nearer to a pole than this share of its place, tan may come out with either sign. */
static const double AT_POLE = 1e-13;

static const Interval NOT_NEGATIVE = {0, INFINITY};

bool bounder_is_sloped(const Bounder *bounder, int index) {
    const TapeNode *node = bounder->tape->nodes.items + index;
    const Bound *bound = bound_at(bounder, index);
    if (interval_least(bound->slopes[0]) + interval_least(bound->slopes[1]) > 0)
        return true;
    bool strict = node->op == OP_ABS || node->op == OP_POWER ||
                  (node->op == OP_CALL && node->routine->unary == sqrt);
    return strict && !bound->exact &&
           state_of(bounder, node->operands[0])->stamp >= bounder->serial &&
           bounder_is_sloped(bounder, node->operands[0]);
}

ForkSide bounder_split(Bounder *bounder, int node, double level, ForkSide closed) {
    Bound *bound = bound_at(bounder, node);
    Interval *value = &bound->value;
    if (closed == FORK_BELOW ? value->high <= level : value->high < level)
        return FORK_BELOW;
    if (closed == FORK_ABOVE ? value->low >= level : value->low > level)
        return FORK_ABOVE;
    bool across = value->low < level && value->high > level;
    bool lines_count =
        closed != FORK_NEITHER && !(bounder->areas && bounder_is_sloped(bounder, node));
    ForkSide side = value->high > level ? FORK_ABOVE : FORK_BELOW;
    bounder->grazed |= !across && !lines_count;
    if (across || lines_count) {
        bounder->murky_before = bounder->count ? bounder->murky_before : bounder->murky;
        bounder->lost |= bounder->count == MOST_FORKS;
        bounder->count -= bounder->count == MOST_FORKS;
        side = bounder->sides >> bounder->count & 1 ? FORK_ABOVE : FORK_BELOW;
        bounder->forks[bounder->count++] =
            (Fork){{node, level}, closed, bound->rough, {bound->slopes[0], bound->slopes[1]}};
    }
    if (bounder->count)
        ARRAY_PUSH(bounder->tape->pool, bounder->narrowings,
                   (Narrowing){node, *value, bound->rough});
    /* Beside zero the next float is subnormal, and slow. */
    double step = side == closed ? 0 : greater(fabs(level) * DBL_EPSILON / 1.5, DBL_MIN);
    *value = side == FORK_ABOVE ? (Interval){level + step, greater(value->high, level + step)}
                                : (Interval){lesser(value->low, level - step), level - step};
    bound->rough = true;
    return side;
}

bool bounder_confine(Bounder *bounder, int node, Interval domain) {
    return (isinf(domain.low) ||
            bounder_split(bounder, node, domain.low, FORK_ABOVE) == FORK_ABOVE) &&
           (isinf(domain.high) ||
            bounder_split(bounder, node, domain.high, FORK_BELOW) == FORK_BELOW);
}

/* The node's own form for jets, along a way on which the operands in `moving`, a bit for each, rise
 * together. */
static Jet jet_of(Bounder *bounder, const TapeNode *node, unsigned moving) {
    Jet jets[MOST_OPERANDS], result;
    for (int i = 0; i < MOST_OPERANDS && node->operands[i] != NO_NODE; i++)
        jets[i] =
            (Jet){.value = operand(bounder, node, i)->value, .slope = moving >> i & 1 ? ONE : ZERO};
    bounder->tape->work += node->routine && node->routine->general ? HIGHER_WORK : CALL_WORK;
    return node_apply_jets(node, jets, &result) == ENCLOSED ? result
                                                            : jet_rough(INTERVAL_ALL, JET_PARTIAL);
}

static Sensitivity by_jets(Bounder *bounder, const TapeNode *node, int count) {
    Sensitivity local = {.value = INTERVAL_ALL};
    for (int i = 0; i < count; i++) {
        if (operand(bounder, node, i)->exact)
            continue;
        Jet result = jet_of(bounder, node, 1U << i);
        local.value = result.value;
        local.partials[i] = result.flags ? INTERVAL_ALL : result.slope;
        own_state(bounder, node)->seconds[i] = result.bend;
        local.rough |= result.flags != 0;
        bounder->murky |= (result.flags & JET_PARTIAL) != 0;
        bool higher = node->routine && node->routine->general;
        local.noise = higher && isfinite(result.noise) ? result.noise : 0;
    }
    return local;
}

static Sensitivity of_quotient(Bounder *bounder, const TapeNode *node) {
    bounder_split(bounder, node->operands[1], 0, FORK_NEITHER);
    Interval inverse = interval_reciprocal(operand(bounder, node, 1)->value);
    Interval value = times(inverse, operand(bounder, node, 0)->value);
    return (Sensitivity){.value = value,
                         .partials = {inverse, interval_negate(interval_mul(value, inverse))}};
}

static Interval whole_power(Interval base, int exponent) {
    Interval ends = exponent % 2 ? base : (Interval){interval_least(base), interval_most(base)};
    Interval product = ONE;
    for (int i = 0; i < exponent; i++)
        product = (Interval){product.low * ends.low, product.high * ends.high};
    return product;
}

static Sensitivity of_power(Bounder *bounder, const TapeNode *node) {
    double n = node->number;
    if (n != floor(n) && !bounder_confine(bounder, node->operands[0], NOT_NEGATIVE))
        return (Sensitivity){.value = INTERVAL_NONE};
    if (n < 0)
        bounder_split(bounder, node->operands[0], 0, FORK_NEITHER);
    if (n != floor(n) || n < 2 || n > 8)
        return by_jets(bounder, node, 1);
    Interval base = operand(bounder, node, 0)->value;
    own_state(bounder, node)->seconds[0] =
        interval_scale(whole_power(base, (int)n - 2), n * (n - 1));
    return (Sensitivity){.value = whole_power(base, (int)n),
                         .partials = {interval_scale(whole_power(base, (int)n - 1), n)}};
}

static Sensitivity of_tangent(Bounder *bounder, const TapeNode *node) {
    Interval angle = operand(bounder, node, 0)->value;
    double pole = (floor((angle.low / 2 + angle.high / 2) / PI) + 0.5) * PI;
    double near = AT_POLE * fabs(pole);
    if (!(interval_width(angle) < 3) || pole < angle.low - near || pole > angle.high + near)
        return by_jets(bounder, node, 1);
    Interval value = bounder_split(bounder, node->operands[0], pole, FORK_NEITHER) == FORK_BELOW
                         ? (Interval){tan(lesser(angle.low, pole - near)), INFINITY}
                         : (Interval){-INFINITY, tan(greater(angle.high, pole + near))};
    return (Sensitivity){.value = value, .partials = {{1, INFINITY}}, .rough = true};
}

static Sensitivity of_angle(Bounder *bounder, const TapeNode *node) {
    Interval x = operand(bounder, node, 1)->value;
    if (x.low <= 0)
        bounder_split(bounder, node->operands[0], 0, FORK_ABOVE);
    Interval y = operand(bounder, node, 0)->value;
    Interval inverse = interval_reciprocal(interval_add(interval_square(x), interval_square(y)));
    return (Sensitivity){
        .value = interval_hull(interval_between(atan2(y.low, x.low), atan2(y.low, x.high)),
                               interval_between(atan2(y.high, x.low), atan2(y.high, x.high))),
        .partials = {interval_mul(x, inverse), interval_mul(interval_negate(y), inverse)},
        .rough = isinf(inverse.high)};
}

/* Of a / hypot(a, b), which rises with a, and shrinks toward 0 as b grows. */
static Interval cosine_of(Interval a, Interval b) {
    Interval square = interval_square(b);
    double low = a.low / sqrt(a.low * a.low + (a.low < 0 ? square.low : square.high)),
           high = a.high / sqrt(a.high * a.high + (a.high > 0 ? square.low : square.high));
    return (Interval){greater(low, -1), lesser(high, 1)};
}

static Sensitivity of_distance(Interval a, Interval b) {
    return (Sensitivity){
        .value = interval_map(sqrt, interval_add(interval_square(a), interval_square(b))),
        .partials = {cosine_of(a, b), cosine_of(b, a)}};
}

/* Whether it is a call of hypot whose squares floats can hold. */
static bool is_distance(const Bounder *bounder, const TapeNode *node) {
    if (node->op != OP_CALL || node->routine != bounder->distance)
        return false;
    Interval a = operand(bounder, node, 0)->value, b = operand(bounder, node, 1)->value;
    double least = interval_least(a) + interval_least(b),
           most = interval_most(a) + interval_most(b);
    return most < 1e150 && (least > 0 ? least : most) > 1e-150;
}

static Sensitivity of_stairs(Bounder *bounder, const TapeNode *node) {
    double (*stairs)(double) = node->routine->unary;
    Interval steps = interval_map(stairs, operand(bounder, node, 0)->value);
    if (interval_width(steps) == 1) {
        double level = stairs(steps.low + 0.25) != steps.low     ? steps.low
                       : stairs(steps.high - 0.25) == steps.high ? steps.low + 0.5
                                                                 : steps.high;
        ForkSide closed = stairs(level) == steps.high ? FORK_ABOVE : FORK_BELOW;
        steps = interval_of(bounder_split(bounder, node->operands[0], level, closed) == FORK_ABOVE
                                ? steps.high
                                : steps.low);
    }
    bool level = steps.low == steps.high;
    return (Sensitivity){
        .value = steps, .partials = {level ? interval_of(0) : INTERVAL_ALL}, .rough = !level};
}

static Sensitivity of_larger(Interval a, Interval b) {
    Interval first = {a.low >= b.high, a.high > b.low || a.low >= b.high};
    return (Sensitivity){.value = {greater(a.low, b.low), greater(a.high, b.high)},
                         .partials = {first, interval_sub(ONE, first)}};
}

static Sensitivity of_call(Bounder *bounder, const TapeNode *node, int count) {
    own_state(bounder, node)->distance = is_distance(bounder, node);
    if (own_state(bounder, node)->distance)
        return of_distance(operand(bounder, node, 0)->value, operand(bounder, node, 1)->value);
    bool varying_power = node->routine == routine_of(OP_POWER) && !operand(bounder, node, 1)->exact;
    if (!bounder_confine(bounder, node->operands[0],
                         varying_power ? NOT_NEGATIVE : node->routine->domain))
        return (Sensitivity){.value = INTERVAL_NONE};
    return by_jets(bounder, node, count);
}

/* A maximum or minimum with a constant is level on one side of a line, which may be an edge. */
static void split_at_constant(Bounder *bounder, const TapeNode *node) {
    for (int i = 0; i < 2; i++)
        if (operand(bounder, node, i)->exact && !operand(bounder, node, !i)->exact)
            bounder_split(bounder, node->operands[!i], operand(bounder, node, i)->value.low,
                          node->op == OP_MAX ? FORK_BELOW : FORK_ABOVE);
}

Sensitivity operation_sensitivity(Bounder *bounder, const TapeNode *node, int count) {
    if (bounder->areas && (node->op == OP_MAX || node->op == OP_MIN))
        split_at_constant(bounder, node);
    Interval a = operand(bounder, node, 0)->value, b = operand(bounder, node, count > 1)->value;
    Sensitivity local;
    switch (node->op) {
    case OP_MUL:
        return (Sensitivity){.value = times(a, b), .partials = {b, a}};
    case OP_DIV:
        return of_quotient(bounder, node);
    case OP_POWER:
        return of_power(bounder, node);
    case OP_ABS:
        return (Sensitivity){
            .value = {interval_least(a), interval_most(a)},
            .partials = {{a.low >= 0 ? 1 : -1, a.high > 0 || a.low >= 0 ? 1 : -1}}};
    case OP_MAX:
        return of_larger(a, b);
    case OP_MIN:
        local = of_larger(interval_negate(a), interval_negate(b));
        local.value = interval_negate(local.value);
        return local;
    case OP_REMAINDER:
        b = interval_with(b, 0);
        return (Sensitivity){.value = {clamp(a.low, b.low, b.high), clamp(a.high, b.low, b.high)},
                             .partials = {ONE}};
    case OP_TAN:
        return of_tangent(bounder, node);
    case OP_ATAN2:
        return of_angle(bounder, node);
    case OP_STAIRS:
        return of_stairs(bounder, node);
    default:
        return of_call(bounder, node, count);
    }
}

Interval operation_second(Bounder *bounder, const TapeNode *node, int i, int k) {
    const NodeState *state = own_state(bounder, node);
    const Interval *partials = state->partials;
    switch (node->op) {
    case OP_MUL:
        return i == k ? ZERO : ONE;
    case OP_DIV:
        return i   ? interval_scale(interval_mul(partials[0], partials[1]), -2)
               : k ? interval_negate(interval_square(partials[0]))
                   : ZERO;
    case OP_ABS:
    case OP_MAX:
    case OP_MIN:
        return partials[0].low == partials[0].high ? ZERO : INTERVAL_ALL;
    case OP_ATAN2:
        return i != k ? interval_sub(interval_square(partials[1]), interval_square(partials[0]))
                      : interval_scale(interval_mul(partials[0], partials[1]), i ? -2 : 2);
    case OP_POWER:
    case OP_TAN:
    case OP_CALL:
        break;
    default:
        return ZERO;
    }
    if (state->distance)
        return interval_mul(i == k ? interval_square(partials[!i])
                                   : interval_negate(interval_mul(partials[0], partials[1])),
                            interval_reciprocal(state->whole_value));
    if (i == k)
        return state->seconds[i];
    Interval apart = interval_add(state->seconds[i], state->seconds[k]);
    return interval_scale(interval_sub(jet_of(bounder, node, 1U << i | 1U << k).bend, apart), 0.5);
}
