/* The sandbox: what is in it, what it may spend, and how its errors reach the user. */
#include "script/state.h"

#include <lualib.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/embedded.h"
#include "base/text.h"
#include "script/habits.h"

enum {
    MOST_MEGABYTES = 256,
    HOOK_PERIOD = 20000, /* instructions between looks at the clock */
    MOST_PRINTED = 100,  /* lines */
};

static void *allocate(void *context, void *block, size_t old_size, size_t size) {
    Script *script = context;
    size_t others = script->memory - (block ? old_size : 0);
    if (!size) {
        free(block);
        script->memory = others;
        return NULL;
    }
    if (size > ((size_t)MOST_MEGABYTES << 20) - others)
        return NULL;
    block = realloc(block, size);
    script->memory = block ? others + size : script->memory;
    return block;
}

/* Outside a protected call, Lua can only run out of memory. */
static int panic(lua_State *lua) {
    pool_fail(script_of(lua)->diag->pool);
}

static void beat(const Script *script, unsigned long step) {
    atomic_ulong *pulse = script->limits.pulse;
    if (pulse)
        atomic_store_explicit(pulse, atomic_load_explicit(pulse, memory_order_relaxed) + step,
                              memory_order_relaxed);
}

/* Once time is up every instruction raises the error again, so no pcall can outlive it. */
static void check_time(lua_State *lua, lua_Debug *where) {
    Script *script = script_of(lua);
    (void)where;
    beat(script, 2);
    if (!script->out_of_time && clock_seconds(CLOCK_THREAD_CPUTIME_ID) < script->deadline)
        return;
    script->out_of_time = true;
    lua_sethook(lua, check_time, LUA_MASKCOUNT, 1);
    luaL_error(lua, "out of time");
}

static int origin_of(const Script *script, const lua_Debug *frame) {
    if (!text_starts(frame->source, "=#"))
        return -1;
    size_t index = strtoul(frame->source + 2, NULL, 10);
    return index < script->origins.count ? (int)index : -1;
}

static int locate_error(lua_State *lua) {
    Script *script = script_of(lua);
    lua_Debug frame;
    for (int level = 0; level < 100 && script->error_origin < 0 && lua_getstack(lua, level, &frame);
         level++) {
        lua_getinfo(lua, "Sl", &frame);
        script->error_origin = origin_of(script, &frame);
        script->error_line = frame.currentline;
    }
    return 1;
}

/* In an expression an undefined name is an error. Chunks keep Lua's own rule, and get nil. */
static int missing_global(lua_State *lua) {
    Script *script = script_of(lua);
    lua_Debug frame;
    if (lua_type(lua, 2) != LUA_TSTRING || !lua_getstack(lua, 1, &frame) ||
        !lua_getinfo(lua, "S", &frame))
        return 0;
    int origin = origin_of(script, &frame);
    if (origin < 0 || !script->origins.items[origin].expression)
        return 0;
    return luaL_error(lua, "undefined name '%s'", lua_tostring(lua, 2));
}

static int print_line(lua_State *lua) {
    Script *script = script_of(lua);
    const char *line = luaL_checkstring(lua, 1);
    if (!script->enclosing && script->printed++ < MOST_PRINTED)
        buffer_printf(&script->diag->printed, "%s: print: %.1000s\n", script->diag->subject, line);
    return 0;
}

static int is_enclosing(lua_State *lua) {
    lua_pushboolean(lua, script_of(lua)->enclosing);
    return 1;
}

static void state_close(void *context) {
    Script *script = context;
    if (script->lua)
        lua_close(script->lua);
}

Script *state_open(Diag *diag, ScriptLimits limits) {
    static const luaL_Reg libraries[] = {{LUA_GNAME, luaopen_base},
                                         {LUA_TABLIBNAME, luaopen_table},
                                         {LUA_STRLIBNAME, luaopen_string},
                                         {LUA_MATHLIBNAME, luaopen_math},
                                         {LUA_UTF8LIBNAME, luaopen_utf8}};
    Script *script = POOL_NEW(diag->pool, Script, 1);
    *script = (Script){.diag = diag, .limits = limits, .shadowed = LUA_NOREF};
    script->deadline = clock_seconds(CLOCK_THREAD_CPUTIME_ID) + limits.seconds;
    pool_defer(diag->pool, state_close, script);
    lua_State *lua = script->lua = lua_newstate(allocate, script);
    if (!lua)
        pool_fail(diag->pool);
    *(Script **)lua_getextraspace(lua) = script;
    lua_atpanic(lua, panic);
    lua_pushcfunction(lua, locate_error); /* stays at index 1 */
    for (size_t i = 0; i < COUNT_OF(libraries); i++) {
        luaL_requiref(lua, libraries[i].name, libraries[i].func, 1);
        lua_pop(lua, 1);
    }
    lua_pushcfunction(lua, print_line);
    lua_pushcfunction(lua, is_enclosing);
    lua_pushcfunction(lua, missing_global);
    state_run_embedded(script, "lua/sandbox.lua", 3, 0);
    return script;
}

