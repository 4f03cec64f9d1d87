/* Runs the template engine, lua/template.lua, over a tree of values. */
#include <string.h>

#include "script/state.h"

static void push_number(lua_State *lua, double number) {
    if (number == floor(number) && fabs(number) < 1e15)
        lua_pushinteger(lua, (lua_Integer)number);
    else
        lua_pushnumber(lua, number);
}

static int pair_count(lua_State *lua) {
    const Value *const *value = lua_touserdata(lua, 1);
    lua_pushinteger(lua, (lua_Integer)(*value)->pair_count);
    return 1;
}

static int pair_at(lua_State *lua) {
    const Value *const *value = lua_touserdata(lua, 1);
    size_t index = (size_t)lua_tointeger(lua, 2) - 1;
    if (index >= (*value)->pair_count)
        return 0;
    lua_createtable(lua, 2, 0);
    for (int axis = 0; axis < 2; axis++) {
        lua_pushnumber(lua, (*value)->pairs[2 * index + (size_t)axis]);
        lua_rawseti(lua, -2, axis + 1);
    }
    return 1;
}

/* Long paths stay in C, and each point becomes a table only while it is looked at. */
static void push_pairs(lua_State *lua, const Value *value) {
    static const luaL_Reg methods[] = {{"__len", pair_count}, {"__index", pair_at}, {NULL, NULL}};
    *(const Value **)lua_newuserdatauv(lua, sizeof(const Value *), 0) = value;
    if (luaL_newmetatable(lua, "points")) {
        luaL_setfuncs(lua, methods, 0);
        lua_pushboolean(lua, false);
        lua_setfield(lua, -2, "__metatable");
    }
    lua_setmetatable(lua, -2);
}

static void push_value(lua_State *lua, const Value *value) {
    luaL_checkstack(lua, 4, NULL);
    if (value->kind == VALUE_FLAG) {
        lua_pushboolean(lua, value->number != 0);
    } else if (value->kind == VALUE_NUMBER) {
        push_number(lua, value->number);
    } else if (value->kind == VALUE_TEXT) {
        lua_pushstring(lua, value->text);
    } else if (value->kind == VALUE_PAIRS) {
        push_pairs(lua, value);
    } else {
        lua_newtable(lua);
        lua_Integer count = 0;
        for (const Value *member = value->first; member; member = member->next) {
            push_value(lua, member);
            if (value->kind == VALUE_MAP)
                lua_setfield(lua, -2, member->key);
            else
                lua_rawseti(lua, -2, ++count);
        }
    }
}

/* decimal(number, places) */
static int decimal(lua_State *lua) {
    Buffer *scratch = lua_touserdata(lua, lua_upvalueindex(1));
    double number = luaL_checknumber(lua, 1);
    buffer_cut(scratch, 0);
    buffer_decimal(scratch, number, (int)clamp(luaL_checknumber(lua, 2), 0, 9));
    lua_pushlstring(lua, scratch->bytes, scratch->length);
    return 1;
}

bool script_expand(Diag *diag, ScriptLimits limits, const Source *template_source,
                   const Value *variables, Buffer *out) {
    Script *script = state_open(diag, limits);
    lua_State *lua = script->lua;
    Buffer scratch = {.pool = diag->pool};
    Place start = {template_source, 1, 0};
    lua_pushlightuserdata(lua, &scratch);
    lua_pushcclosure(lua, decimal, 1);
    lua_pushlstring(lua, template_source->text, template_source->length);
    push_value(lua, variables);
    /* The engine returns the template as Lua code, line for line, and a function to run it. */
    if (!state_run_embedded(script, "lua/template.lua", 3, 2))
        return false;
    size_t length = 0;
    const char *code = lua_tolstring(lua, -2, &length);
    int status = state_load(script, code, length, (Origin){{template_source->text, start}, false});
    if (status == LUA_OK)
        status = state_call(script, 1, 1, true);
    if (status != LUA_OK)
        return state_report(script, status, start, "");
    const char *text = lua_tolstring(lua, -1, &length);
    buffer_add(out, text, length);
    lua_close(lua);
    script->lua = NULL;
    return true;
}
