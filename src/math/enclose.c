#include "math/enclose.h"

#include <float.h>

#include "math/chain.h"
#include "math/ties.h"
#include "math/vast.h"

/* No multiple of pi that a formula names is larger. */
static const double FARTHEST_TURN = 1e3;

/* Up to this size, a number may have come from an underflow. */
static const double FADED = 1e-290;

/* As a share of a constant. Up to it, the next operation's own rounding stands for it. */
static const double GROWN_ROUNDING = 1e-14;

/* Whether it is one number throughout, although it is computed from the argument. */
static bool is_level(const Jet *jet) {
    return interval_most(jet->slope) == 0 && interval_most(jet->bend) == 0 && !jet->flags;
}

void slot_set(Replay *replay, int node, Jet jet) {
    Slot *slot = replay->slots + node;
    slot->jet = jet;
    slot->start = jet_is_undefined(jet) ? NAN : jet.value.low;
    slot->rounding = 0;
    slot->same = node;
    slot->fixed = jet_is_undefined(jet) || jet_is_constant(jet);
    slot->vast = false;
}

/* What overflows is large and not infinite, and what underflows is small and not zero. */
static Jet saturated(Jet jet, bool fades) {
    Interval value = jet.value;
    if (isinf(interval_least(value)))
        return jet_rough(interval_between(value.low, copysign(DBL_MAX, value.low)), jet.flags);
    if (!fades || interval_most(value) >= DBL_MIN || jet_is_constant(jet))
        return jet;
    value.low -= value.low != 0 || signbit(value.low) ? DBL_TRUE_MIN : 0;
    value.high += value.high != 0 || !signbit(value.high) ? DBL_TRUE_MIN : 0;
    /* Its derivatives have underflowed too, unless an inner one is beyond 1e60. */
    Interval faint = {-1e-260, 1e-260};
    return (Jet){value, interval_hull(jet.slope, faint), interval_hull(jet.bend, faint), jet.noise,
                 jet.flags};
}

static void review_range(Replay *replay, Jet *jet, bool fades) {
    double most = interval_most(jet->value);
    if (jet_is_undefined(*jet))
        return;
    replay->met |= most > DBL_MAX && !jet->flags ? STRAIN_OVERFLOW
                   : most < DBL_MIN && fades     ? STRAIN_UNDERFLOW
                                                 : 0;
    if (replay->saturating && (most < DBL_MIN || most > DBL_MAX))
        *jet = saturated(*jet, fades);
}

void slot_review(Replay *replay, Slot *slot, bool fades) {
    Jet *jet = &slot->jet;
    double most = interval_most(jet->value);
    slot->rounding = 0;
    if (replay->tying)
        *jet = ties_snap(*jet);
    else if (!(most >= DBL_MIN && most <= DBL_MAX))
        review_range(replay, jet, fades);
    if (jet->noise > 1e-9 * most && jet->noise > FADED)
        replay->met |= jet->noise > most ? MET_BLUR | MET_DROWNING : MET_BLUR;
    if (replay->vast && jet->noise > most) /* to first order, nothing could be said of it */
        jet->value = interval_add(jet->value, (Interval){-jet->noise, jet->noise});
    replay->met |= jet->flags & JET_BROKEN ? MET_BREAK : 0;
    slot->fixed = jet_is_undefined(*jet);
    if (!is_level(jet) || slot->fixed || slot->vast)
        return;
    if (!replay->exacting && jet->value.low < jet->value.high)
        replay->met |= MET_LEVEL;
    if (replay->exacting && interval_has(jet->value, slot->start))
        jet->value = interval_of(slot->start);
    slot->fixed = jet_is_constant(*jet);
}

Jet slot_jet(Replay *replay, int node) {
    const Slot *slot = replay->slots + node;
    if (!slot->vast)
        return slot->jet;
    Jet jet = vast_to_jet((Vast){slot->jet, slot->power});
    jet.noise = greater(jet.noise, DBL_MIN); /* so that it does not pass for an exact 0 */
    review_range(replay, &jet, interval_most(slot->jet.value) > 0);
    return jet;
}

/* Notes it if rounding decides on which side of `level` the value lies. */
static void note_tie(Replay *replay, Jet jet, Jet level) {
    double noise = jet.noise + level.noise;
    if (noise > 0 && isfinite(noise) &&
        interval_most(interval_sub(jet.value, level.value)) <= noise)
        replay->met |= MET_DROWNING | MET_TIE;
}

