#include "script/routes.h"

#include "base/deadline.h"
#include "math/enclose.h"
#include "script/expression.h"
#include "script/record.h"
#include "script/report.h"
#include "script/running.h"

enum {
    RECORDING_WORK = 2000000,
    MOST_KEPT_NODES = 200000, /* in a twin, for replays on wide numbers */
    /* Of a tape whose structure is read, which is done by recursion: */
    MOST_READ_NODES = 20000,
    MOST_READ_DEPTH = 1500,
    LONG_WORK = 1000 /* after which the clock is read */
};

/* What an operation on floats costs, in those on jets. */
static const double FLOAT_WORK = 0.125;

/* Noise above this share of a value is worth a second estimate. */
static const double LOOSE_NOISE = 1e-9;

static void push_function(Routes *routes) {
    Script *script = routes->script;
    bindings_apply(script, routes->bindings);
    state_push_result(script, routes->code, (Origin){routes->expression, true});
    expression_begin(script);
    script->in_formula = true;
    script->running = routes->running =
        routes->running ? routes->running : running_open(&routes->pool);
    script->replay->exacting = routes->exacting;
    script->replay->work = script->replay->floats = 0;
}

/* Pops the function from the script or its twin. NO_NODE if nothing of it could be recorded. */
static int explore(const Routes *routes, Script *state, Wanted wanted) {
    if (!lua_checkstack(state->lua, MOST_VARIABLES + LUA_MINSTACK))
        pool_fail(state->pool);
    for (size_t i = 0; i < routes->variables.count; i++)
        record_push(state, tape_variable(state->tape, i));
    state->wide.most_work = state->wide.work + RECORDING_WORK;
    state->in_formula = true;
    int node = record_explore(state, (int)routes->variables.count, wanted);
    state->in_formula = state->thorough = false;
    state->wide.most_work = state->wide.work + RECORDING_WORK;
    bool spoilt = state->opaque || (!state->exact && (state->replay->met & (STRAINS | MET_WRAP)));
    return spoilt || state->tape->nodes.items[node].op == OP_ESCAPE ? NO_NODE : node;
}

static Replay *record_in(Routes *routes, Script *state, Wanted wanted, bool thorough, bool *exact) {
    size_t before = state->tape->nodes.count;
    state->thorough = thorough;
    int node = explore(routes, state, wanted);
    *exact = state->exact;
    Replay *recording =
        node == NO_NODE ? NULL : recording_open(&routes->pool, &state->wide, node, exact);
    record_forget(state, before);
    return recording;
}

/* In the twin if it can be, for the sake of its constants. */
static Replay *record(Routes *routes, Wanted wanted, bool thorough, bool *exact) {
    Script *script = routes->script;
    bool repeatable = !script->traits.erratic && !script->traits.stateful;
    Script *twin = repeatable ? twin_awaken(script, routes->bindings, TWIN_BRIEF) : NULL;
    Replay *recording = twin && twin_push(twin, routes->code)
                            ? record_in(routes, twin, wanted, thorough, exact)
                            : NULL;
    if (recording || (script->traits.stateful && !thorough))
        return recording;
    push_function(routes);
    return record_in(routes, script, wanted, thorough, exact);
}

Replay *route_recording(Routes *routes, Wanted wanted) {
    if (routes->epoch != routes->script->epoch || routes->wanted != wanted) {
        routes->recording = record(routes, wanted, false, &routes->exact);
        routes->epoch = routes->script->epoch;
        routes->wanted = wanted;
        routes->adjoint = NULL;
        routes->wide_twin = NULL;
    }
    if (routes->recording)
        routes->recording->careful = routes->careful;
    return routes->recording;
}

/* Takes over what a replay has met and done. */
static void settle(Routes *routes, Replay *replay) {
    double work = (double)replay->work + FLOAT_WORK * (double)replay->floats;
    routes->met = replay->met;
    routes->work += work;
    routes->exacting |= replay == routes->script->replay && replay->exacting;
    routes->replayed = replay != routes->script->replay && !(replay->met & MET_ESCAPE);
    replay->work = replay->floats = 0;
    if (work > LONG_WORK && routes->replayed)
        deadline_check(routes->script->diag->pool);
    else if (routes->replayed)
        deadline_tick(routes->script->diag->pool);
}

