/* Overflow and underflow are read from operands and results. From the first on, each node has a
 * loss: 0 if it is sound, a bound on its error after an underflow, INFINITY if it is only known to
 * be beyond all floats, and NaN if nothing is known. Most underflows are soon lost in a sum. */
#include "math/replay.h"

#include <float.h>
#include <string.h>

#include "math/enclose.h"
#include "math/solve.h"
#include "math/special.h"

enum { MOST_ARGUMENTS = 200, CALL_FLOATS = 8 /* what a call of libm costs besides */ };

/* The share of a mended value that may be wrong. */
static const double HARMLESS = 1e-9;

/* In roundings: enough for a move not to be rounded away itself. */
static const double SHAKE = 16;

/* A sum below this share of a term may have lost the digits that are not harmless. */
static const double CANCELLED = 0x1p-20;

/* By Knuth's two-sum. `sign` is that of the second term. */
static double careful_sum(Replay *replay, const Instruction *instruction, double sign) {
    const int *terms = instruction->node.operands;
    double a = replay->values[terms[0]], b = sign * replay->values[terms[1]], sum = a + b;
    double part = sum - a, error = (a - (sum - part)) + (b - part);
    double carry = error + replay->carries[terms[0]] + sign * replay->carries[terms[1]];
    double value = isfinite(carry) && carry != 0 ? sum + carry : sum;
    replay->carries[instruction->index] = isfinite(carry) ? carry - (value - sum) : 0;
    replay->largest = greater(greater(fabs(a), fabs(b)), replay->largest);
    bool opposed = (a < 0 && b > 0) || (a > 0 && b < 0);
    replay->met |= opposed && fabs(value) < CANCELLED * replay->largest ? MET_CANCEL : 0;
    return value;
}

static double loss_carried(const TapeNode *node, const double *operands, const double *losses) {
    double a = fabs(operands[0]), b = fabs(operands[1]), sum = losses[0] + losses[1] + losses[2];
    if (sum == 0 || node->op == OP_ADD || node->op == OP_SUB || node->op == OP_ABS)
        return sum;
    if (node->op == OP_DIV && isinf(b) && isinf(losses[1]))
        return (a + losses[0]) / DBL_MAX * 2 + DBL_MIN;
    if (node->op == OP_POWER && node->number >= 1 && (isinf(sum) || a + sum < 1))
        return sum * node->number;
    if (isfinite(sum) && node->op == OP_MUL)
        return losses[0] * b + losses[1] * a + DBL_MIN;
    return isfinite(sum) && node->op == OP_DIV && losses[1] == 0 ? sum / b + DBL_MIN : NAN;
}

static void account(Replay *replay, const Instruction *instruction) {
    const TapeNode *node = &instruction->node;
    double value = replay->values[instruction->index], operands[3], losses[3];
    for (int i = 0; i < MOST_OPERANDS; i++)
        operands[i] = replay->values[node->operands[i]];
    if ((replay->met & MET_SHAKE) && node->op > OP_NUMBER && node->op < OP_STAIRS) {
        double draw = 2 * solve_scatter(replay->shakes++) - 1, size = fabs(value);
        if (node->routine && routine_is_circular(node->routine)) /* pi is no float */
            size += fabs(operands[0]);
        replay->values[instruction->index] +=
            SHAKE * DBL_EPSILON * size * (draw + copysign(1, draw));
    }
    unsigned strain = node_strain(node, operands, value);
    if (strain && !(replay->met & STRAINS))
        memset(replay->losses, 0, replay->count * sizeof *replay->losses);
    replay->met |= strain;
    if (!(replay->met & STRAINS))
        return;
    for (int i = 0; i < MOST_OPERANDS; i++)
        losses[i] = replay->losses[node->operands[i]];
    double loss = loss_carried(node, operands, losses);
    if (strain)
        loss = strain == STRAIN_UNDERFLOW ? loss + DBL_MIN : loss == 0 ? INFINITY : NAN;
    replay->losses[instruction->index] =
        isfinite(value) && loss <= DBL_EPSILON * fabs(value) ? 0 : loss;
}

