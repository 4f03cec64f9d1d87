#include "plane/bounds.h"

#include <float.h>

/* The relative error of one operation, with room for libm and for the user's rounded constants. */
static const double ROUNDING = 4 * DBL_EPSILON;

/* Nearer to a pole than this share of its place, tan may come out with either sign. */
static const double AT_POLE = 1e-13;

/* In operations on floats. */
enum { ARITHMETIC_WORK = 5, CALL_WORK = 20, HIGHER_WORK = 200, BENDS_WORK = 5 };

static const Interval ZERO = {0, 0}, ONE = {1, 1}, MINUS_ONE = {-1, -1}, UNIT = {-1, 1},
                      NOT_NEGATIVE = {0, INFINITY};

/* An operation's value, and its slope in each operand. */
typedef struct {
    Interval value, partials[MOST_OPERANDS];
    double noise; /* beyond ROUNDING */
    bool rough;
} Sensitivity;

typedef enum {
    BENDS_NONE,     /* it is linear in x and y */
    BENDS_CHAINED,  /* they follow from those of its operands */
    BENDS_BORROWED, /* it is a comparison, and they are those of its branch */
    BENDS_KNOWN,
} BendsOrigin;

struct NodeState {
    size_t stamp; /* the serial number of the latest run for which the rest holds */
    Bound bound;
    bool whole; /* when it was found, it was continuous and no fork had narrowed it */
    BendsOrigin origin;
    int branch;
    Interval partials[MOST_OPERANDS];
    Interval seconds[MOST_OPERANDS]; /* of a routine, in each operand alone */
    Interval whole_value;
    Bends bends;
};

/* A node as it was before a fork kept it to one side. */
struct Narrowing {
    int node;
    Interval value;
    bool rough;
};

static NodeState *state_of(const Bounder *bounder, int index) {
    return bounder->nodes.items + index;
}

static Bound *bound_at(const Bounder *bounder, int index) {
    return &state_of(bounder, index)->bound;
}

static Interval outward(Interval a) {
    return (Interval){
        greater(lesser(a.low, DBL_MAX) * (1 - copysign(ROUNDING, a.low)), -INFINITY),
        lesser(greater(a.high, -DBL_MAX) * (1 + copysign(ROUNDING, a.high)), INFINITY)};
}

static Bound exactly(double number, bool rough) {
    return (Bound){.value = isnan(number) ? INTERVAL_NONE : interval_of(number),
                   .middle = number,
                   .rough = rough,
                   .exact = !isnan(number)};
}

static bool is_zero(Interval a) {
    return a.low == 0 && a.high == 0;
}

/* Most factors are one number. */
static inline Interval times(Interval a, Interval b) {
    return b.low == b.high ? interval_scale(a, b.low) : interval_mul(a, b);
}

void bounder_aim(Bounder *bounder, Box box, const bool logarithmic[2]) {
    bounder->box = box;
    bounder->serial++;
    bounder->logarithmic[0] = logarithmic[0];
    bounder->logarithmic[1] = logarithmic[1];
    for (int axis = 0; axis < 2; axis++) {
        Interval span = {point_get(box.low, axis), point_get(box.high, axis)};
        Bound *variable = bounder->variables + axis;
        *variable = (Bound){.value = span, .middle = span.low + interval_width(span) / 2};
        bounder->radius =
            point_with(bounder->radius, axis,
                       greater(span.high - variable->middle, variable->middle - span.low));
        variable->slopes[axis] = ONE;
        if (logarithmic[axis]) {
            variable->slopes[axis] = variable->value = outward(interval_map(exp, span));
            variable->middle = exp(variable->middle);
            variable->noise = ROUNDING * variable->middle;
        }
    }
}

/* Whether a node has each of its values on mere lines. */
static bool is_sloped(const Bounder *bounder, int index) {
    const TapeNode *node = bounder->tape->nodes.items + index;
    const Bound *bound = bound_at(bounder, index);
    if (interval_least(bound->slopes[0]) + interval_least(bound->slopes[1]) > 0)
        return true;
    bool strict = node->op == OP_ABS || node->op == OP_POWER ||
                  (node->op == OP_CALL && node->routine->unary == sqrt);
    return strict && !bound->exact &&
           state_of(bounder, node->operands[0])->stamp >= bounder->serial &&
           is_sloped(bounder, node->operands[0]);
}

