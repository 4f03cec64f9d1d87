/* The sandbox: what is in it, what it may spend, and how code gets into it. */
#include "script/state.h"

#include <lualib.h>
#include <stdlib.h>
#include <string.h>

#include "base/deadline.h"
#include "base/embedded.h"
#include "base/text.h"

enum {
    SPARE_MEGABYTES = 16,
    UNCOLLECTED_KILOBYTES = 256,
    HOOK_PERIOD = 20000, /* instructions, or tokens, between looks at the clock */
    MOST_PRINTED = 100,  /* lines */
};

static void *allocate(void *context, void *block, size_t old_size, size_t size) {
    Script *script = context;
    size_t others = script->memory - (block ? old_size : 0);
    /* Only for a new object, whose kind is in `old_size`, is Lua sure to collect and ask again. */
    size_t most = (size_t)(MOST_MEGABYTES + (!block && old_size ? 0 : SPARE_MEGABYTES)) << 20;
    if (size > (block ? old_size : 0) && (others > most || size > most - others))
        return NULL;
    if (!size)
        free(block);
    block = size ? realloc(block, size) : NULL;
    script->memory = block || !size ? others + size : script->memory;
    return block;
}

static void close_state(void *lua) {
    lua_close(lua);
}

/* Outside a protected call, Lua can only run out of memory. */
static int panic(lua_State *lua) {
    pool_fail(script_of(lua)->diag->pool);
}

/* Once time is up every instruction raises the error again, so no pcall can outlive it. */
static void check_time(lua_State *lua, lua_Debug *where) {
    Script *script = script_of(lua);
    (void)where;
    script->replay->work += HOOK_PERIOD / 4;
    if (!deadline_passed(script->diag->pool))
        return;
    lua_sethook(lua, check_time, LUA_MASKCOUNT, 1);
    luaL_error(lua, "out of time");
}

static int tick(lua_State *lua) {
    check_time(lua, NULL);
    lua_rawgeti(lua, LUA_REGISTRYINDEX, script_of(lua)->hooks);
    lua_pushinteger(lua, HOOK_PERIOD);
    lua_setfield(lua, -2, "left");
    return 0;
}

static int origin_of(const Script *script, const lua_Debug *frame) {
    if (!text_starts(frame->source, "=#"))
        return -1;
    size_t index = strtoul(frame->source + 2, NULL, 10);
    return index < script->origins.count ? (int)index : -1;
}

