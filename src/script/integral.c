#include "script/integral.h"

#include "base/deadline.h"
#include "math/enclose.h"
#include "math/replay.h"
#include "quadrature/cells.h"

enum { EDGE_STEPS = 40, SAMPLE_WORK = 2 /* what the quadrature does with a value */ };

/* The binary exponent of a value beyond which the sums of an integral may overflow. */
enum { MOST_EXPONENT = 960 };

static double callee_at(Callee *callee, double t) {
    return callee->failed ? NAN : callee->at(callee, t);
}

/* exp(t) / (1 + exp(t))^2 is inf / inf far out. That counts as 0, if it has died away before. */
static double integrand_at(void *context, double t) {
    Callee *callee = context;
    double value = callee_at(callee, t);
    if (!isfinite(value) && (callee->met & MET_LOSS)) {
        callee->lost = t;
        return 0;
    }
    if (fabs(value) > callee->top_size) {
        callee->top = t;
        callee->top_size = fabs(value);
    }
    return value;
}

static bool dies_away(Callee *callee, double size) {
    double good = callee->top, bad = callee->lost, value = callee->top_size;
    for (int i = 0; i < EDGE_STEPS && size > 0; i++) {
        Interval between = interval_between(good, bad);
        double middle = quadrature_split(between.low, between.high);
        double there = callee_at(callee, middle == 0 ? good / 2 : middle);
        bool alive = isfinite(there) && there != 0; /* a denominator may have overflowed first */
        *(alive ? &good : &bad) = middle == 0 ? good / 2 : middle;
        value = alive ? fabs(there) : value;
    }
    return size > 0 && value * fabs(good) < 1e-9 * size;
}

static Enclosure integrand_enclose(void *context, double a, double b, Jet *result) {
    Callee *callee = context;
    return callee->failed ? UNSUPPORTED
                          : callee->enclose(callee, jet_variable(a, b, false), result);
}

static bool is_noisy(Callee *callee, double t, double share) {
    Jet jet;
    if (!isfinite(t) || integrand_enclose(callee, t, t, &jet) != ENCLOSED)
        return false;
    if (jet_is_undefined(jet) || isinf(interval_most(jet.value)))
        return (callee->met & MET_DROWNING) != 0;
    return jet.noise > share * interval_most(jet.value) + 1e-290;
}

/* `share` is the relative error that counts; `everywhere` asks for it at each place, not at any. */
static bool is_noisy_between(Callee *callee, double a, double b, double share, bool everywhere) {
    static const double places[] = {0.437, 0.0137, 0.9863};
    for (size_t i = 0; i < COUNT_OF(places); i++)
        if (is_noisy(callee, a + (b - a) * places[i], share) != everywhere)
            return !everywhere;
    return everywhere;
}

/* Whether the integrand has no pole, so that it can only be too large for floats. */
static bool is_bounded(Callee *callee, double a, double b) {
    Jet jet;
    return isfinite(b - a) && callee->enclose &&
           integrand_enclose(callee, lesser(a, b), greater(a, b), &jet) == ENCLOSED && !jet.flags;
}

/* An integral that fails with an infinite error is one that wide numbers may find. */
static Integral integrate(void *context, double a, double b) {
    Callee *callee = context;
    Integrand f = {integrand_at, callee->enclose ? integrand_enclose : NULL, callee};
    callee->lost = NAN;
    callee->top_size = 0;
    if (f.enclose && a != b && is_noisy_between(callee, a, b, 1e-8, true))
        return (Integral){NAN, INFINITY, 0, INTEGRAL_UNDEFINED};
    Integral result = quadrature(f, a, b);
    if ((!isnan(callee->lost) && !dies_away(callee, result.size)) ||
        (result.status && callee->top_size > ldexp(1, MOST_EXPONENT) && is_bounded(callee, a, b)))
        return (Integral){NAN, INFINITY, 0, INTEGRAL_UNDEFINED};
    if (result.status)
        result.error = f.enclose && is_noisy_between(callee, a, b, 1e-9, false) ? INFINITY : 0;
    return result;
}