/* The whole multiple of b that is nearest to a, as far as its value and its noise go. */
static Jet multiple_near(Jet a, Jet b) {
    double turns = round(a.value.low / b.value.low);
    return (Jet){.value = interval_scale(b.value, turns), .noise = b.noise * fabs(turns)};
}

/* An operation with its operands. */
typedef struct {
    const TapeNode *node;
    const Routine *routine;
    const Slot *slots[MOST_OPERANDS];
    Jet jets[MOST_OPERANDS];
    double starts[MOST_OPERANDS];
    bool vast; /* a jet is only the factor of its slot */
} Application;

/* False if it must be done on vast numbers. */
static bool on_constants(Replay *replay, const Application *call, int index) {
    const Routine *routine = call->routine;
    double numbers[MOST_OPERANDS] = {0}, value = NAN;
    for (int i = 0; i < routine->arity; i++)
        numbers[i] = jet_is_undefined(call->jets[i]) ? NAN : call->jets[i].value.low;
    if (routine->refusal && !isnan(numbers[0]) && routine->refusal(numbers))
        replay->met |= MET_ESCAPE;
    else
        value = node_apply(call->node, numbers);
    unsigned strain = routine_strain(routine, numbers, value);
    if (strain && replay->vast)
        return false;
    replay->met |=
        strain | (routine->divides && fabs(numbers[0]) >= 0x1p53 ? MET_DROWNING | MET_TIE : 0);
    bool beyond = strain && !replay->tying; /* and so neither infinite nor 0 */
    slot_set(replay, index,
             beyond ? saturated(jet_rough(interval_of(value), 0), true) : jet_constant(value));
    return true;
}

/* Which operand abs, max or min is known to give; otherwise -1. */
static int chosen_operand(const Application *call) {
    Op op = call->node->op;
    if (op == OP_ABS)
        return call->jets[0].value.low >= 0 ? 0 : -1;
    Interval first = call->jets[0].value, second = call->jets[1].value;
    if (call->slots[0]->same == call->slots[1]->same)
        return 0;
    if (((call->jets[0].flags | call->jets[1].flags) & JET_PARTIAL) ||
        (first.low < second.high && second.low < first.high))
        return -1;
    return op == OP_MAX ? first.low < second.high : first.high > second.low;
}

static Enclosure at_tie(Replay *replay, const Application *call, Slot *result) {
    const Routine *routine = call->routine;
    const Jet *jets = call->jets;
    double numbers[MOST_OPERANDS] = {0};
    bool infinite = false;
    for (int i = 0; i < routine->arity; i++) {
        numbers[i] = jets[i].value.low;
        infinite |= isinf(numbers[i]) && !jet_is_constant(jets[i]);
    }
    double value = node_apply(call->node, numbers);
    if (routine_strain(routine, numbers, value) == STRAIN_OVERFLOW) /* which is no pole */
        return UNSUPPORTED;
    if (routine->op == OP_TAN && ties_is_right_angle(jets[0]))
        value = INFINITY;
    if (routine->divides && ties_hold(jets[0], multiple_near(jets[0], jets[1])))
        value = routine == routine_named("__idiv") ? round(numbers[0] / numbers[1]) : 0;
    if ((infinite && call->node->poles != POLES_PASS) ||
        (isinf(value) && call->node->poles == POLES_STOP))
        value = NAN;
    bool step = routine->op == OP_STAIRS && isfinite(value);
    result->jet = step ? jet_constant(value) : ties_result(value, result->jet);
    if (step)
        result->fixed = true;
    else
        slot_review(replay, result, false);
    return ENCLOSED;
}

static bool on_vast(Replay *replay, const Application *call, Slot *result) {
    Vast operands[MOST_OPERANDS], vast;
    for (int i = 0; i < call->routine->arity; i++) {
        bool packed = call->vast && call->slots[i]->vast;
        operands[i] = (Vast){call->jets[i], packed ? call->slots[i]->power : jet_constant(0)};
    }
    if (!vast_apply(call->routine, operands, &vast))
        return false;
    replay->work += VAST_WORK;
    result->jet = vast.factor;
    result->power = vast.power;
    result->vast = !jet_is_undefined(vast.factor) && vast_has_power(&vast);
    slot_review(replay, result, false);
    return true;
}

