#include "script/calculus.h"

#include <float.h>
#include <string.h>

#include "base/text.h"
#include "math/enclose.h"
#include "script/integral.h"
#include "script/record.h"
#include "script/recording.h"
#include "solve/difference.h"

/* The work of calling a small function of Lua's, in operations on jets. */
enum { CALL_WORK = 3, MOST_DEPTH = 5 };

/* The relative error that is taken for a constant integral. */
static const double INTEGRAL_ERROR = 1e-12;

/* The function at index 1 of the stack. */
typedef struct {
    Script *script;
    int handler; /* the index of the message handler; an error is kept just above it */
} Closure;

static double value_of(Callee *callee, Script *script) {
    lua_State *lua = script->lua;
    int node = record_handle_at(script, -1);
    if (node == NO_NODE)
        return lua_toboolean(lua, -1) ? scalbln(lua_tonumber(lua, -1), -callee->scale) : NAN;
    const Ball *ball = wide_value(&script->wide, node, NULL).ball;
    long exponent = 0;
    if (!ball)
        return NAN;
    double fraction =
        ball_is_drowned(ball) ? 0 : mpfr_get_d_2exp(&exponent, ball->middle, MPFR_RNDN);
    callee->highest = exponent > callee->highest ? exponent : callee->highest;
    return scalbln(fraction, exponent - callee->scale);
}

static Enclosure closure_enclose(Callee *callee, Jet t, Jet *result) {
    Script *script = ((const Closure *)callee->context)->script;
    script->replay->work += CALL_WORK;
    lua_pushvalue(script->lua, 1);
    Enclosure outcome = record_guided(script, &t, 1, result);
    callee->met = script->replay->met;
    return outcome;
}

static double closure_at(Callee *callee, double t) {
    const Closure *closure = callee->context;
    Script *script = closure->script;
    lua_State *lua = script->lua;
    size_t nodes = script->tape->nodes.count;
    script->replay->work += CALL_WORK;
    script->replay->met = callee->met = 0;
    lua_pushvalue(lua, 1);
    lua_pushnumber(lua, t);
    if (lua_pcall(lua, 1, 1, script->mode == MODE_FLOATS ? closure->handler : 0) != LUA_OK) {
        callee->failed = !state_is_division_by_zero(script);
        lua_pop(lua, !callee->failed);
        return NAN;
    }
    callee->failed = lua_type(lua, -1) != LUA_TNUMBER && lua_toboolean(lua, -1) &&
                     !(script->exact && lua_islightuserdata(lua, -1));
    double value = callee->failed ? NAN : value_of(callee, script);
    lua_pop(lua, 1);
    /* Lua's own operators do not tell an overflow from a pole, but jets do. */
    if (!isfinite(value) && !callee->failed && callee->enclose && !script->replay->met)
        closure_enclose(callee, jet_point(t), &(Jet){.flags = 0});
    callee->met = script->replay->met & STRAINS ? MET_LOSS : 0;
    if (callee->failed)
        lua_pushliteral(lua, "the function must give a real number");
    if (script->exact)
        record_forget(script, nodes);
    return value;
}

static Closure closure_of(lua_State *lua, int arguments) {
    luaL_checktype(lua, 1, LUA_TFUNCTION);
    lua_settop(lua, arguments);
    lua_pushcfunction(lua, state_locate_error);
    return (Closure){script_of(lua), arguments + 1};
}

/* A writer for lua_dump. */
static int absorb(lua_State *lua, const void *bytes, size_t count, void *print) {
    (void)lua;
    *(uint64_t *)print = *(uint64_t *)print * 0x100000001B3 + bytes_hash(bytes, count);
    return 0;
}

/* Pops a value. False if it may change, or cannot be told from another. */
static bool fingerprint(lua_State *lua, int depth, uint64_t *print) {
    int type = lua_type(lua, -1) + 16 * lua_isinteger(lua, -1);
    bool known = true;
    absorb(lua, &type, sizeof type, print);
    if (lua_isinteger(lua, -1)) {
        absorb(lua, &(lua_Integer){lua_tointeger(lua, -1)}, sizeof(lua_Integer), print);
    } else if (type == LUA_TNUMBER || type == LUA_TBOOLEAN || type == LUA_TNIL) {
        double number = type == LUA_TNUMBER ? lua_tonumber(lua, -1) : lua_toboolean(lua, -1);
        absorb(lua, &number, sizeof number, print);
    } else if (lua_iscfunction(lua, -1)) { /* these are the library's, and live for ever */
        absorb(lua, &(const void *){lua_topointer(lua, -1)}, sizeof(void *), print);
    } else if (type == LUA_TFUNCTION && depth < MOST_DEPTH && lua_checkstack(lua, 4)) {
        lua_dump(lua, absorb, print, true);
        for (int i = 1; known && lua_getupvalue(lua, -1, i); i++)
            known = fingerprint(lua, depth + 1, print);
    } else {
        lua_pushglobaltable(lua);
        lua_rawgeti(lua, LUA_REGISTRYINDEX, script_of(lua)->hooks);
        known = lua_rawequal(lua, -3, -2) || lua_rawequal(lua, -3, -1);
        lua_pop(lua, 2);
    }
    lua_pop(lua, 1);
    return known;
}

/* Each evaluation makes a new closure, which is known by its code and its upvalues. A formula's
 * globals change only with its family's variables. */