/* On wide numbers, an integrand that is too large for floats at a limit is scaled down. */
static void choose_scale(Callee *callee, double a, double b) {
    for (int i = 0; i < 2 && isfinite(b - a); i++)
        callee_at(callee, a + (b - a) * (i ? 1 - 1e-9 : 1e-9));
    callee->scale = callee->highest > MOST_EXPONENT ? callee->highest : 0;
}

/* What the integral gains while `limit` moves away from `anchor`, by the fundamental theorem. */
static Enclosure enclose_gain(Callee *callee, Jet limit, double anchor, Jet *gain) {
    Jet f = jet_constant(0);
    double width = interval_width(limit.value);
    if (!isfinite(width) && !jet_is_constant(limit))
        return UNDECIDED;
    Enclosure outcome = jet_is_constant(limit)
                            ? ENCLOSED
                            : integrand_enclose(callee, limit.value.low, limit.value.high, &f);
    if (outcome != ENCLOSED || jet_is_constant(limit)) {
        *gain = f;
        return outcome;
    }
    if (jet_is_undefined(f) || (f.flags & JET_PARTIAL) || isinf(interval_most(f.value)))
        return UNDECIDED;
    Interval moved = interval_sub(limit.value, interval_of(anchor));
    Interval bend = f.flags ? INTERVAL_ALL : interval_scale(f.slope, width > 0 ? 1 / width : 1);
    *gain = jet_compose(limit, interval_mul(moved, f.value), f.value, bend);
    return ENCLOSED;
}

Enclosure integral_enclose(Replay *replay, Callee *callee, Jet a, Jet b, Integral *integral,
                           Jet *result) {
    *result = jet_constant(NAN);
    *integral = (Integral){.value = NAN, .status = INTEGRAL_UNDEFINED};
    if (jet_is_undefined(a) || jet_is_undefined(b))
        return ENCLOSED;
    bool saturating = replay->saturating, tying = replay->tying, vast = replay->vast;
    replay->saturating = true;
    replay->tying = replay->vast = false;
    /* Where the shortest range has no integral, none has. */
    double from = clamp(b.value.low, a.value.low, a.value.high);
    double to = clamp(from, b.value.low, b.value.high);
    if (!callee->enclose && from != to)
        choose_scale(callee, from, to);
    *integral = callee->running && from != to && !callee->scale
                    ? running_integral(callee->running, callee->print,
                                       (Accumulator){integrate, callee, &callee->failed}, from, to)
                    : integrate(callee, from, to);
    Jet gains[2];
    Enclosure outcome = integral->status ? ENCLOSED : enclose_gain(callee, a, from, gains);
    if (outcome == ENCLOSED && !integral->status)
        outcome = enclose_gain(callee, b, to, gains + 1);
    replay->saturating = saturating;
    replay->tying = tying;
    replay->vast = vast;
    callee->met = MET_INTEGRAL | (integral->status == INTEGRAL_DIVERGENT ? MET_DIVERGENCE : 0) |
                  (integral->status && isinf(integral->error) ? MET_LOSS : 0);
    *result = jet_constant(integral->value);
    if (outcome == ENCLOSED && !integral->status && !(jet_is_constant(a) && jet_is_constant(b))) {
        *result = jet_add(*result, jet_sub(gains[1], gains[0]));
        result->noise += integral->error;
    }
    return outcome;
}

/* A recorded integrand. */
typedef struct {
    Replay *replay;
    const Instruction *integral;
    int variable; /* its node, or NO_NODE if it is not used */
} RecordedIntegrand;

static double body_at(Callee *callee, double t) {
    const RecordedIntegrand *body = callee->context;
    Replay *replay = body->replay;
    Pool *pool = replay->tape->pool;
    unsigned met = replay->met;
    int result = body->integral->node.operands[2];
    replay->met &= STRAINS;
    replay->work += SAMPLE_WORK;
    replay->values[body->variable] = t;
    replay_floats(replay, body->integral + 1, (size_t)body->integral->lengths[0]);
    callee->met = replay_has_lost(replay, result) ? MET_LOSS : 0;
    callee->failed = (replay->met & MET_ESCAPE) ||
                     (++pool->deadline.ticks % (16 * DEADLINE_TICKS) == 0 && deadline_passed(pool));
    replay->met = met;
    return replay->values[result];
}