static double call(Replay *replay, const TapeNode *node) {
    const Routine *routine = node->routine;
    const double *values = replay->values;
    double operands[] = {values[node->operands[0]], values[node->operands[1]],
                         values[node->operands[2]]};
    if (routine->divides && fabs(operands[0]) >= 0x1p53 && isfinite(operands[0]))
        replay->met |= MET_LOSS;
    if (!routine->general)
        return routine->binary(operands[0], operands[1]);
    replay->work += HIGHER_WORK;
    if (isnan(operands[0]) || !routine->refusal || !routine->refusal(operands))
        return routine_at(routine, operands);
    replay->met |= MET_ESCAPE;
    return NAN;
}

static void branch(Replay *replay, const Instruction *comparison) {
    const TapeNode *node = &comparison->node;
    const int *lengths = comparison->lengths, *operands = node->operands;
    double *values = replay->values, guard = values[operands[0]];
    bool holds = op_holds(node->op, guard, node->number);
    bool both = isnan(guard) && replay->tape->cautious;
    if ((replay->met & STRAINS) && replay->losses[operands[0]] != 0 &&
        !(fabs(guard - node->number) > replay->losses[operands[0]]))
        replay->met |= MET_LOSS;
    if ((holds || both) && lengths[0])
        replay_floats(replay, comparison + 1, (size_t)lengths[0]);
    if (!holds && lengths[1])
        replay_floats(replay, comparison + 1 + lengths[0], (size_t)lengths[1]);
    int taken = operands[holds || (both && values[operands[1]] < values[operands[2]]) ? 1 : 2];
    values[comparison->index] = values[taken];
    if (replay->met & STRAINS)
        replay->losses[comparison->index] = replay->losses[taken];
}

void replay_floats(Replay *replay, const Instruction *instructions, size_t count) {
    double *values = replay->values;
    size_t done = 0;
    for (size_t i = 0; i < count; i++, done++) {
        const Instruction *instruction = instructions + i;
        const TapeNode *node = &instruction->node;
        double a = values[node->operands[0]], b = values[node->operands[1]], value = NAN;
        switch (node->op) {
        case OP_X:
        case OP_Y:
        case OP_VARIABLE:
            value = replay->arguments[(int)node->number];
            break;
        case OP_ADD:
            value = replay->careful ? careful_sum(replay, instruction, 1) : a + b;
            break;
        case OP_SUB:
            value = replay->careful ? careful_sum(replay, instruction, -1) : a - b;
            break;
        case OP_MUL:
            value = a * b;
            break;
        case OP_DIV:
            value = a / b;
            break;
        case OP_POWER:
            done += node->number == 2 ? 0 : CALL_FLOATS;
            value = node->number == 2 ? a * a : special_power(a, node->number);
            break;
        case OP_ABS:
        case OP_MAX:
        case OP_MIN:
        case OP_REMAINDER:
            value = node_apply(node, (double[]){a, b, 0});
            break;
        case OP_CALL:
        case OP_TAN:
        case OP_ATAN2:
        case OP_STAIRS:
            done += CALL_FLOATS;
            value = node->routine->unary ? node->routine->unary(a) : call(replay, node);
            break;
        case OP_ESCAPE:
            replay->met |= MET_ESCAPE;
            break;
        default:
            done += CALL_FLOATS;
            if (op_is_if(node->op) && !(instruction->lengths[0] | instruction->lengths[1]) &&
                !isnan(a) && !(replay->met & STRAINS)) { /* a choice between known values */
                value = values[node->operands[2 - op_holds(node->op, a, node->number)]];
                break;
            }
            (node->op == OP_INTEGRAL ? replay->integrator.on_floats : branch)(replay, instruction);
            i += (size_t)(instruction->lengths[0] + instruction->lengths[1]);
            continue;
        }
        values[instruction->index] = value;
        if (!(fabs(value) >= DBL_MIN && fabs(value) <= DBL_MAX) ||
            (replay->met & (STRAINS | MET_SHAKE)))
            account(replay, instruction);
    }
    replay->floats += done;
}

