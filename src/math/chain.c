#include "math/chain.h"

/* The step's result if it starts from `input`. Its other operands may be held `still`. */
static Jet rerun(Replay *replay, const Instruction *last, Jet input, bool still) {
    Jet jets[LONGEST_STEP + 1], operands[MOST_OPERANDS];
    jets[0] = input;
    for (int i = 1; i <= last->step; i++) {
        const Instruction *at = last - last->step + i;
        const Jet *from[2];
        for (int k = 0; k < 2; k++) {
            bool outside = at->sources[k] == OUTSIDE;
            from[k] = outside ? &replay->slots[at->node.operands[k]].jet : jets + at->sources[k];
            if (outside && still) {
                operands[k] = (Jet){.value = from[k]->value, .noise = from[k]->noise};
                from[k] = operands + k;
            }
        }
        if (at->node.op <= OP_DIV)
            jet_arithmetic("+-*/"[at->node.op - OP_ADD], from[0], from[1], jets + i);
        else
            node_apply_jets(&at->node, (Jet[MOST_OPERANDS]){*from[0], *from[1]}, jets + i);
        if (jets[i].flags || jet_is_undefined(jets[i]))
            return jet_rough(INTERVAL_ALL, JET_BROKEN);
    }
    replay->work += (size_t)last->step;
    return jets[last->step];
}

/* Rounding may leave two enclosures of one number apart. */
static Interval narrowed(Interval known, Interval other) {
    Interval both = interval_meet(known, other);
    return both.low < both.high ? both : known;
}

/* With w = f(v, t):  w' = f_v v' + f_t,  and w'' is f_v v'' plus what it would be if v'' were 0. */
void chain_narrow(Replay *replay, const Instruction *last) {
    Jet v = replay->slots[(last - last->step)->index].jet, *w = &replay->slots[last->index].jet;
    double width = interval_width(v.value), middle = v.value.low + width / 2;
    if (replay->vast || replay->tying || (replay->met & STRAINS) || (v.flags | w->flags) ||
        jet_is_constant(v) || !isfinite(width + interval_width(w->value)))
        return;
    Interval gain = rerun(replay, last, (Jet){v.value, .slope = interval_of(1)}, true).slope;
    Jet centred = rerun(replay, last, jet_constant(middle), true);
    Jet held = rerun(replay, last, (Jet){.value = v.value}, false);
    Jet straight = rerun(replay, last, (Jet){v.value, .slope = v.slope}, false);
    if (!isfinite(interval_most(gain)) || (centred.flags | held.flags | straight.flags))
        return;
    Interval change = interval_mul(gain, interval_sub(v.value, interval_of(middle)));
    Interval spare = {-4 * held.noise, 4 * held.noise};
    w->value = narrowed(w->value, interval_add(interval_add(centred.value, change), spare));
    w->slope = narrowed(w->slope, interval_add(interval_mul(gain, v.slope), held.slope));
    w->bend = narrowed(w->bend, interval_add(interval_mul(gain, v.bend), straight.bend));
    w->noise = lesser(bound_product(interval_most(gain), v.noise) + held.noise, w->noise);
}
