/* The functions here are the table `inner` of lua/prelude.lua, which holds the hooks too. */
#include "script/library.h"

#include "math/special.h"
#include "script/integral.h"
#include "script/intervals.h"
#include "script/native.h"
#include "script/wide.h"

static bool is_lifted_at(lua_State *lua, int index) {
    return lua_isuserdata(lua, index) || state_is_dual(script_of(lua), index);
}

static int give_truth(lua_State *lua, bool truth) {
    lua_pushboolean(lua, truth);
    return 1;
}

/* Whether the value is an interval, a wide number or a dual number. */
static int is_lifted(lua_State *lua) {
    return give_truth(lua, is_lifted_at(lua, 1));
}

/* Whether it stands for one number that does not vary. */
static int is_fixed(lua_State *lua) {
    return give_truth(lua, !lua_islightuserdata(lua, 1) && !lua_istable(lua, 1));
}

static int is_dual(lua_State *lua) {
    return give_truth(lua, state_is_dual(script_of(lua), 1));
}

static int is_enclosing(lua_State *lua) {
    return give_truth(lua, script_of(lua)->enclosing || script_of(lua)->bits);
}

static int equal(lua_State *lua) {
    const Script *script = script_of(lua);
    if (state_is_dual(script, 1) || state_is_dual(script, 2))
        return lua_istable(lua, 1) && lua_istable(lua, 2) &&
                       state_is_dual(script, 1) != state_is_dual(script, 2)
                   ? give_truth(lua, false)
                   : native_call_on_duals(lua, "eq", 2);
    if (lua_isuserdata(lua, 1) || lua_isuserdata(lua, 2))
        return script->bits ? wide_equal(lua) : intervals_equal(lua);
    return give_truth(lua, lua_compare(lua, 1, 2, LUA_OPEQ));
}

static int key(lua_State *lua) {
    lua_settop(lua, 1);
    if (lua_isuserdata(lua, 1))
        return script_of(lua)->bits ? wide_key(lua) : intervals_key(lua);
    return state_is_dual(script_of(lua), 1) ? luaL_error(lua, "a dual number is no key") : 1;
}

static double sinc_slope_at(const double *arguments) {
    return special_sinc_slope((int)arguments[0], arguments[1]);
}

static bool sinc_slope_enclose(const Jet *arguments, Jet *result) {
    *result = jet_sinc_slope((int)arguments[0].value.low, arguments[1]);
    return true;
}

static int call_row(lua_State *lua, const Higher *f) {
    if (lua_gettop(lua) != f->arity)
        return luaL_error(lua, "%s takes %d argument%s", f->name + (*f->name == '_'), f->arity,
                          f->arity > 1 ? "s" : "");
    return script_of(lua)->bits ? wide_call_higher(lua, f) : native_call_higher(lua, f);
}

/* sinc_slope(n, x) is the n-th derivative. */
static int sinc_slope(lua_State *lua) {
    static const Higher row = {"sinc_slope", 2, sinc_slope_at, sinc_slope_enclose, NULL, NULL};
    luaL_argcheck(lua, luaL_checkinteger(lua, 1) <= 10, 1, "the order is over 10");
    return call_row(lua, &row);
}

static int call_higher(lua_State *lua) {
    size_t count = 0;
    return call_row(lua, higher_functions(&count) + lua_tointeger(lua, lua_upvalueindex(1)));
}

/* The table of the higher functions. */
static int higher(lua_State *lua) {
    size_t count = 0;
    const Higher *functions = higher_functions(&count);
    lua_createtable(lua, 0, (int)count);
    for (size_t i = 0; i < count; i++)
        state_set_entry(lua, -1, functions[i].name, call_higher, i);
    return 1;
}

/* load(path, globals) gives a file of the library as a function. */
static int load(lua_State *lua) {
    return state_load_library(script_of(lua), lua_tostring(lua, 1)) ? lua_error(lua) : 1;
}

/* adopt_duals(metatable, apply) */
static int adopt_duals(lua_State *lua) {
    script_of(lua)->dual_metatable = lua_topointer(lua, 1);
    script_of(lua)->duals = luaL_ref(lua, LUA_REGISTRYINDEX);
    return 0;
}

/* Plain numbers were added up, whose rounding no interval has seen. */
static int note_unseen(lua_State *lua) {
    script_of(lua)->traits.unseen |= script_of(lua)->enclosing || !script_of(lua)->in_formula;
    return 0;
}

/* Lua's own pcall, which the sandbox's hides. */
static int protected_call(lua_State *lua) {
    lua_pushboolean(lua, lua_pcall(lua, lua_gettop(lua) - 1, 1, 0) == LUA_OK);
    lua_insert(lua, -2);
    return 2;
}

/* Lua's own next, which is faster than the sandbox's. */
static int next_in_any_order(lua_State *lua) {
    lua_settop(lua, 2);
    return lua_next(lua, 1) ? 2 : 0;
}

int library_open(Script *script) {
    static const luaL_Reg inner[] = {{"eq", equal},
                                     {"key", key},
                                     {"is_lifted", is_lifted},
                                     {"is_fixed", is_fixed},
                                     {"is_dual", is_dual},
                                     {"needs_exact", is_enclosing},
                                     {"sinc_slope", sinc_slope},
                                     {"higher", higher},
                                     {"load", load},
                                     {"adopt_duals", adopt_duals},
                                     {"note_unseen", note_unseen},
                                     {"pcall", protected_call},
                                     {"next", next_in_any_order},
                                     {"integral", integral_call},
                                     {"difference", difference_call},
                                     {NULL, NULL}};
    lua_State *lua = script->lua;
    luaL_newlibtable(lua, inner);
    luaL_setfuncs(lua, inner, 0);
    lua_pushboolean(lua, script->bits > 0);
    lua_setfield(lua, -2, "is_wide");
    (script->bits ? wide_open : native_open)(script);
    lua_insert(lua, -2);
    lua_pushvalue(lua, -1);
    script->hooks = luaL_ref(lua, LUA_REGISTRYINDEX);
    lua_pushnil(lua);
    int status = state_load_library(script, "lua/prelude.lua");
    if (status != LUA_OK)
        return status;
    lua_insert(lua, -3);
    status = state_call(script, 2, 1, true);
    if (status == LUA_OK)
        script->library = luaL_ref(lua, LUA_REGISTRYINDEX);
    return status;
}