int state_locate_error(lua_State *lua) {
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

bool state_is_yielding(const char *name) {
    return text_among(name, strlen(name), "i re im arg conj");
}

/* Pushes the library's function of the name at index 2, and makes it a global. */
static bool find_in_library(lua_State *lua) {
    const Script *script = script_of(lua);
    for (size_t i = 0; i < script->announced.count; i++)
        if (strcmp(script->announced.items[i], lua_tostring(lua, 2)) == 0)
            return false;
    if (script->library == LUA_NOREF)
        return false;
    lua_rawgeti(lua, LUA_REGISTRYINDEX, script->library);
    lua_call(lua, 0, 1);
    lua_pushvalue(lua, 2);
    if (lua_rawget(lua, -2) == LUA_TNIL)
        return false;
    if (!state_is_yielding(lua_tostring(lua, 2))) {
        lua_pushvalue(lua, -1);
        state_set_global(script_of(lua), lua_tostring(lua, 2));
    }
    return true;
}

/* In an expression an undefined name is an error. Chunks keep Lua's own rule, and get nil. */
static int missing_global(lua_State *lua) {
    Script *script = script_of(lua);
    lua_Debug frame;
    if (lua_type(lua, 2) != LUA_TSTRING)
        return 0;
    if (find_in_library(lua))
        return 1;
    if (!lua_getstack(lua, 1, &frame) || !lua_getinfo(lua, "S", &frame))
        return 0;
    int origin = origin_of(script, &frame);
    if (origin < 0 || !script->origins.items[origin].expression)
        return 0;
    return luaL_error(lua, "undefined name '%s'", lua_tostring(lua, 2));
}

static int print_line(lua_State *lua) {
    Script *script = script_of(lua);
    const char *line = luaL_checkstring(lua, 1);
    if (script->mode == MODE_EXPLORING)
        return luaL_error(lua, "print cannot be recorded");
    if (script->mode == MODE_FLOATS && !script->exact && script->printed++ < MOST_PRINTED)
        buffer_printf(&script->diag->printed, "%s: print: %.1000s\n", script->diag->subject, line);
    return 0;
}

static int is_enclosing(lua_State *lua) {
    return give_truth(lua, script_of(lua)->mode != MODE_FLOATS);
}

/* Completes the function on top of the stack. Rewritten code must first be given the hooks. */
static int link_up(Script *script, int environment, bool rewritten) {
    if (environment) {
        lua_pushvalue(script->lua, environment);
        lua_setupvalue(script->lua, -2, 1);
    }
    if (!rewritten)
        return LUA_OK;
    lua_rawgeti(script->lua, LUA_REGISTRYINDEX, script->hooks);
    return lua_pcall(script->lua, 1, 1, 0);
}

/* Puts the rewritten code in place of the function on top of the stack, if they differ. False if
 * Lua's limits on locals and nesting refuse it. */
static bool rewrite_loaded(Script *script, const char *code, const char *name, RewriteDepth depth,
                           bool *differs) {
    Pool scratch = {.unwind = script->diag->pool->unwind};
    Rewritten form = rewrite_code(&scratch, code, depth);
    script->loaded = form.traits;
    *differs = form.code && !luaL_loadbufferx(script->lua, form.code, strlen(form.code), name, "t");
    if (form.code)
        lua_remove(script->lua, *differs ? -2 : -1);
    pool_free(&scratch);
    return *differs || !form.code;
}

int state_compile(Script *script, const char *code, size_t length, const char *name,
                  int environment) {
    int status = luaL_loadbufferx(script->lua, code, length, name, "t");
    if (status != LUA_OK)
        return status;
    /* Code that names the hooks must not get them. */
    bool readable = script->hooks != LUA_NOREF && strlen(code) == length && !strstr(code, HOOK),
         differs = false;
    RewriteDepth depth = script->exact ? REWRITE_ARITHMETIC : REWRITE_INTEGERS;
    bool whole = readable && rewrite_loaded(script, code, name, depth, &differs);
    script->opaque |= !whole && (!readable || script->exact ||
                                 !rewrite_loaded(script, code, name, REWRITE_BRANCHES, &differs));
    if ((!whole || script->exact) && !lua_gethook(script->lua)) /* it does not count its tokens */
        lua_sethook(script->lua, check_time, LUA_MASKCOUNT, HOOK_PERIOD);
    return link_up(script, environment, differs);
}

/* load_text(code, environment) gives the function, or nil and a message. */
static int load_text(lua_State *lua) {
    Script *script = script_of(lua);
    size_t length = 0;
    const char *code = luaL_checklstring(lua, 1, &length);
    Traits outer = script->loaded;
    int status = state_compile(script, code, length, "=load", 2);
    script->traits = traits_joined(script->traits, script->loaded);
    script->loaded = outer;
    if (status == LUA_OK)
        return 1;
    lua_pushnil(lua);
    lua_insert(lua, -2);
    return 2;
}

Script *state_open(Diag *diag, Pool *pool) {
    static const luaL_Reg libraries[] = {{LUA_GNAME, luaopen_base},
                                         {LUA_TABLIBNAME, luaopen_table},
                                         {LUA_STRLIBNAME, luaopen_string},
                                         {LUA_MATHLIBNAME, luaopen_math},
                                         {LUA_UTF8LIBNAME, luaopen_utf8}};
    Script *script = POOL_NEW(pool, Script, 1);
    *script = (Script){.diag = diag, .pool = pool, .epoch = 1, .tape = tape_open(pool)};
    script->replay = replay_open(script->tape);
    script->wide.tape = script->tape;
    script->shadowed = script->hooks = script->library = LUA_NOREF;
    lua_State *lua = script->lua = lua_newstate(allocate, script);
    if (!lua)
        pool_fail(diag->pool);
    *(Script **)lua_getextraspace(lua) = script;
    pool_defer(pool, close_state, lua);
    lua_atpanic(lua, panic);
    lua_gc(lua, LUA_GCSTEP, -UNCOLLECTED_KILOBYTES); /* a step back puts off the first collection */
    lua_pushcfunction(lua, state_locate_error);      /* stays at index 1 */
    for (size_t i = 0; i < COUNT_OF(libraries); i++) {
        luaL_requiref(lua, libraries[i].name, libraries[i].func, 1);
        lua_pop(lua, 1);
    }
    lua_pushcfunction(lua, print_line);
    lua_pushcfunction(lua, is_enclosing);
    lua_pushcfunction(lua, missing_global);
    lua_pushcfunction(lua, load_text);
    lua_pushcfunction(lua, tick);
    if (state_run_embedded(script, "lua/sandbox.lua", 5) != LUA_OK)
        pool_fail(diag->pool);
    return script;
}

int state_load_embedded(Script *script, const char *path, int environment) {
    const char *variant =
        text_format(script->diag->pool, "%s:%s", script->exact ? "wide" : "branches", path);
    const Source *rewritten = script->hooks == LUA_NOREF ? NULL : embedded_find(variant);
    const Source *source = rewritten ? rewritten : embedded_find(path);
    script->error_origin = -1;
    int status = luaL_loadbufferx(script->lua, source->text, source->length, source->name, "b");
    return status == LUA_OK ? link_up(script, environment, rewritten) : status;
}

int state_run_embedded(Script *script, const char *path, int arguments) {
    int status = state_load_embedded(script, path, 0);
    if (status != LUA_OK)
        return status;
    lua_insert(script->lua, -1 - arguments);
    return state_call(script, arguments, 1, true);
}

int state_load(Script *script, const char *code, size_t length, Origin origin) {
    Pool *pool = script->pool;
    const char *name = text_format(pool, "=#%zu", script->origins.count);
    script->error_origin = (int)script->origins.count;
    script->error_line = 1;
    ARRAY_PUSH(pool, script->origins, origin);
    return state_compile(script, code, length, name, 0);
}

int state_call(Script *script, int arguments, int results, bool located) {
    script->error_origin = -1;
    return lua_pcall(script->lua, arguments, results, located ? 1 : 0);
}

int state_push_result(Script *script, const char *code, Origin origin) {
    lua_State *lua = script->lua;
    if (lua_rawgetp(lua, LUA_REGISTRYINDEX, code) == LUA_TFUNCTION)
        return LUA_OK;
    lua_pop(lua, 1);
    int status = state_load(script, code, strlen(code), origin);
    status = status == LUA_OK ? state_call(script, 0, 1, true) : status;
    if (status == LUA_OK && lua_isfunction(lua, -1)) {
        lua_pushvalue(lua, -1);
        lua_rawsetp(lua, LUA_REGISTRYINDEX, code);
    }
    return status;
}

int state_repeat(Script *script, const Chunk *chunk) {
    lua_State *lua = script->lua;
    int status = state_push_result(script, chunk->code, chunk->origin);
    if (status != LUA_OK)
        return status;
    double number = script->exact ? lua_tonumber(lua, -1) : chunk->number;
    if (lua_type(lua, -1) == LUA_TNUMBER && (!script->exact || fabs(number) < 0x1p53)) {
        lua_pop(lua, 1);
        lua_pushnumber(lua, number);
    }
    if (chunk->global)
        state_set_global(script, chunk->global);
    else
        lua_pop(lua, 1);
    return LUA_OK;
}

bool state_is_dual(const Script *script, int index) {
    if (!script->dual_metatable || !lua_getmetatable(script->lua, index))
        return false;
    bool dual = lua_topointer(script->lua, -1) == script->dual_metatable;
    lua_pop(script->lua, 1);
    return dual;
}

bool state_is_division_by_zero(const Script *script) {
    return lua_type(script->lua, -1) == LUA_TSTRING &&
           strstr(lua_tostring(script->lua, -1), "attempt to perform 'n");
}

int state_global_type(Script *script, const char *name) {
    lua_pushglobaltable(script->lua);
    lua_pushstring(script->lua, name);
    int type = lua_rawget(script->lua, -2);
    lua_pop(script->lua, 2);
    return type;
}

void state_set_global(Script *script, const char *name) {
    lua_pushglobaltable(script->lua);
    lua_pushstring(script->lua, name);
    lua_rotate(script->lua, -3, -1);
    lua_rawset(script->lua, -3);
    lua_pop(script->lua, 1);
}