/* Keeps a node to one side of a level, if it reaches both. Gives the side that it is then on. */
static ForkSide split(Bounder *bounder, int node, double level, ForkSide closed) {
    Bound *bound = bound_at(bounder, node);
    Interval *value = &bound->value;
    if (closed == FORK_BELOW ? value->high <= level : value->high < level)
        return FORK_BELOW;
    if (closed == FORK_ABOVE ? value->low >= level : value->low > level)
        return FORK_ABOVE;
    bool across = value->low < level && value->high > level;
    bool lines_count = closed != FORK_NEITHER && !(bounder->areas && is_sloped(bounder, node));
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

static bool within(Bounder *bounder, int node, Interval domain) {
    return (isinf(domain.low) || split(bounder, node, domain.low, FORK_ABOVE) == FORK_ABOVE) &&
           (isinf(domain.high) || split(bounder, node, domain.high, FORK_BELOW) == FORK_BELOW);
}

static const Bound *operand(const Bounder *bounder, const TapeNode *node, int i) {
    return bound_at(bounder, node->operands[i]);
}

static NodeState *own_state(const Bounder *bounder, const TapeNode *node) {
    return bounder->nodes.items + (node - bounder->tape->nodes.items);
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
    split(bounder, node->operands[1], 0, FORK_NEITHER);
    Interval inverse = interval_reciprocal(operand(bounder, node, 1)->value);
    Interval value = interval_mul(operand(bounder, node, 0)->value, inverse);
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
    if (n != floor(n) && !within(bounder, node->operands[0], NOT_NEGATIVE))
        return (Sensitivity){.value = INTERVAL_NONE};
    if (n < 0)
        split(bounder, node->operands[0], 0, FORK_NEITHER);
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
    Interval value = split(bounder, node->operands[0], pole, FORK_NEITHER) == FORK_BELOW
                         ? (Interval){tan(lesser(angle.low, pole - near)), INFINITY}
                         : (Interval){-INFINITY, tan(greater(angle.high, pole + near))};
    return (Sensitivity){.value = value, .partials = {{1, INFINITY}}, .rough = true};
}

static Sensitivity of_angle(Bounder *bounder, const TapeNode *node) {
    Interval x = operand(bounder, node, 1)->value;
    if (x.low <= 0)
        split(bounder, node->operands[0], 0, FORK_ABOVE);
    Interval y = operand(bounder, node, 0)->value;
    Interval inverse = interval_reciprocal(interval_add(interval_square(x), interval_square(y)));
    return (Sensitivity){
        .value = interval_hull(interval_between(atan2(y.low, x.low), atan2(y.low, x.high)),
                               interval_between(atan2(y.high, x.low), atan2(y.high, x.high))),
        .partials = {interval_mul(x, inverse), interval_mul(interval_negate(y), inverse)},
        .rough = isinf(inverse.high)};
}

/* Its slopes are the cosine and the sine of the angle. */
static Sensitivity of_distance(Interval a, Interval b) {
    Interval value = interval_map(sqrt, interval_add(interval_square(a), interval_square(b)));
    Interval inverse = interval_reciprocal(value);
    return (Sensitivity){.value = value,
                         .partials = {interval_meet(interval_mul(a, inverse), UNIT),
                                      interval_meet(interval_mul(b, inverse), UNIT)}};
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
        steps =
            interval_of(split(bounder, node->operands[0], level, closed) == FORK_ABOVE ? steps.high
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
    if (is_distance(bounder, node))
        return of_distance(operand(bounder, node, 0)->value, operand(bounder, node, 1)->value);
    bool varying_power = node->routine == routine_of(OP_POWER) && !operand(bounder, node, 1)->exact;
    if (!within(bounder, node->operands[0], varying_power ? NOT_NEGATIVE : node->routine->domain))
        return (Sensitivity){.value = INTERVAL_NONE};
    return by_jets(bounder, node, count);
}

/* The operand that a node equals throughout the box, or the node itself. */
static int plainer(const Bounder *bounder, int index) {
    const TapeNode *node = bounder->tape->nodes.items + index;
    if (node->op != OP_ABS && node->op != OP_MAX && node->op != OP_MIN)
        return index;
    Interval a = operand(bounder, node, 0)->value;
    if (node->op == OP_ABS)
        return a.low >= 0 ? node->operands[0] : index;
    Interval b = operand(bounder, node, 1)->value;
    if (a.low < b.high && b.low < a.high)
        return index;
    return node->operands[(a.low >= b.high) != (node->op == OP_MAX)];
}

/* A maximum or minimum with a constant is level on one side of a line, which may be an edge. */
static void split_at_constant(Bounder *bounder, const TapeNode *node) {
    for (int i = 0; i < 2; i++)
        if (operand(bounder, node, i)->exact && !operand(bounder, node, !i)->exact)
            split(bounder, node->operands[!i], operand(bounder, node, i)->value.low,
                  node->op == OP_MAX ? FORK_BELOW : FORK_ABOVE);
}

static Sensitivity local_of(Bounder *bounder, const TapeNode *node, int count) {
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

static void chain_rule(const Bounder *bounder, const TapeNode *node, int count,
                       const Sensitivity *local, Bound *result) {
    for (int i = 0; i < count; i++) {
        const Bound *from = operand(bounder, node, i);
        Interval partial = local->partials[i];
        result->rough |= from->rough;
        if (from->exact)
            continue;
        bool unit = partial.low == 1 && partial.high == 1;
        for (int axis = 0; axis < 2; axis++) {
            Interval slope = from->slopes[axis];
            if (!unit && !is_zero(slope))
                slope = partial.low == partial.high ? interval_scale(slope, partial.low)
                                                    : outward(times(partial, slope));
            result->slopes[axis] = interval_add(result->slopes[axis], slope);
        }
        result->noise += bound_product(interval_most(partial), from->noise);
    }
    /* The slope of a maximum is that of one operand, and never their sum. */
    bool either =
        (node->op == OP_MAX || node->op == OP_MIN) && interval_width(local->partials[0]) > 0;
    for (int axis = 0; axis < 2 && either; axis++)
        result->slopes[axis] = interval_hull(operand(bounder, node, 0)->slopes[axis],
                                             operand(bounder, node, 1)->slopes[axis]);
}

static bool is_at_pole(const Bounder *bounder, const TapeNode *node, bool exact,
                       const double *operands) {
    if (node->op == OP_DIV)
        return operand(bounder, node, 1)->exact && operands[1] == 0;
    double value = exact ? node_apply(node, operands) : 0;
    return isinf(value) && !(node_strain(node, operands, value) & STRAIN_OVERFLOW);
}

/* By the mean value theorem, once the value at the centre is known. */
static inline void tighten(const Bounder *bounder, Bound *bound, double middle) {
    bound->middle = middle;
    bound->noise += ROUNDING * fabs(middle);
    double reach =
        bound->noise +
        (1 + ROUNDING) * (bound_product(interval_most(bound->slopes[0]), bounder->radius.x) +
                          bound_product(interval_most(bound->slopes[1]), bounder->radius.y));
    Interval tight = interval_meet((Interval){middle - reach, middle + reach}, bound->value);
    if (!interval_is_empty(tight) && isfinite(middle))
        bound->value = tight;
}

static bool is_constant(Interval value, const Interval slopes[2]) {
    return value.low == value.high && is_zero(slopes[0]) && is_zero(slopes[1]);
}

/* Most nodes are sums or differences, which need no chain rule. */
static void find_sum(Bounder *bounder, const TapeNode *node, NodeState *state) {
    const NodeState *first = state_of(bounder, node->operands[0]),
                    *second = state_of(bounder, node->operands[1]);
    const Bound *a = &first->bound, *b = &second->bound;
    Bound *sum = &state->bound;
    bool minus = node->op == OP_SUB, rough = a->rough || b->rough;
    double middle = minus ? a->middle - b->middle : a->middle + b->middle;
    bounder->tape->work += ARITHMETIC_WORK;
    if (interval_is_empty(a->value) || interval_is_empty(b->value) || (a->exact && b->exact)) {
        *sum = exactly(a->exact && b->exact ? middle : NAN, rough);
        return;
    }
    Interval value = minus ? interval_sub(a->value, b->value) : interval_add(a->value, b->value);
    for (int axis = 0; axis < 2; axis++)
        sum->slopes[axis] = minus ? interval_sub(a->slopes[axis], b->slopes[axis])
                                  : interval_add(a->slopes[axis], b->slopes[axis]);
    /* Code compares a value with itself to see whether it is defined. */
    bool same = minus && plainer(bounder, node->operands[0]) == plainer(bounder, node->operands[1]);
    /* An area is not torn up by the rounding of sides that are equal. */
    same = same || (bounder->areas && !rough && middle == 0 && is_zero(sum->slopes[0]) &&
                    is_zero(sum->slopes[1]));
    if (same || is_constant(value, sum->slopes)) {
        *sum = exactly(same ? 0 : value.low, rough);
        return;
    }
    sum->value = outward(value);
    sum->noise = a->noise + b->noise;
    sum->rough = rough;
    sum->exact = false;
    state->partials[0] = ONE;
    state->partials[1] = minus ? MINUS_ONE : ONE;
    if (first->origin != BENDS_NONE || second->origin != BENDS_NONE)
        state->origin = BENDS_CHAINED;
    if (!rough)
        tighten(bounder, sum, middle);
}

static bool has_zero(const Bounder *bounder, const TapeNode *node) {
    return is_zero(operand(bounder, node, 0)->value) || is_zero(operand(bounder, node, 1)->value);
}

static void find_result(Bounder *bounder, const TapeNode *node, int count, NodeState *state) {
    Bound *result = &state->bound;
    double middles[MOST_OPERANDS] = {0};
    bool exact = true, rough = false, undefined = false;
    for (int i = 0; i < count; i++) {
        const Bound *from = operand(bounder, node, i);
        middles[i] = from->middle;
        exact = exact && from->exact;
        rough |= from->rough;
        undefined |= interval_is_empty(from->value);
    }
    bounder->tape->work += ARITHMETIC_WORK;
    undefined = undefined || (bounder->pinned && is_at_pole(bounder, node, exact, middles));
    if (exact || undefined) {
        *result = exactly(undefined ? NAN : node_apply(node, middles), rough);
        return;
    }
    Sensitivity local = local_of(bounder, node, count);
    *result = (Bound){.value = INTERVAL_NONE, .noise = local.noise, .rough = local.rough};
    if (interval_is_empty(local.value))
        return;
    chain_rule(bounder, node, count, &local, result);
    if (is_constant(local.value, result->slopes)) {
        bounder->faded |= node->op == OP_CALL || node->op == OP_POWER ||
                          ((node->op == OP_MUL || node->op == OP_DIV) && !has_zero(bounder, node));
        *result = exactly(local.value.low, result->rough);
        return;
    }
    state->origin = BENDS_CHAINED;
    for (int i = 0; i < count; i++)
        state->partials[i] = local.partials[i];
    bool rounds = node->op != OP_STAIRS && node->op != OP_MAX && node->op != OP_MIN;
    result->value = rounds
                        ? interval_add(outward(local.value), (Interval){-local.noise, local.noise})
                        : local.value;
    if (!result->rough)
        tighten(bounder, result, node_apply(node, middles));
}

static inline const Bound *bound_of(Bounder *bounder, int index);

/* Equality on a mere line is no matter for an area. */
static bool is_equal(Bounder *bounder, int guard, double level) {
    const Bound *bound = bound_at(bounder, guard);
    return !(bounder->areas && is_sloped(bounder, guard)) && interval_has(bound->value, level) &&
           within(bounder, guard, interval_of(level));
}

static Bound of_comparison(Bounder *bounder, const TapeNode *node) {
    int guard = node->operands[0];
    bool undefined = interval_is_empty(bound_of(bounder, guard)->value), holds = false;
    if (undefined && bounder->tape->cautious) {
        Bound then = *bound_of(bounder, node->operands[1]);
        return then.value.high == 0 ? then : *bound_of(bounder, node->operands[2]);
    }
    if (!undefined && node->op == OP_IF_EQUAL) {
        holds = is_equal(bounder, guard, node->number);
    } else if (!undefined) {
        bool upward = node->op == OP_IF_ABOVE || node->op == OP_IF_AT_LEAST;
        ForkSide closed =
            node->op == OP_IF_BELOW || node->op == OP_IF_AT_LEAST ? FORK_ABOVE : FORK_BELOW;
        holds = (split(bounder, guard, node->number, closed) == FORK_ABOVE) == upward;
    }
    Bound result = *bound_of(bounder, node->operands[holds ? 1 : 2]);
    result.rough |= bound_at(bounder, guard)->rough && bounder->count > 0;
    own_state(bounder, node)->origin = BENDS_BORROWED;
    own_state(bounder, node)->branch = node->operands[holds ? 1 : 2];
    return result;
}

static bool by_expansion(const Bounder *bounder, int index, NodeState *state) {
    Expanded found;
    if (bounder->pinned || (size_t)index >= bounder->expansions.count ||
        !bounder->expansions.items[index] ||
        !expansion_bound(bounder->expansions.items[index], bounder->box, &found))
        return false;
    state->bound = (Bound){
        found.value, {found.slopes[0], found.slopes[1]}, found.middle, found.noise, false, false};
    state->bends = (Bends){{found.bends[0], found.bends[1], found.bends[2]}};
    state->origin = BENDS_KNOWN;
    return true;
}

static const Guard *pin_of(const Bounder *bounder, int node) {
    for (int i = 0; i < bounder->pinned_count; i++)
        if (bounder->pinned[i].node == node)
            return bounder->pinned + i;
    return NULL;
}

static void find_bound(Bounder *bounder, int index) {
    const TapeNode *node = bounder->tape->nodes.items + index;
    NodeState *state = state_of(bounder, index);
    state->origin = BENDS_NONE;
    const Guard *pin = pin_of(bounder, index);
    if (pin) {
        state->bound = exactly(pin->level, false);
    } else if (node->op == OP_NUMBER) {
        state->bound = exactly(node->number, false);
    } else if (node->op < OP_NUMBER) {
        state->bound = bounder->variables[index];
        state->origin = bounder->logarithmic[index] ? BENDS_KNOWN : BENDS_NONE;
        state->bends.by[index + index] = state->bound.value;
    } else if (op_is_if(node->op)) {
        state->bound = of_comparison(bounder, node);
    } else if (!by_expansion(bounder, index, state)) {
        int count = 0;
        for (; count < MOST_OPERANDS && node->operands[count] != NO_NODE; count++)
            bound_of(bounder, node->operands[count]);
        if (node->op == OP_ADD || node->op == OP_SUB)
            find_sum(bounder, node, state);
        else
            find_result(bounder, node, count, state);
    }
    state->stamp = node->op == OP_NUMBER && node->number != 0 ? SIZE_MAX : bounder->serial;
    state->whole = !state->bound.rough && !bounder->pinned;
    state->whole_value = state->bound.value;
    if (bounder->count)
        ARRAY_PUSH(bounder->tape->pool, bounder->forked, index);
}

static inline const Bound *bound_of(Bounder *bounder, int index) {
    if (state_of(bounder, index)->stamp < bounder->serial)
        find_bound(bounder, index);
    return bound_at(bounder, index);
}

static Bound run(Bounder *bounder, int node, uint32_t sides) {
    bounder->sides = sides;
    bounder->count = 0;
    bounder->forked.count = bounder->narrowings.count = 0;
    bounder->lost = false;
    Bound result = *bound_of(bounder, node);
    result.rough |= bounder->count > 0 || bounder->murky;
    return result;
}

Bound bounder_run(Bounder *bounder, int node) {
    if (!bounder->distance)
        bounder->distance = routine_named("hypot");
    while (bounder->nodes.count < bounder->tape->nodes.count)
        ARRAY_PUSH(bounder->tape->pool, bounder->nodes, (NodeState){0});
    bounder->serial++;
    bounder->murky = bounder->faded = false;
    return run(bounder, node, 0);
}

Bound bounder_rerun(Bounder *bounder, int node, uint32_t sides) {
    for (size_t i = bounder->narrowings.count; i--;) {
        const Narrowing *before = bounder->narrowings.items + i;
        bound_at(bounder, before->node)->value = before->value;
        bound_at(bounder, before->node)->rough = before->rough;
    }
    for (size_t i = 0; i < bounder->forked.count; i++)
        state_of(bounder, bounder->forked.items[i])->stamp = 0;
    bounder->murky = bounder->count ? bounder->murky_before : bounder->murky;
    return run(bounder, node, sides);
}

/* An operation's second derivative in its operands i and k, where i <= k. */
static Interval second_of(Bounder *bounder, const TapeNode *node, int i, int k) {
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
    if (is_distance(bounder, node))
        return interval_mul(i == k ? interval_square(partials[!i])
                                   : interval_negate(interval_mul(partials[0], partials[1])),
                            interval_reciprocal(state->whole_value));
    if (i == k)
        return state->seconds[i];
    Interval apart = interval_add(state->seconds[i], state->seconds[k]);
    return interval_scale(interval_sub(jet_of(bounder, node, 1U << i | 1U << k).bend, apart), 0.5);
}

/* Adds second * (a b' + b a') to the bends from `first` to `last`, or second * a a' if a is b. */
static void add_products(Bends *bends, Interval second, const Interval a[2], const Interval b[2],
                         int first, int last) {
    for (int by = first; by <= last; by++) {
        int one = by / 2, other = by - one;
        bool forth = !is_zero(a[one]) && !is_zero(b[other]),
             back = a != b && !is_zero(b[one]) && !is_zero(a[other]);
        if (!forth && !back)
            continue;
        Interval product = a == b && one == other ? interval_square(a[one])
                           : forth                ? times(a[one], b[other])
                                                  : ZERO;
        product = back ? interval_add(product, times(b[one], a[other])) : product;
        bends->by[by] = interval_add(bends->by[by], times(second, product));
    }
}

/* Of a node that is whole, as its operands then are. Only those from `first` to `last` are found.
 */
static const Bends *bends_of(Bounder *bounder, int index, int first, int last) {
    static const Bends FLAT = {0};
    const TapeNode *node = bounder->tape->nodes.items + index;
    NodeState *state = state_of(bounder, index);
    if (state->origin == BENDS_BORROWED)
        return bends_of(bounder, state->branch, first, last);
    if (state->origin != BENDS_CHAINED)
        return state->origin == BENDS_KNOWN ? &state->bends : &FLAT;
    Bends *sum = &state->bends;
    *sum = FLAT;
    for (int k = 0; k < MOST_OPERANDS && node->operands[k] != NO_NODE; k++) {
        const NodeState *from = state_of(bounder, node->operands[k]);
        if (from->origin != BENDS_NONE) {
            const Bends *own = bends_of(bounder, node->operands[k], first, last);
            bool unit = node->op == OP_ADD;
            for (int by = first; by <= last; by++)
                sum->by[by] = interval_add(
                    sum->by[by], unit ? own->by[by] : times(own->by[by], state->partials[k]));
        }
        if (from->bound.exact || node->op == OP_ADD || node->op == OP_SUB)
            continue;
        for (int i = 0; i <= k; i++) {
            const Bound *other = operand(bounder, node, i);
            Interval second = other->exact ? ZERO : second_of(bounder, node, i, k);
            Interval slopes[2] = {other->slopes[0], other->slopes[1]};
            if (!is_zero(second))
                add_products(sum, second, slopes, i == k ? slopes : from->bound.slopes, first,
                             last);
        }
    }
    bounder->tape->work += BENDS_WORK;
    state->origin = BENDS_KNOWN;
    return sum;
}

bool bounder_bends(Bounder *bounder, int node, Bound *bound, Bends *bends) {
    if ((size_t)node >= bounder->nodes.count || state_of(bounder, node)->stamp < bounder->serial ||
        !state_of(bounder, node)->whole)
        bounder_run(bounder, node);
    const NodeState *state = state_of(bounder, node);
    if (!state->whole || interval_is_empty(state->whole_value))
        return false;
    *bound = state->bound;
    bound->value = state->whole_value;
    bound->rough = false;
    *bends = *bends_of(bounder, node, bounder->radius.x > 0 ? 0 : 2, bounder->radius.y > 0 ? 2 : 0);
    return true;
}