static const char *at_arguments(const Routes *routes, const double *arguments) {
    const Bindings *bindings = routes->bindings;
    Buffer text = {.pool = routes->script->pool};
    for (size_t i = 0; i < routes->variables.count; i++) {
        buffer_printf(&text, ", %s%s = ", i ? "" : "at ", routes->variables.items[i]);
        if (routes->variables.count == 1)
            buffer_exact(&text, arguments[i]);
        else
            buffer_printf(&text, "%g", arguments[i]);
    }
    for (size_t i = 0; bindings && i < bindings->count; i++)
        buffer_printf(&text, ", %s = %g", bindings->items[i].name, bindings->items[i].value);
    return buffer_text(&text);
}

static Reply by_lua(Routes *routes, const double *arguments, const Word *words, Wanted wanted) {
    Script *script = routes->script;
    lua_State *lua = script->lua;
    Reply reply = {.kind = REPLY_NIL, .number = NAN};
    push_function(routes);
    for (size_t i = 0; i < routes->variables.count; i++)
        if (words && words[i].text)
            lua_pushlstring(lua, words[i].text, words[i].length);
        else
            lua_pushnumber(lua, arguments[i]);
    int status = state_call(script, (int)routes->variables.count, 1, true),
        type = lua_type(lua, -1);
    script->in_formula = false;
    if (status != LUA_OK && !state_is_division_by_zero(script)) {
        report_error(script, status, routes->expression.place, at_arguments(routes, arguments));
        return reply;
    }
    if (status != LUA_OK || lua_isinteger(lua, -1))
        script->replay->met |= MET_DOMAIN;
    if (status != LUA_OK) {
        reply.kind = REPLY_NUMBER;
    } else if (!lua_toboolean(lua, -1)) {
        reply.kind = type == LUA_TNIL ? REPLY_NIL : REPLY_FALSE;
    } else if (type == LUA_TNUMBER && (wanted != WANT_CONDITION || isnan(lua_tonumber(lua, -1)))) {
        reply = (Reply){.kind = REPLY_NUMBER, .number = lua_tonumber(lua, -1)};
    } else if (type == LUA_TBOOLEAN && wanted != WANT_NUMBER) {
        reply.kind = REPLY_TRUE;
    } else if (type == LUA_TSTRING && wanted == WANT_ANYTHING) {
        reply.kind = REPLY_TEXT;
        reply.text.text = lua_tolstring(lua, -1, &reply.text.length);
    } else {
        report_unwanted(script, routes->expression.place, wanted,
                        wanted == WANT_CONDITION ? "" : at_arguments(routes, arguments));
    }
    lua_pop(lua, 1);
    settle(routes, script->replay);
    return reply;
}

Reply route_floats(Routes *routes, const double *arguments, const Word *words, Wanted wanted) {
    routes->met = 0;
    routes->replayed = false;
    if (routes->script->failed)
        return (Reply){.kind = REPLY_NIL, .number = NAN};
    for (size_t i = 0; words && i < routes->variables.count; i++)
        if (words[i].text)
            return by_lua(routes, arguments, words, wanted);
    Replay *recording = route_recording(routes, wanted);
    if (recording) {
        double value = replay_value(recording, arguments);
        settle(routes, recording);
        /* To a table's row it matters whether NaN stands for nil or for false. */
        bool vague = isnan(value) && (words || wanted != WANT_NUMBER) && !(routes->met & MET_LOSS);
        if (routes->replayed && !vague && wanted == WANT_CONDITION)
            return (Reply){.kind = value == 1 ? REPLY_TRUE : REPLY_FALSE, .number = NAN};
        if (routes->replayed && !vague)
            return (Reply){.kind = REPLY_NUMBER, .number = value};
    }
    return by_lua(routes, arguments, NULL, wanted);
}

bool route_vast(Routes *routes, Jet *value) {
    Replay *recording = routes->recording;
    if (!routes->replayed)
        return false;
    bool mended = replay_mend(recording, routes->variables.count, value);
    settle(routes, recording);
    return mended;
}

