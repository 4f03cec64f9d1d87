#include "script/intervals.h"

#include <float.h>

#include "script/record.h"
#include "script/ties.h"

enum { MOST_SLOTS = 200000 };

void intervals_push(Script *script, Slot slot) {
    if (jet_is_undefined(slot.jet) || jet_is_constant(slot.jet)) {
        lua_pushnumber(script->lua, jet_is_undefined(slot.jet) ? NAN : slot.jet.value.low);
        return;
    }
    ARRAY_PUSH(script->diag->pool, script->slots, slot);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): a handle that is never dereferenced */
    lua_pushlightuserdata(script->lua, (void *)(script->serial + script->slots.count));
}

/* NULL if the value is no interval that the running code may use. */
static const Slot *slot_at(Script *script, int index) {
    uintptr_t place = (uintptr_t)lua_touserdata(script->lua, index) - script->serial - 1;
    if (place >= script->floor)
        return place < script->slots.count ? script->slots.items + place : NULL;
    script->trespass = place < script->trespass ? place : script->trespass;
    return NULL;
}

Slot intervals_check(lua_State *lua, int index) {
    Script *script = script_of(lua);
    if (script->slots.count > MOST_SLOTS)
        luaL_error(lua, "too long for intervals");
    const Slot *slot = slot_at(script, index);
    if (slot)
        return *slot;
    double number = luaL_checknumber(lua, index);
    return (Slot){jet_constant(number), number};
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

void intervals_review(Script *script, Slot *result, bool fades) {
    Jet *jet = &result->jet;
    double most = interval_most(jet->value);
    if (script->saturating && (most < DBL_MIN || most > DBL_MAX) && !jet_is_undefined(*jet))
        *jet = saturated(*jet, fades);
    script->blurred |= jet->noise > 1e-9 * most && jet->noise > 1e-290;
    script->drowned |= jet->noise > most && jet->noise > 1e-290;
    /* If a loop's limit or the like fails on this, a narrower interval may do. */
    script->undecided |= (jet->flags & JET_BROKEN) != 0;
    if (script->exacting && slot_is_level(*result) && interval_has(jet->value, result->start))
        jet->value = interval_of(result->start);
}

int intervals_give(lua_State *lua, Slot result, bool fades) {
    Script *script = script_of(lua);
    if (script->tying)
        result = (Slot){ties_snap(result.jet), NAN};
    else
        intervals_review(script, &result, fades);
    intervals_push(script, result);
    return 1;
}

bool slot_is_level(Slot slot) {
    return !slot.jet.flags && interval_most(slot.jet.slope) == 0 &&
           interval_most(slot.jet.bend) == 0;
}

void intervals_note_tie(Script *script, Jet jet, Jet level) {
    double noise = jet.noise + level.noise;
    script->drowned |= noise > 0 && isfinite(noise) &&
                       interval_most(interval_sub(jet.value, level.value)) <= noise;
}

static int give_up(lua_State *lua, bool undecided) {
    script_of(lua)->undecided |= undecided;
    lua_pushboolean(lua, false);
    return lua_error(lua);
}

static int give_truth(lua_State *lua, bool never, bool always) {
    if (!never && !always)
        return give_up(lua, true);
    lua_pushboolean(lua, !never);
    return 1;
}

static int compare(lua_State *lua, bool strict) {
    if (lua_istable(lua, 1) || lua_istable(lua, 2))
        return state_delegate(lua, strict ? "__lt" : "__le");
    if (record_concerns(lua))
        return record_comparison(lua, strict ? OP_IF_BELOW : OP_IF_AT_MOST);
    Jet a = intervals_check(lua, 1).jet, b = intervals_check(lua, 2).jet;
    bool same = lua_rawequal(lua, 1, 2) || (script_of(lua)->tying && ties_hold(a, b)),
         whole = !((a.flags | b.flags) & JET_PARTIAL);
    if (!same)
        intervals_note_tie(script_of(lua), a, b);
    return give_truth(
        lua,
        jet_is_undefined(a) || jet_is_undefined(b) ||
            (strict ? same || a.value.low >= b.value.high : a.value.low > b.value.high),
        whole && (strict ? a.value.high < b.value.low : same || a.value.high <= b.value.low));
}

int intervals_less(lua_State *lua) {
    return compare(lua, true);
}

int intervals_less_or_equal(lua_State *lua) {
    return compare(lua, false);
}

int intervals_equal(lua_State *lua) {
    Script *script = script_of(lua);
    if (record_concerns(lua))
        return record_comparison(lua, OP_IF_EQUAL);
    for (int i = 1; i <= 2; i++) /* an interval that code has kept from another run is no number */
        if (lua_type(lua, i) != LUA_TNUMBER && !slot_at(script, i))
            return script->trespass < script->floor ? give_up(lua, false)
                                                    : give_truth(lua, true, false);
    Jet a = intervals_check(lua, 1).jet, b = intervals_check(lua, 2).jet;
    if (script->tying && ties_hold(a, b))
        return give_truth(lua, false, true);
    if (!lua_rawequal(lua, 1, 2))
        intervals_note_tie(script, a, b);
    bool single = interval_width(a.value) == 0 && interval_width(b.value) == 0;
    return give_truth(lua, interval_is_empty(interval_meet(a.value, b.value)),
                      !(a.flags | b.flags) && (single || lua_rawequal(lua, 1, 2)));
}

int intervals_key(lua_State *lua) {
    Jet jet = intervals_check(lua, 1).jet;
    if (jet.flags || interval_width(jet.value) > 0)
        return give_up(lua, jet.flags || isinf(interval_most(jet.bend)));
    lua_pushnumber(lua, jet.value.low);
    return 1;
}

Enclosure intervals_run(Script *script, Jet argument, Jet *result) {
    return intervals_run_several(script, &argument, 1, result);
}

Enclosure intervals_run_several(Script *script, const Jet *arguments, int given, Jet *result) {
    lua_State *lua = script->lua;
    bool enclosing = script->enclosing, undecided = script->undecided, tying = script->tying;
    size_t count = script->slots.count;
    script->tying = tying && !enclosing; /* an integrand runs on true intervals */
    script->enclosing = true;
    script->undecided = false;
    for (int i = 0; i < given; i++)
        intervals_push(script, (Slot){arguments[i], arguments[i].value.low});
    Enclosure outcome = ENCLOSED;
    /* Any error only means that intervals will not do: numbers will raise a real one again. */
    if (state_call(script, given, 1, false) != LUA_OK)
        outcome = script->undecided ? UNDECIDED : UNSUPPORTED;
    else if (lua_type(lua, -1) == LUA_TNUMBER || !lua_toboolean(lua, -1))
        *result = jet_constant(lua_toboolean(lua, -1) ? lua_tonumber(lua, -1) : NAN);
    else if (slot_at(script, -1))
        *result = slot_at(script, -1)->jet;
    else
        outcome = UNSUPPORTED;
    if (outcome != ENCLOSED && state_is_division_by_zero(script)) {
        *result = jet_constant(NAN);
        outcome = ENCLOSED;
    }
    lua_pop(lua, 1);
    script->enclosing = enclosing;
    script->tying = tying;
    script->undecided = undecided;
    script->work += script->slots.count - count;
    script->serial += count ? 0 : script->slots.count;
    script->slots.count = count;
    return script->opaque ? UNSUPPORTED : outcome;
}
