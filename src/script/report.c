#include "script/report.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "script/spelling.h"

bool report_message(Script *script, Place place, const char *message) {
    if (!script->failed)
        diag_error(script->diag, place, "%s", message);
    script->failed = true;
    return false;
}

void report_unwanted(Script *script, Place place, Wanted wanted, const char *context) {
    lua_State *lua = script->lua;
    int type = lua_type(lua, -1), top = lua_gettop(lua);
    bool complex = luaL_getmetafield(lua, -1, "__apply") != LUA_TNIL;
    lua_settop(lua, top);
    const char *needed = wanted == WANT_CONDITION ? "a condition such as y < x"
                         : complex                ? "a real number"
                         : wanted == WANT_NUMBER  ? "a number"
                                                  : "a number or a text";
    report_message(script, place,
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

/* Moves past the "#3:12: " that Lua puts before a message, and gives its line. */
static const char *without_position(const char *message, int *line) {
    const char *colon = char_in(*message, "#?") ? strchr(message, ':') : NULL;
    if (!colon || !char_in(colon[1], "-0123456789"))
        return message;
    char *end = NULL;
    *line = (int)strtol(colon + 1, &end, 10);
    return end + strspn(end, ": ");
}

/* The name in "undefined name 'k'", or in Lua's "a nil value (global 'k')". */
static const char *missing_name(Pool *pool, const char *message) {
    const char *name = strstr(message, "undefined name '");
    name = name ? name : strstr(message, "nil value (global '");
    name = name ? strchr(name, '\'') + 1 : NULL;
    return name ? pool_text(pool, name, strcspn(name, "'")) : NULL;
}

static const char *nearest_global(Script *script, const char *name) {
    lua_State *lua = script->lua;
    Suggestion suggestion = {.word = name};
    int top = lua_gettop(lua);
    lua_pushglobaltable(lua);
    lua_rawgeti(lua, LUA_REGISTRYINDEX, script->library);
    int tables = lua_pcall(lua, 0, 1, 0) == LUA_OK ? 2 : 1;
    for (int i = 1; i <= tables; i++)
        for (lua_pushnil(lua); lua_next(lua, top + i); lua_pop(lua, 1))
            if (lua_type(lua, -2) == LUA_TSTRING)
                suggestion_offer(&suggestion, lua_tostring(lua, -2));
    lua_settop(lua, top);
    return suggestion.best;
}

static const char *hint_for(Script *script, const char *message, const char *name) {
    const char *known = name ? spelling_advice_on_name(name) : spelling_advice_on_message(message);
    const char *nearest = name && !known ? nearest_global(script, name) : NULL;
    if (nearest)
        return text_format(script->diag->pool, "did you mean %s?", nearest);
    if (name && script->templates)
        return "a template has no such variable; docs/templates.md lists them";
    return known || !name ? known : "define it under define:, or check its spelling";
}

bool report_error(Script *script, int status, Place otherwise, const char *context) {
    Diag *diag = script->diag;
    const char *raw = lua_type(script->lua, -1) == LUA_TSTRING
                          ? lua_tostring(script->lua, -1)
                          : "error() was called without a message";
    int line = 1;
    const char *message = text_format(diag->pool, "%.500s", without_position(raw, &line));
    line = status == LUA_ERRSYNTAX ? line : script->error_line;
    lua_pop(script->lua, 1);
    if (script->failed)
        return false;
    script->failed = true;
    const Origin *origin =
        script->error_origin >= 0 ? script->origins.items + script->error_origin : NULL;
    Place place = origin ? origin->snippet.place : otherwise;
    if (origin && !origin->expression && place.line)
        place = (Place){place.source, place.line + (line > 0 ? line - 1 : 0), 0};
    if (diag->pool->deadline.passed) {
        diag_error(diag, place, "Lua ran longer than the limit of %g s%s",
                   diag->pool->deadline.seconds, context);
        return diag_hint(diag, "look for an endless loop, or allow more with --time-limit");
    }
    if (status == LUA_ERRMEM)
        return diag_error(diag, place, "Lua needs more memory than the limit of %d MB%s",
                          MOST_MEGABYTES, context);
    const char *name = missing_name(diag->pool, message), *hint = hint_for(script, message, name);
    if (origin && origin->expression) {
        Misspelling slip = spelling_find(diag->pool, origin->snippet.text, name);
        slip = hint && !name && status != LUA_ERRSYNTAX && !strstr(message, "call a")
                   ? (Misspelling){0}
                   : slip;
        place.column += place.column ? slip.column : 0;
        hint = slip.fix ? slip.fix : hint;
        if (status == LUA_ERRSYNTAX)
            message = text_format(diag->pool, "this is not a Lua expression%s%s",
                                  slip.fix ? "" : ": ", slip.fix ? "" : message);
    } else if (status == LUA_ERRSYNTAX && origin && strstr(origin->snippet.text, "!=")) {
        hint = "Lua writes != as ~=";
    }
    diag_error(diag, place, "%s%s", message, name ? "" : context);
    diag_lacks(diag, name);
    return hint ? diag_hint(diag, "%s", hint) : false;
}