static void note_steps(Replay *replay, const Application *call, Jet result) {
    const Routine *routine = call->routine;
    Jet a = call->jets[0], b = call->jets[routine->arity - 1];
    if (routine->unary && !routine->ranging && isinf(interval_most(result.slope)) &&
        !result.flags) /* a domain's edge */
        note_tie(replay, a, jet_constant(a.value.low));
    if (routine->op == OP_STAIRS) /* also halves, for round */
        note_tie(replay, a, jet_constant(round(2 * a.value.low) / 2));
    if (routine->divides)
        note_tie(replay, a, multiple_near(a, b));
    if (routine->op == OP_STAIRS || (routine->divides && jet_is_constant(result)))
        replay->met |= MET_STEP;
    if (routine->binary == pow && !jet_is_constant(b) && a.value.high < 0 && !b.flags &&
        jet_is_undefined(result))
        replay->met |= MET_NEGATIVE_BASE;
}

static bool apply(Replay *replay, Application *call, Jet *result) {
    const Routine *routine = call->routine;
    Jet *jets = call->jets;
    bool same = routine->arity == 2 && call->slots[0]->same == call->slots[1]->same;
    if (same && (routine->op == OP_MUL || routine->op == OP_SUB)) {
        *result = routine->op == OP_MUL ? jet_square(jets[0]) : jet_mul(jet_constant(0), jets[0]);
        return true;
    }
    /* The zeros of these lie beside the floats for multiples of pi, which sin(x)/(x - pi) shows. */
    if (routine_is_circular(routine) && jets[0].noise == 0)
        jets[0].noise = DBL_EPSILON / 2 * lesser(interval_most(jets[0].value), FARTHEST_TURN);
    if (routine->binary == pow && is_level(jets + 1) && !jet_is_constant(jets[1]))
        jets[1] = interval_width(jets[1].value) > 0 ? jet_rough(jets[1].value, JET_BROKEN)
                                                    : jet_constant(jets[1].value.low);
    if (!routine_enclose(routine, jets, result))
        return false;
    if (routine->op >= OP_CALL)
        note_steps(replay, call, *result);
    return true;
}

/* Whether it has so few digits that arithmetic on such numbers is exact. */
static bool is_short(double number) {
    return fabs(number) < 0x1p40 && number * 0x1p12 == floor(number * 0x1p12);
}

/* A constant that comes of a step or a branch stays one until its rounding has grown. */
static void keep_rounding(Replay *replay, Application *call, Slot *result) {
    const Routine *routine = call->routine;
    double value = result->jet.value.low;
    bool exact = routine->op <= OP_MIN || routine->op == OP_STAIRS || routine->divides ||
                 routine->binary == pow || routine->unary_jet == jet_negate;
    for (int i = 0; i < routine->arity; i++) {
        call->jets[i].noise = call->slots[i]->rounding;
        exact &= is_short(call->jets[i].value.low) && call->jets[i].noise == 0;
    }
    Jet jet;
    if (replay->tying || !result->fixed || !isfinite(value) || (exact && is_short(value)) ||
        !apply(replay, call, &jet) || !isfinite(jet.noise))
        return;
    if (jet.noise <= GROWN_ROUNDING * fabs(value) + FADED) {
        result->rounding = jet.noise;
        return;
    }
    result->jet.noise = jet.noise;
    slot_review(replay, result, false);
}

/* Most operations are arithmetic on ordinary jets, which needs none of the care below. */
static bool on_ordinary(Replay *replay, const TapeNode *node, int index) {
    Slot *result = replay->slots + index;
    const Slot *a = replay->slots + node->operands[0], *b = replay->slots + node->operands[1];
    if (node->op > OP_DIV || replay->tying || replay->exacting || a->vast || b->vast ||
        (a->fixed && b->fixed) || a->same == b->same || jet_is_undefined(a->jet) ||
        jet_is_undefined(b->jet))
        return false;
    jet_arithmetic("+-*/"[node->op - OP_ADD], &a -> jet, &b -> jet, &result -> jet);
    if (replay->vast && vast_is_extreme(&result->jet))
        return false;
    result->start = NAN;
    result->same = index;
    result->vast = false;
    replay->work++;
    slot_review(replay, result,
                node->op > OP_SUB && interval_most(a->jet.value) > 0 &&
                    interval_most(b->jet.value) > 0);
    return true;
}

