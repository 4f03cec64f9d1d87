#include "script/twin.h"

#include <string.h>

#include "script/expression.h"
#include "script/library.h"
#include "script/record.h"

/* Code with a memory keeps all its nodes. Beyond so many new ones, its twin starts again. */
enum { MOST_LEFT_OVER = 150000 };

struct Twin {
    Pool pool;
    Script *script;
    size_t replayed; /* steps of the history */
    size_t nodes;    /* after those */
    Patience failed; /* the most with which it could not run them, or 0 */
};

/* Pushes the result. */
static bool run(Script *twin, const char *code, bool expression) {
    int status = state_load(twin, code, strlen(code), (Origin){{code, {0}}, expression});
    return (status == LUA_OK ? state_call(twin, 0, 1, false) : status) == LUA_OK && !twin->opaque;
}

static bool replay(Script *twin, Chunk step) {
    lua_State *lua = twin->lua;
    bindings_apply(twin, NULL);
    bool ran = run(twin, step.code, step.global != NULL);
    if (ran && lua_isinteger(lua, -1) && fabs(lua_tonumber(lua, -1)) < 0x1p53) {
        lua_pushnumber(lua, lua_tonumber(lua, -1));
        lua_remove(lua, -2);
    }
    if (ran && step.global)
        state_set_global(twin, step.global);
    else
        lua_pop(lua, 1);
    return ran;
}

Script *twin_awaken(Script *script, const Bindings *bindings, Patience patience) {
    Twin *twin = script->twin;
    if (twin && twin->failed >= patience)
        return NULL;
    bool ready = true, fresh = !twin || twin->failed ||
                               (script->traits.stateful &&
                                twin->script->tape->nodes.count > twin->nodes + MOST_LEFT_OVER);
    if (fresh) {
        if (twin)
            pool_free(&twin->pool);
        twin = script->twin = POOL_NEW(script->pool, Twin, 1);
        pool_branch(script->pool, &twin->pool);
        twin->script = state_open(script->diag, &twin->pool);
        twin->script->exact = true;
        script->epoch += script->traits.stateful;
    }
    Script *exact = twin->script;
    exact->wide.most_work = exact->wide.work + patience;
    exact->announced = script->announced;
    exact->traits = script->traits;
    if (fresh)
        ready = library_open(exact) == LUA_OK;
    for (; ready && twin->replayed < script->history.count; twin->replayed++) {
        ready = replay(exact, script->history.items[twin->replayed]);
        twin->nodes = exact->kept = exact->tape->nodes.count;
    }
    if (!ready) {
        twin->failed = exact->wide.work > exact->wide.most_work ? patience : TWIN_PATIENT;
        return NULL;
    }
    if (exact->epoch != script->epoch) /* the values of the bindings may have changed */
        bindings_apply(exact, NULL);
    exact->epoch = script->epoch;
    bindings_apply(exact, bindings);
    exact->wide.most_work = exact->wide.work + patience;
    exact->wide.tied = false;
    expression_begin(exact);
    return exact;
}

bool twin_push(Script *twin, const char *code) {
    lua_State *lua = twin->lua;
    if (lua_rawgetp(lua, LUA_REGISTRYINDEX, code) == LUA_TFUNCTION)
        return true;
    lua_pop(lua, 1);
    bool opaque = twin->opaque, ran = run(twin, code, true);
    twin->opaque = opaque;
    if (ran && lua_isfunction(lua, -1)) {
        lua_pushvalue(lua, -1);
        lua_rawsetp(lua, LUA_REGISTRYINDEX, code);
    }
    lua_pop(lua, !ran);
    return ran;
}

Wide twin_evaluate(Script *script, const char *code, const Bindings *bindings,
                   const double *arguments, size_t count, Patience patience) {
    Wide wide = {.value = NAN};
    Script *twin = twin_awaken(script, bindings, patience);
    if (!twin)
        return wide;
    lua_State *lua = twin->lua;
    size_t work = twin->wide.work, nodes = twin->tape->nodes.count;
    int top = lua_gettop(lua);
    bool ran = twin_push(twin, code) && lua_checkstack(lua, (int)count + LUA_MINSTACK);
    for (size_t i = 0; i < count && ran; i++)
        lua_pushnumber(lua, arguments[i]);
    twin->in_formula = count > 0;
    ran = ran && (!count || state_call(twin, (int)count, 1, false) == LUA_OK);
    twin->in_formula = false;
    if (ran && record_handle_at(twin, -1) != NO_NODE)
        wide = wide_value(&twin->wide, record_handle_at(twin, -1), NULL);
    else if (ran && (lua_type(lua, -1) == LUA_TNUMBER || !lua_toboolean(lua, -1)))
        wide = (Wide){.found = true, .value = lua_toboolean(lua, -1) ? lua_tonumber(lua, -1) : NAN};
    else if (ran && lua_isboolean(lua, -1))
        wide = (Wide){.found = true, .value = 1};
    wide.tied |= twin->wide.tied;
    lua_settop(lua, top);
    record_forget(twin, nodes);
    script->replay->work += twin->wide.work - work;
    return wide;
}
