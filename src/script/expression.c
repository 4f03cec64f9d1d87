#include "script/expression.h"

#include <string.h>

#include "base/text.h"
#include "script/native.h"
#include "script/report.h"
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
        report_message(script, place, slip.fix ? slip.fix : "an expression is missing here");
        return NULL;
    }
    const char *code = expression_code(script, expression, before, after);
    int status = expression_run(script, expression, code);
    return status == LUA_OK || report_error(script, status, expression.place, "") ? code : NULL;
}