static Enclosure on_any(Replay *replay, const TapeNode *node, int index) {
    Slot *result = replay->slots + index;
    if (node->op == OP_REMAINDER) {
        *result = replay->slots[node->operands[0]];
        return ENCLOSED;
    }
    const Routine *routine = node_routine(node);
    const Slot *none = replay->slots + NO_NODE;
    Application call; /* too large to clear each time */
    call.node = node;
    call.routine = routine;
    call.slots[0] = call.slots[1] = call.slots[2] = none;
    call.vast = false;
    bool fixed = true, undefined = false, fades = routine->ranging || routine->scaled;
    for (int i = 0; i < routine->arity; i++) {
        const Slot *slot = call.slots[i] = replay->slots + node->operands[i];
        call.jets[i] = i && node->op == OP_POWER ? jet_constant(node->number) : slot->jet;
        call.starts[i] = slot->start;
        call.vast |= slot->vast;
        fixed &= slot->fixed;
        undefined |= jet_is_undefined(call.jets[i]);
        fades &= routine->scaled || interval_most(call.jets[i].value) > 0;
    }
    replay->work += routine->general ? HIGHER_WORK : 1;
    if (fixed && on_constants(replay, &call, index)) {
        keep_rounding(replay, &call, result);
        return replay->met & MET_ESCAPE ? UNSUPPORTED : ENCLOSED;
    }
    if (undefined) { /* as with floats, 1^NaN is 1 */
        bool one = routine->binary == pow && !call.vast && is_level(call.jets) &&
                   call.jets[0].value.low == 1;
        slot_set(replay, index, jet_constant(one ? 1 : NAN));
        return ENCLOSED;
    }
    int chosen = node->op >= OP_ABS && node->op <= OP_MIN ? chosen_operand(&call) : -1;
    if (chosen >= 0 && !call.vast) {
        *result = *call.slots[chosen];
        return ENCLOSED;
    }
    result->same = index;
    result->vast = false;
    result->start = replay->exacting && !routine->general ? node_apply(node, call.starts) : NAN;
    if (call.vast && on_vast(replay, &call, result))
        return ENCLOSED;
    for (int i = 0; i < routine->arity && call.vast; i++)
        call.jets[i] = call.slots[i]->vast ? slot_jet(replay, node->operands[i]) : call.jets[i];
    call.vast = false;
    if (!apply(replay, &call, &result->jet))
        return UNSUPPORTED;
    if (replay->tying && !routine->general && (node->op < OP_ABS || node->op > OP_MIN))
        return at_tie(replay, &call, result);
    if (replay->vast && fades && vast_is_extreme(&result->jet) && !result->jet.flags &&
        on_vast(replay, &call, result))
        return ENCLOSED;
    if (node->op == OP_CALL && routine->ranging && interval_most(result->jet.value) > VAST_SIZE)
        replay->met |= MET_VASTNESS;
    slot_review(replay, result, fades && node->op > OP_SUB);
    return ENCLOSED;
}

Enclosure replay_operation(Replay *replay, const TapeNode *node, int index) {
    return on_ordinary(replay, node, index) ? ENCLOSED : on_any(replay, node, index);
}

Enclosure replay_compare(Replay *replay, Op comparison, int guard, double level, bool *holds) {
    const Slot *slot = replay->slots + guard;
    Jet jet = level == 0 ? slot->jet : slot_jet(replay, guard); /* a power changes no sign */
    *holds = false;
    if (jet_is_undefined(jet))
        return replay->tape->cautious ? UNDECIDED : ENCLOSED;
    if (replay->tying && ties_hold(jet, jet_constant(level)))
        jet.value = interval_of(level);
    else
        note_tie(replay, jet, (Jet){interval_of(level), .noise = slot->rounding});
    *holds = op_holds(comparison, jet.value.low, level);
    bool changes = *holds != op_holds(comparison, jet.value.high, level) ||
                   (comparison == OP_IF_EQUAL && !*holds && interval_has(jet.value, level));
    return changes || (*holds && (jet.flags & JET_PARTIAL)) ? UNDECIDED : ENCLOSED;
}

/* Whether a guard rests on a long chain of earlier choices. */
static bool is_search(const Tape *tape, int guard) {
    enum { MOST_CHOICES = 24 };
    int choices = 0;
    for (const TapeNode *node = tape->nodes.items + guard; node->depth > 1;) {
        const TapeNode *from = node;
        choices += op_is_if(from->op);
        for (int i = 0; i < MOST_OPERANDS && from->operands[i] != NO_NODE; i++)
            if (tape->nodes.items[from->operands[i]].depth == from->depth - 1)
                node = tape->nodes.items + from->operands[i];
    }
    return choices > MOST_CHOICES;
}