static bool recognise(Script *script, uint64_t *print) {
    *print = 0;
    for (size_t i = 0; script->bound && i < script->bound->count; i++) {
        const Binding *binding = script->bound->items + i;
        const char *word = binding_word(*binding) ? binding_word(*binding) : "";
        absorb(NULL, binding->name, strlen(binding->name), print);
        absorb(NULL, &binding->value, sizeof binding->value, print);
        absorb(NULL, word, strlen(word), print);
    }
    if (!script->in_formula || script->traits.stateful)
        return false;
    lua_pushvalue(script->lua, 1);
    return fingerprint(script->lua, 0, print);
}

/* The node of a number that is only known so well, times 2^scale. */
static int measured(Script *script, double value, double error, long scale) {
    Tape *tape = script->tape;
    int parts[] = {tape_number(tape, value), tape_number(tape, error)};
    int power[] = {tape_number(tape, 2), tape_number(tape, (double)scale)};
    if (!script->exact || !isfinite(value))
        return parts[0];
    int node = tape_call(tape, routine_named("_measured"), parts, POLES_PASS);
    return !scale ? node
                  : tape_binary(tape, OP_MUL, node,
                                tape_call(tape, routine_of(OP_POWER), power, POLES_PASS));
}

/* NO_NODE if it cannot be recorded, or if it is constant and floats cannot find it. */
static int record_integral(lua_State *lua) {
    Script *script = script_of(lua);
    TapeNode integral = {
        OP_INTEGRAL, {record_check(lua, 2), record_check(lua, 3)}, .number = script->integrals + 1};
    if (script->integrals == DEEPEST_INTEGRAL)
        return NO_NODE;
    lua_pushvalue(lua, 1);
    record_push(script, tape_leaf(script->tape, OP_BOUND, ++script->integrals));
    integral.operands[2] = record_explore(script, 1, WANT_NUMBER);
    script->integrals--;
    int node = tape_add(script->tape, integral);
    if (script->tape->nodes.items[node].varies)
        return script->mode == MODE_EXPLORING &&
                       script->tape->nodes.items[integral.operands[2]].op != OP_ESCAPE
                   ? node
                   : NO_NODE;
    Replay *recording = recording_open(script->pool, &script->wide, node, &(bool){true});
    double value = recording ? replay_value(recording, NULL) : NAN;
    return !recording || isnan(value) || (recording->met & (MET_LOSS | MET_ESCAPE))
               ? NO_NODE
               : measured(script, value, INTEGRAL_ERROR * fabs(value), 0);
}

static Jet limit_at(lua_State *lua, int index) {
    Script *script = script_of(lua);
    if (!lua_islightuserdata(lua, index))
        return jet_constant(luaL_checknumber(lua, index));
    int node = record_check(lua, index);
    return script->exact ? jet_constant(wide_value(&script->wide, node, NULL).value)
                         : script->replay->slots[node].jet;
}

int calculus_integral(lua_State *lua) {
    Script *script = script_of(lua);
    Replay *replay = script->replay;
    Closure closure = closure_of(lua, 3);
    bool exploring = script->mode == MODE_EXPLORING;
    int node = exploring || (script->exact && !script->in_formula) ? record_integral(lua) : NO_NODE;
    if (node != NO_NODE) {
        record_push(script, node);
        return 1;
    }
    if (exploring)
        return luaL_error(lua, "this integral cannot be recorded");
    Jet a = limit_at(lua, 2), b = limit_at(lua, 3), result;
    Callee callee = {closure_at, script->exact ? NULL : closure_enclose, .context = &closure};
    if (!script->running) /* in a twin */
        script->running = running_open(script->pool);
    callee.running = recognise(script, &callee.print) ? script->running : NULL;
    unsigned met = replay->met;
    size_t floor = script->floor;
    script->floor = script->mode == MODE_GUIDED ? script->tape->nodes.count : floor;
    Integral integral;
    Enclosure outcome = integral_enclose(replay, &callee, a, b, &integral, &result);
    script->floor = floor;
    replay->met = met | callee.met | (outcome == UNDECIDED ? MET_BREAK : 0) |
                  (callee.met & MET_LOSS ? 0 : MET_DOMAIN);
    if (callee.failed || outcome != ENCLOSED)
        return callee.failed ? lua_error(lua) : luaL_error(lua, "no enclosure");
    if (script->exact) {
        record_push(script, measured(script, integral.value,
                                     integral.error + DBL_EPSILON * integral.size, callee.scale));
    } else if (jet_is_undefined(result) || jet_is_constant(result)) {
        lua_pushnumber(lua, integral.value);
    } else {
        node = tape_leaf(script->tape, OP_VARIABLE, (double)script->tape->nodes.count);
        replay_reserve(replay);
        slot_set(replay, node, result);
        slot_review(replay, replay->slots + node, false);
        record_push(script, node);
    }
    return 1;
}

static double difference_at(void *callee, double t) {
    return ((Callee *)callee)->failed ? NAN : closure_at(callee, t);
}

int calculus_difference(lua_State *lua) {
    Script *script = script_of(lua);
    double x = luaL_checknumber(lua, 2);
    Closure closure = closure_of(lua, 2);
    Callee callee = {.context = &closure};
    unsigned met = script->replay->met;
    double slope = difference_slope((Scalar){difference_at, &callee}, x);
    script->replay->met = met | MET_INTEGRAL | MET_DOMAIN;
    script->traits.erratic |= !script->in_formula; /* a twin would not difference */
    if (callee.failed)
        return lua_error(lua);
    lua_pushnumber(lua, slope);
    return 1;
}