double replay_value(Replay *replay, const double *arguments) {
    replay->arguments = arguments;
    replay->met = 0;
    replay->largest = 0;
    replay_floats(replay, replay->program->instructions.items, replay->program->instructions.count);
    replay->met |= replay_has_lost(replay, replay->node) ? MET_LOSS : 0;
    return replay->values[replay->node];
}

double replay_noise(Replay *replay, const double *arguments) {
    enum { RUNS = 3 };
    const Program *program = replay->program;
    double value = replay_value(replay, arguments), moved = 0;
    replay->met |= MET_SHAKE;
    replay->shakes = 0;
    for (int run = 0; run < RUNS && replay->met == MET_SHAKE; run++) {
        replay_floats(replay, program->instructions.items, program->instructions.count);
        moved += fabs(replay->values[replay->node] - value);
    }
    replay->met &= ~(unsigned)MET_SHAKE;
    return replay->met ? INFINITY : moved / SHAKE;
}

bool replay_mend(Replay *replay, size_t count, Jet *value) {
    Jet jets[MOST_ARGUMENTS], jet;
    for (size_t i = 0; i < count; i++)
        jets[i] = jet_point(replay->arguments[i]);
    unsigned met = replay->met;
    replay->jets = jets;
    replay->saturating = replay->vast = true;
    bool sound = replay_jets(replay, &jet) == ENCLOSED && !jet.flags &&
                 !(replay->met & (MET_TIE | MET_INTEGRAL));
    replay->vast = false;
    replay->met = met;
    replay->jets = NULL;
    double middle = jet.value.low / 2 + jet.value.high / 2;
    bool beyond = interval_least(jet.value) >= DBL_MAX;
    if (!sound ||
        !(beyond || interval_width(jet.value) + jet.noise <= HARMLESS * fabs(middle) + FAINTEST) ||
        jet_is_undefined(jet) || (!beyond && !isfinite(middle)))
        return false;
    *value = (Jet){.value = interval_of(middle), .noise = jet.noise};
    return true;
}

static void settle(Tape *tape) {
    Replay *replay = tape->replay;
    tape->work += replay->floats / 3 + 8 * replay->work; /* a jet has that many parts */
    tape->strain |= replay->met & STRAINS;
    replay->floats = replay->work = 0;
    replay->arguments = NULL;
    replay->jets = NULL;
}

double tape_at(Tape *tape, int node, Point at) {
    Replay *replay = replay_of(tape, node);
    if (!replay)
        return NAN;
    double arguments[] = {at.x, at.y}, value = replay_value(replay, arguments);
    Jet mended;
    if ((replay->met & STRAINS) && (replay->losses[node] != 0 || (replay->met & MET_LOSS)) &&
        replay_mend(replay, 2, &mended)) {
        value = mended.value.low;
        const Slot *slot = replay->slots + node;
        if (slot->vast && interval_least(slot->jet.value) > 0)
            value = copysign(clamp(fabs(value), DBL_MIN, DBL_MAX), slot->jet.value.low);
    }
    settle(tape);
    return value;
}

Enclosure tape_along(Tape *tape, int node, const Jet xy[2], Jet *result) {
    Replay *replay = replay_of(tape, node);
    if (!replay)
        return UNSUPPORTED;
    replay->jets = xy;
    replay->saturating = false;
    Enclosure outcome = replay_enclose(replay, result);
    settle(tape);
    return outcome;
}

unsigned tape_strain(Tape *tape) {
    unsigned strain = tape->strain;
    tape->strain = 0;
    return strain;
}
