#include "script/expression.h"

#include <string.h>

#include "base/text.h"
#include "script/native.h"
#include "script/spelling.h"

void bindings_apply(Script *script, const Bindings *bindings) {
    lua_State *lua = script->lua;
    if (script->wake)
        script->wake(script);
    bindings = bindings && bindings->count ? bindings : NULL;
    if (bindings == script->bound)
        return;
    if (script->shadowed == LUA_NOREF) {
        lua_newtable(lua);
        script->shadowed = luaL_ref(lua, LUA_REGISTRYINDEX);
    }
    lua_rawgeti(lua, LUA_REGISTRYINDEX, script->shadowed);
    for (size_t i = script->bound ? script->bound->count : 0; i--;) {
        lua_rawgeti(lua, -1, (lua_Integer)i);
        state_set_global(script, script->bound->items[i].name);
    }
    lua_pushglobaltable(lua);
    for (size_t i = 0; bindings && i < bindings->count; i++) {
        lua_pushstring(lua, bindings->items[i].name);
        lua_rawget(lua, -2);
        lua_rawseti(lua, -3, (lua_Integer)i);
        if (binding_word(bindings->items[i]))
            lua_pushstring(lua, binding_word(bindings->items[i]));
        else if (script->exact)
            native_push_decimal(script, bindings->items[i].value);
        else
            lua_pushnumber(lua, bindings->items[i].value);
        state_set_global(script, bindings->items[i].name);
    }
    lua_pop(lua, 2);
    script->bound = bindings;
}

bool expression_fail(Script *script, Place place, const char *message) {
    if (!script->failed)
        diag_error(script->diag, place, "%s", message);
    script->failed = true;
    return false;
}

void expression_refuse(Script *script, Place place, Wanted wanted, const char *context) {
    lua_State *lua = script->lua;
    int type = lua_type(lua, -1), top = lua_gettop(lua);
    bool complex = luaL_getmetafield(lua, -1, "__apply") != LUA_TNIL;
    lua_settop(lua, top);
    const char *needed = wanted == WANT_CONDITION ? "a condition such as y < x"
                         : complex                ? "a real number"
                         : wanted == WANT_NUMBER  ? "a number"
                                                  : "a number or a text";
    expression_fail(script, place,
                    text_format(script->pool, "%s is needed here, but this gives %s%s%s", needed,
                                type == LUA_TNIL ? "" : "a ",
                                complex ? "complex number" : lua_typename(lua, type), context));
    if (complex)
        diag_hint(script->diag, "take its abs, arg, re or im; or draw it as a curve with complex:");
    else if (type == LUA_TBOOLEAN)
        diag_hint(script->diag, "a condition is no number; write x > 0 and 1 or 0");
    else if (type == LUA_TFUNCTION)
        diag_hint(script->diag, "give it its arguments, as in f(x, y)");
}

const char *expression_code(Script *script, Snippet expression, const char *before,
                            const char *after) {
    Pool *pool = script->diag->pool;
    /* The parentheses also keep a call from being a tail call, which would hide its place. */
    return text_format(pool, "return %s(%s\n)%s", before, spelling_to_ascii(pool, expression.text),
                       after);
}

int expression_run(Script *script, Snippet expression, const char *code) {
    int status = state_load(script, code, strlen(code), (Origin){expression, true});
    expression_begin(script);
    return status == LUA_OK ? state_call(script, 0, 1, true) : status;
}

const char *expression_push(Script *script, Snippet expression, const char *before,
                            const char *after) {
    Misspelling slip = spelling_find_silent(expression.text);
    Place place = expression.place;
    place.column += place.column ? slip.column : 0;
    if (script->failed || slip.fix || !expression.text[strspn(expression.text, " \n")]) {
        expression_fail(script, place, slip.fix ? slip.fix : "an expression is missing here");
        return NULL;
    }
    const char *code = expression_code(script, expression, before, after);
    int status = expression_run(script, expression, code);
    return status == LUA_OK || state_report(script, status, expression.place, "") ? code : NULL;
}