void state_mind_time(Script *script) {
    if (!script->out_of_time)
        lua_sethook(script->lua, check_time, LUA_MASKCOUNT, HOOK_PERIOD);
}

static bool may_loop(const char *expression) {
    static const char *const words[] = {"function", "load", "sum",  "integral", "derivative",
                                        "binomial", "_G",   "_ENV", "table"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strstr(expression, words[i]))
            return true;
    return false;
}

int state_load_embedded(Script *script, const Source *source) {
    script->error_origin = -1;
    return luaL_loadbufferx(script->lua, source->text, source->length, source->name, "b");
}

bool state_run_embedded(Script *script, const char *path, int arguments, int results) {
    int status = state_load_embedded(script, embedded_find(path));
    if (status == LUA_OK) {
        lua_insert(script->lua, -1 - arguments);
        status = state_call(script, arguments, results, true);
    }
    return status == LUA_OK || state_report(script, status, (Place){0}, "");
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

int state_load(Script *script, const char *code, size_t length, Origin origin) {
    Pool *pool = script->diag->pool;
    const char *name = text_format(pool, "=#%zu", script->origins.count);
    script->error_origin = (int)script->origins.count;
    script->error_line = 1;
    script->exacting = script->exacting || strstr(code, "==") || strstr(code, "~=") ||
                       strchr(code, '[') || strstr(code, "raw");
    ARRAY_PUSH(pool, script->origins, origin);
    if (!origin.expression || may_loop(origin.snippet.text))
        state_mind_time(script);
    int status = luaL_loadbufferx(script->lua, code, length, name, "t");
    if (status != LUA_OK)
        without_position(lua_tostring(script->lua, -1), &script->error_line);
    return status;
}

int state_call(Script *script, int arguments, int results, bool located) {
    script->error_origin = -1;
    if (++script->calls % HOOK_PERIOD == 0 &&
        clock_seconds(CLOCK_THREAD_CPUTIME_ID) > script->deadline)
        lua_sethook(script->lua, check_time, LUA_MASKCOUNT, 1);
    beat(script, 1);
    int status = lua_pcall(script->lua, arguments, results, located ? 1 : 0);
    beat(script, 1);
    return status;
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
    lua_pushglobaltable(lua);
    for (lua_pushnil(lua); lua_next(lua, -2); lua_pop(lua, 1))
        if (lua_type(lua, -2) == LUA_TSTRING)
            suggestion_offer(&suggestion, lua_tostring(lua, -2));
    lua_pop(lua, 1);
    return suggestion.best;
}

static const char *hint_for(Script *script, const char *message, const char *name) {
    const char *known = name ? habit_of_name(name) : habit_of_message(message);
    const char *nearest = name && !known ? nearest_global(script, name) : NULL;
    if (nearest)
        return text_format(script->diag->pool, "did you mean %s?", nearest);
    return known || !name ? known : "define it under define:, or check its spelling";
}

bool state_report(Script *script, int status, Place otherwise, const char *context) {
    Diag *diag = script->diag;
    const char *raw = lua_type(script->lua, -1) == LUA_TSTRING
                          ? lua_tostring(script->lua, -1)
                          : "error() was called without a message";
    int ignored = 0;
    const char *message = text_format(diag->pool, "%.500s", without_position(raw, &ignored));
    lua_pop(script->lua, 1);
    if (script->failed)
        return false;
    script->failed = true;
    const Origin *origin =
        script->error_origin >= 0 ? script->origins.items + script->error_origin : NULL;
    Place place = origin ? origin->snippet.place : otherwise;
    if (origin && !origin->expression && place.line)
        place = (Place){place.source,
                        place.line + (script->error_line > 0 ? script->error_line - 1 : 0), 0};
    if (script->out_of_time) {
        diag_error(diag, place, "Lua ran longer than the limit of %g s%s", script->limits.seconds,
                   context);
        return diag_hint(diag, "look for an endless loop, or allow more with --time-limit");
    }
    if (status == LUA_ERRMEM)
        return diag_error(diag, place, "Lua needs more memory than the limit of %d MB%s",
                          MOST_MEGABYTES, context);
    const char *name = missing_name(diag->pool, message), *hint = hint_for(script, message, name);
    if (origin && origin->expression) {
        Habit habit = habit_find(diag->pool, origin->snippet.text, name);
        habit = hint && !name && status != LUA_ERRSYNTAX && !strstr(message, "call a") ? (Habit){0}
                                                                                       : habit;
        place.column += place.column ? habit.column : 0;
        hint = habit.fix ? habit.fix : hint;
        if (status == LUA_ERRSYNTAX)
            message = text_format(diag->pool, "this is not a Lua expression%s%s",
                                  habit.fix ? "" : ": ", habit.fix ? "" : message);
    } else if (status == LUA_ERRSYNTAX && origin && strstr(origin->snippet.text, "!=")) {
        hint = "Lua writes != as ~=";
    }
    diag_error(diag, place, "%s%s", message, name ? "" : context);
    return hint ? diag_hint(diag, "%s", hint) : false;
}