static Enclosure branch(Replay *replay, const Instruction *comparison) {
    const TapeNode *node = &comparison->node;
    bool holds = false;
    Enclosure outcome = replay_compare(replay, node->op, node->operands[0], node->number, &holds);
    if (outcome == UNDECIDED && is_search(replay->tape, node->operands[0]))
        replay->met |= MET_SEARCH;
    if (outcome == ENCLOSED)
        outcome = replay_instructions(replay, comparison + 1 + (holds ? 0 : comparison->lengths[0]),
                                      (size_t)comparison->lengths[!holds]);
    replay->slots[comparison->index] = replay->slots[node->operands[holds ? 1 : 2]];
    return outcome;
}

Enclosure replay_instructions(Replay *replay, const Instruction *instructions, size_t count) {
    Enclosure outcome = ENCLOSED;
    for (size_t i = 0; i < count && outcome == ENCLOSED; i++) {
        const Instruction *instruction = instructions + i;
        const TapeNode *node = &instruction->node;
        if (node->op < OP_NUMBER) {
            int variable = (int)node->number;
            slot_set(replay, instruction->index,
                     replay->jets ? replay->jets[variable]
                                  : jet_constant(replay->arguments[variable]));
        } else if (node->op <= OP_STAIRS) {
            outcome = replay_operation(replay, node, instruction->index);
            if (instruction->step && outcome == ENCLOSED)
                chain_narrow(replay, instruction);
        } else if (node->op == OP_ESCAPE) {
            replay->met |= MET_ESCAPE;
            outcome = UNSUPPORTED;
        } else {
            outcome =
                (op_is_if(node->op) ? branch : replay->integrator.on_jets)(replay, instruction);
            i += (size_t)(instruction->lengths[0] + instruction->lengths[1]);
        }
    }
    /* Where a function has no enclosure across a jump, a narrower interval may do. */
    return outcome == UNSUPPORTED && (replay->met & MET_BREAK) ? UNDECIDED : outcome;
}

Enclosure replay_jets(Replay *replay, Jet *result) {
    const Program *program = replay->program;
    replay->met = 0;
    Enclosure outcome =
        replay_instructions(replay, program->instructions.items, program->instructions.count);
    if (replay->met & MET_LEVEL) {
        replay->exacting = true;
        return replay_jets(replay, result);
    }
    *result = outcome == ENCLOSED ? slot_jet(replay, replay->node) : jet_constant(NAN);
    return outcome;
}

static bool is_faded(const Slot *slot) {
    return !slot->fixed && interval_most(slot->jet.value) < FADED;
}

/* Whether all that has underflowed was lost in far larger sums, as the late terms of a series are.
 */
static bool is_absorbed(const Replay *replay) {
    const Slot *slots = replay->slots;
    for (size_t i = 0; i < replay->program->instructions.count; i++) {
        const Instruction *at = replay->program->instructions.items + i;
        const Slot *result = slots + at->index;
        bool absorbs = at->node.op <= OP_SUB && interval_most(result->jet.value) > sqrt(FADED);
        for (int k = 0; k < MOST_OPERANDS && !absorbs && !is_faded(result); k++)
            if (is_faded(slots + at->node.operands[k]))
                return false;
    }
    return !is_faded(slots + replay->node);
}

Enclosure replay_enclose(Replay *replay, Jet *result) {
    Enclosure outcome = replay_jets(replay, result);
    if ((replay->met & STRAIN_UNDERFLOW) && replay->saturating && outcome == ENCLOSED &&
        is_absorbed(replay))
        replay->met &= ~(unsigned)STRAIN_UNDERFLOW;
    unsigned met = replay->met;
    bool loose = (met & MET_VASTNESS) && interval_width(result->value) > 0;
    if (!((met & STRAINS) || loose) || replay->tying || (met & (MET_ESCAPE | MET_INTEGRAL)) ||
        (!replay->saturating && !(met & STRAIN_OVERFLOW)))
        return outcome;
    Jet jet;
    replay->vast = true;
    bool better = replay_jets(replay, &jet) == ENCLOSED && !jet.flags && !jet_is_undefined(jet) &&
                  isfinite(interval_most(jet.value)) &&
                  (isfinite(interval_most(jet.bend)) || interval_width(jet.value) == 0);
    replay->vast = false;
    replay->met = better ? replay->met : met;
    *result = better ? jet : *result;
    return better ? ENCLOSED : outcome;
}