static Enclosure body_enclose(Callee *callee, Jet t, Jet *result) {
    const RecordedIntegrand *body = callee->context;
    Replay *replay = body->replay;
    unsigned met = replay->met;
    replay->met = 0;
    if (body->variable != NO_NODE)
        slot_set(replay, body->variable, t);
    Enclosure outcome =
        replay_instructions(replay, body->integral + 1, (size_t)body->integral->lengths[0]);
    *result = replay->slots[body->integral->node.operands[2]].jet;
    callee->met = replay->met;
    replay->exacting |= (replay->met & MET_LEVEL) != 0;
    replay->met = met;
    return outcome;
}

/* What the integrand reads from outside is known as floats, or else as jets. It needs both. */
static void share(RecordedIntegrand *body, int index, bool floats) {
    Replay *replay = body->replay;
    const TapeNode *node = index == NO_NODE ? NULL : replay->tape->nodes.items + index;
    unsigned own = 1U << (int)body->integral->node.number;
    if (node && node->op == OP_BOUND && node->varies == own)
        body->variable = index;
    if (!node || node->varies >= own || node->op == OP_NUMBER)
        return;
    if (!floats)
        replay->values[index] = slot_jet(replay, index).value.low;
    slot_set(replay, index, jet_constant(replay->values[index]));
}

static Enclosure integrate_body(Replay *replay, const Instruction *integral, const Jet limits[2],
                                bool floats, Jet *result) {
    RecordedIntegrand body = {replay, integral, NO_NODE};
    int root = integral->node.operands[2];
    bool alone = !(replay->tape->nodes.items[root].varies & ~(1U << (int)integral->node.number));
    if (!alone && !floats)
        return UNSUPPORTED;
    share(&body, root, floats);
    for (int i = 1; i <= integral->lengths[0]; i++)
        for (int k = 0; k < MOST_OPERANDS; k++)
            share(&body, integral[i].node.operands[k], floats);
    Callee callee = {body_at, body_enclose, &body, alone ? replay->integrator.context : NULL,
                     .print = (uint64_t)root};
    Enclosure outcome =
        integral_enclose(replay, &callee, limits[0], limits[1], &(Integral){0}, result);
    replay->met |= callee.failed ? MET_ESCAPE : callee.met;
    return callee.failed ? UNSUPPORTED : outcome;
}

static void integrate_floats(Replay *replay, const Instruction *integral) {
    Jet limits[2], result;
    const Jet *jets = replay->jets;
    replay->jets = NULL; /* a branch of the integrand may be the first to read an argument */
    for (int i = 0; i < 2; i++) {
        limits[i] = jet_constant(replay->values[integral->node.operands[i]]);
        replay->met |= replay_has_lost(replay, integral->node.operands[i]) ? MET_LOSS : 0;
    }
    integrate_body(replay, integral, limits, true, &result);
    replay->values[integral->index] = jet_is_undefined(result) ? NAN : result.value.low;
    replay->losses[integral->index] = 0;
    replay->jets = jets;
}

static Enclosure integrate_jets(Replay *replay, const Instruction *integral) {
    const int *operands = integral->node.operands;
    Jet limits[] = {slot_jet(replay, operands[0]), slot_jet(replay, operands[1])}, result;
    Enclosure outcome = integrate_body(replay, integral, limits, false, &result);
    if (outcome == ENCLOSED) {
        slot_set(replay, integral->index, result);
        slot_review(replay, replay->slots + integral->index, false);
    }
    return outcome;
}

Integrator integrator_open(Pool *pool) {
    return (Integrator){integrate_floats, integrate_jets, running_open(pool)};
}
