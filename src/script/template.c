/* Runs templates over a tree of values. */
#include "base/embedded.h"
#include "script/state.h"
#include "script/translate.h"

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
        int members = 0;
        for (const Value *member = value->first; member; member = member->next)
            members++;
        bool map = value->kind == VALUE_MAP;
        lua_createtable(lua, map ? 0 : members, map ? members : 0);
        lua_Integer count = 0;
        for (const Value *member = value->first; member; member = member->next) {
            push_value(lua, member);
            if (map)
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

Script *script_open_templates(Diag *diag, const Value *variables) {
    Script *script = state_open(diag, diag->pool);
    Buffer *scratch = POOL_NEW(diag->pool, Buffer, 1);
    scratch->pool = diag->pool;
    lua_pushlightuserdata(script->lua, scratch);
    lua_pushcclosure(script->lua, decimal, 1);
    push_value(script->lua, variables);
    script->templates = true;
    state_run_embedded(script, "lua/template.lua", 2, 1); /* its result stays on the stack */
    return script;
}

bool script_expand(Script *script, const Source *template_source, Buffer *out) {
    Buffer code = {.pool = out->pool};
    Place start = {template_source, 1, 0};
    if (script->failed)
        return false;
    lua_pushvalue(script->lua, -1);
    int status = LUA_OK;
    if (embedded_find(template_source->name) == template_source) {
        status = state_load_embedded(script, template_source);
    } else {
        template_translate(template_source->text, &code);
        status = state_load(script, code.bytes, code.length,
                            (Origin){{template_source->text, start}, false});
    }
    if (status == LUA_OK)
        status = state_call(script, 1, 1, true);
    if (status != LUA_OK)
        return state_report(script, status, start, "");
    size_t length = 0;
    const char *text = lua_tolstring(script->lua, -1, &length);
    buffer_add(out, text, length);
    lua_pop(script->lua, 1);
    return true;
}
