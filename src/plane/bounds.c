#include "plane/bounds.h"

#include <float.h>

#include "plane/operations.h"

/* The relative error of one operation, with room for libm and for the user's rounded constants. */
static const double ROUNDING = 4 * DBL_EPSILON;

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

/* Notes the value at the centre. Where `several` operands vary, the mean value theorem may then see
 * that they offset each other. */
static inline void tighten(const Bounder *bounder, Bound *bound, double middle, bool several) {
    bound->middle = middle;
    bound->noise += ROUNDING * fabs(middle);
    if (!several)
        return;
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
    if (b->exact && !rough &&
        !(is_zero(a->slopes[0]) && is_zero(a->slopes[1]))) { /* a mere shift */
        *sum = (Bound){outward(value), {a->slopes[0], a->slopes[1]},
                       middle,         a->noise + ROUNDING * fabs(middle),
                       false,          false};
        state->origin = first->origin == BENDS_NONE ? BENDS_NONE : BENDS_BORROWED;
        state->branch = node->operands[0];
        return;
    }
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
    state->partials[1] = minus ? interval_of(-1) : ONE;
    if (first->origin != BENDS_NONE || second->origin != BENDS_NONE)
        state->origin = BENDS_CHAINED;
    if (!rough)
        tighten(bounder, sum, middle, !a->exact && !b->exact);
}

static bool has_zero(const Bounder *bounder, const TapeNode *node) {
    return is_zero(operand(bounder, node, 0)->value) || is_zero(operand(bounder, node, 1)->value);
}

static void find_result(Bounder *bounder, const TapeNode *node, int count, NodeState *state) {
    Bound *result = &state->bound;
    double middles[MOST_OPERANDS] = {0};
    bool rough = false, undefined = false, higher = node->routine && node->routine->general;
    int varying = 0;
    for (int i = 0; i < count; i++) {
        const Bound *from = operand(bounder, node, i);
        middles[i] = from->middle;
        varying += !from->exact;
        rough |= from->rough;
        undefined |= interval_is_empty(from->value);
    }
    bounder->tape->work += ARITHMETIC_WORK;
    bool exact = varying == 0;
    undefined = undefined || (bounder->pinned && is_at_pole(bounder, node, exact, middles));
    if (exact || undefined) {
        *result = exactly(undefined ? NAN : node_apply(node, middles), rough);
        return;
    }
    Sensitivity local = operation_sensitivity(bounder, node, count);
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
        tighten(bounder, result, node_apply(node, middles), varying > 1 || higher);
}

static inline const Bound *bound_of(Bounder *bounder, int index);

/* Equality on a mere line is no matter for an area. */
static bool is_equal(Bounder *bounder, int guard, double level) {
    const Bound *bound = bound_at(bounder, guard);
    return !(bounder->areas && bounder_is_sloped(bounder, guard)) &&
           interval_has(bound->value, level) && bounder_confine(bounder, guard, interval_of(level));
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
        holds = (bounder_split(bounder, guard, node->number, closed) == FORK_ABOVE) == upward;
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

static const GuardLine *pin_of(const Bounder *bounder, int node) {
    for (int i = 0; i < bounder->pinned_count; i++)
        if (bounder->pinned[i].node == node)
            return bounder->pinned + i;
    return NULL;
}

static void find_bound(Bounder *bounder, int index) {
    const TapeNode *node = bounder->tape->nodes.items + index;
    NodeState *state = state_of(bounder, index);
    state->origin = BENDS_NONE;
    const GuardLine *pin = pin_of(bounder, index);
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
            Interval second = other->exact ? ZERO : operation_second(bounder, node, i, k);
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