/* After a replay on the jet of one number. */
static void tighten_noise(Routes *routes, const Jet *argument, Jet *result) {
    Replay *recording = routes->recording;
    unsigned met = routes->met;
    if (!recording || routes->variables.count != 1 || interval_width(argument->value) != 0 ||
        argument->noise > 0 || result->flags ||
        (met & ~(unsigned)(MET_BLUR | MET_DROWNING | MET_TIE)) ||
        !(result->noise > LOOSE_NOISE * interval_most(result->value)))
        return;
    result->noise = lesser(replay_noise(recording, &argument->value.low), result->noise);
    settle(routes, recording);
    routes->met = met;
}

Enclosure route_jets(Routes *routes, const Jet *arguments, JetKind kind, Jet *result) {
    Script *script = routes->script;
    if (script->failed)
        return UNSUPPORTED;
    Replay *recording = route_recording(routes, routes->wanted);
    Enclosure outcome = UNSUPPORTED;
    for (int by_lua = !recording; by_lua < 2; by_lua++) {
        Replay *replay = by_lua ? script->replay : recording;
        replay->jets = arguments;
        replay->saturating = kind != JETS_PLAIN;
        replay->tying = kind == JETS_TYING;
        if (by_lua)
            push_function(routes);
        outcome = by_lua ? record_guided(script, arguments, routes->variables.count, result)
                         : replay_enclose(replay, result);
        replay->tying = script->in_formula = false;
        settle(routes, replay);
        if (routes->replayed)
            break;
    }
    if (routes->replayed && outcome == ENCLOSED && kind != JETS_TYING)
        tighten_noise(routes, arguments, result);
    return outcome;
}

Wide route_wide(Routes *routes, const double *arguments, Patience patience) {
    Script *script = routes->script;
    Replay *recording = route_recording(routes, routes->wanted);
    Script *twin = recording && routes->exact && !tape_has(recording->tape, OP_INTEGRAL)
                       ? twin_awaken(script, routes->bindings, patience)
                       : NULL;
    if (twin && routes->wide_twin != twin && twin->tape->nodes.count < MOST_KEPT_NODES &&
        twin_push(twin, routes->code)) {
        routes->wide_node = explore(routes, twin, routes->wanted);
        routes->wide_twin = routes->wide_node == NO_NODE ? NULL : twin;
        twin->kept = routes->wide_twin ? twin->tape->nodes.count : twin->kept;
    }
    deadline_tick(script->diag->pool);
    if (twin && routes->wide_twin == twin) {
        size_t work = twin->wide.work;
        twin->wide.most_work = work + patience;
        Wide wide = wide_value(&twin->wide, routes->wide_node, arguments);
        routes->work += (double)(twin->wide.work - work);
        if (!twin->wide.escaped)
            return wide;
    }
    Wide wide = twin_evaluate(script, routes->code, routes->bindings, arguments,
                              routes->variables.count, patience);
    routes->work += (double)script->replay->work;
    script->replay->work = 0;
    return wide;
}

bool route_gradient(Routes *routes, const double *arguments, size_t first, size_t count,
                    double *value, double *slopes) {
    Replay *recording = routes->script->failed ? NULL : route_recording(routes, WANT_NUMBER);
    if (!recording)
        return false;
    if (!routes->adjoint)
        routes->adjoint = adjoint_open(recording, first, count);
    *value = replay_value(recording, arguments);
    settle(routes, recording);
    return isfinite(*value) && !(routes->met & (MET_LOSS | MET_ESCAPE)) &&
           adjoint_slopes(routes->adjoint, slopes);
}

int route_to_tape(Routes *routes, Tape *tape, bool condition) {
    const Replay *recording =
        record(routes, condition ? WANT_CONDITION : WANT_NUMBER, true, &(bool){false});
    const Tape *own = recording ? recording->tape : NULL;
    if (!own || tape_has(own, OP_ESCAPE) || tape_has(own, OP_INTEGRAL))
        return NO_NODE;
    for (const TapeNode *at = own->nodes.items; at < ARRAY_END(own->nodes); at++)
        for (int i = 0; at->routine && at->routine->general && i + 1 < at->routine->arity; i++)
            if (own->nodes.items[at->operands[i]].varies) /* an order, which has no enclosure */
                return NO_NODE;
    if (own->nodes.count > MOST_READ_NODES ||
        own->nodes.items[recording->node].depth > MOST_READ_DEPTH)
        return NO_NODE;
    return tape_transfer(tape, own, recording->node, NULL, NULL);
}
