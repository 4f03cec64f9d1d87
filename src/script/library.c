/* The functions here are the table `inner` of lua/prelude.lua, which holds the hooks too. */
#include "script/library.h"

#include "script/calculus.h"
#include "script/native.h"
#include "script/record.h"
#include "special/higher.h"

/* Whether the value is a handle or a dual number. */
static int is_lifted(lua_State *lua) {
    return give_truth(lua, lua_islightuserdata(lua, 1) || state_is_dual(script_of(lua), 1));
}

/* Whether it stands for one real number that does not vary. */
static int is_fixed(lua_State *lua) {
    const Script *script = script_of(lua);
    int node = record_handle_at(script, 1);
    return give_truth(lua, node == NO_NODE ? !lua_islightuserdata(lua, 1) && !lua_istable(lua, 1)
                                           : !script->tape->nodes.items[node].varies);
}

static int is_dual(lua_State *lua) {
    return give_truth(lua, state_is_dual(script_of(lua), 1));
}

static int mode(lua_State *lua) {
    static const char *const names[] = {"floats", "exploring", "guided"};
    const Script *script = script_of(lua);
    lua_pushstring(lua,
                   script->exact && script->mode == MODE_FLOATS ? "exact" : names[script->mode]);
    return 1;
}

/* The table of the higher functions. */
static int higher(lua_State *lua) {
    native_push_functions(lua, higher_row);
    return 1;
}

/* load(path, globals, ...) runs a file of the library, whose constants stay. */
static int load(lua_State *lua) {
    Script *script = script_of(lua);
    if (state_load_embedded(script, lua_tostring(lua, 1), 2) != LUA_OK)
        return lua_error(lua);
    lua_replace(lua, 2);
    lua_call(lua, lua_gettop(lua) - 2, 1);
    script->kept = script->exact ? script->tape->nodes.count : script->kept;
    return 1;
}

/* compile(code, globals) is the function of a routine's slope. */
static int compile(lua_State *lua) {
    Script *script = script_of(lua);
    Traits traits = script->loaded;
    size_t length = 0;
    const char *code = lua_tolstring(lua, 1, &length);
    int status = state_compile(script, code, length, "=slope", 2);
    script->loaded = traits;
    return status == LUA_OK ? 1 : lua_error(lua);
}

/* adopt_duals(metatable) */
static int adopt_duals(lua_State *lua) {
    script_of(lua)->dual_metatable = lua_topointer(lua, 1);
    return 0;
}

int library_open(Script *script) {
    static const luaL_Reg inner[] = {{"is_lifted", is_lifted},
                                     {"is_fixed", is_fixed},
                                     {"is_dual", is_dual},
                                     {"mode", mode},

                                     {"compile", compile},
                                     {"higher", higher},
                                     {"load", load},
                                     {"adopt_duals", adopt_duals},
                                     {"integral", calculus_integral},
                                     {"difference", calculus_difference},
                                     {NULL, NULL}};
    lua_State *lua = script->lua;
    native_push_functions(lua, routine_row);
    lua_pushvalue(lua, HOOKS_INDEX);
    luaL_setfuncs(lua, inner, 0);
    native_open(script);
    lua_pushvalue(lua, -1);
    script->hooks = luaL_ref(lua, LUA_REGISTRYINDEX);
    int status = state_run_embedded(script, "lua/prelude.lua", 2);
    if (status == LUA_OK)
        script->library = luaL_ref(lua, LUA_REGISTRYINDEX);
    script->kept = script->tape->nodes.count;
    return status;
}
