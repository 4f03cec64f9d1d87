#include "script/twin.h"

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
        bindings_apply(exact, NULL);
        ready =
            state_repeat(exact, script->history.items + twin->replayed) == LUA_OK && !exact->opaque;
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
    bool ran = state_push_result(twin, code, (Origin){{code, {0}}, true}) == LUA_OK;
    if (twin->opaque) { /* only this code is, and it must not be kept */
        lua_pushnil(twin->lua);
        lua_rawsetp(twin->lua, LUA_REGISTRYINDEX, code);
        ran = twin->opaque = false;
    }
    lua_pop(twin->lua, !ran);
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
