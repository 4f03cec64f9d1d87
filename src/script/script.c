/* Definitions and constants. */
#include <stdlib.h>
#include <string.h>

#include "base/deadline.h"
#include "base/folding.h"
#include "base/text.h"
#include "script/expression.h"
#include "script/library.h"
#include "script/recording.h"
#include "script/report.h"
#include "script/spelling.h"
#include "script/tokens.h"
#include "script/twin.h"

Script *script_open(Diag *diag) {
    Script *script = state_open(diag, diag->pool);
    int status = library_open(script);
    if (status != LUA_OK)
        report_error(script, status, (Place){0}, "");
    return script;
}

bool script_failed(const Script *script) {
    return script->failed;
}

static const char *chunk_code(Pool *pool, const char *text) {
    const char *code = spelling_to_ascii(pool, text);
    return code + (text_starts(code, "#!") ? strcspn(code, "\n") : 0);
}

void script_announce(Script *script, const char *chunk) {
    Pool *pool = script->diag->pool;
    const char *code = chunk_code(pool, chunk);
    int status = luaL_loadbufferx(script->lua, code, strlen(code), "=", "t");
    lua_pop(script->lua, 1);
    Strings names = status ? (Strings){0} : rewrite_code(pool, code, REWRITE_BRANCHES).globals;
    for (size_t i = 0; i < names.count; i++)
        ARRAY_PUSH(pool, script->announced, names.items[i]);
}

/* The place has no line if YAML's folding of lines has done no harm. */
static Place comment_swallowing_code(Snippet chunk) {
    Place place = {0};
    for (const char *at = chunk.text; !place.line && (at = token_next_comment(at));
         at += strcspn(at, "\n"))
        place = folding_swallowing(chunk, at, "--");
    return place;
}

/* Keeps what has run since `start`, for the twin and for forks. */
static void record(Script *script, Chunk chunk, Traits traits, double start) {
    ARRAY_PUSH(script->diag->pool, script->history, chunk);
    script->history_seconds += deadline_now(script->pool) - start;
    script->traits = traits_joined(script->traits, traits);
    script->epoch++;
}

bool script_run(Script *script, Snippet chunk) {
    Place swallowed = comment_swallowing_code(chunk);
    if (swallowed.line) {
        report_message(script, swallowed,
                       "YAML joins the next line to this comment, so Lua would not run it");
        return diag_hint(script->diag, "start the chunk with lua: | to keep its lines apart");
    }
    bindings_apply(script, NULL);
    double start = deadline_now(script->pool);
    const char *code = chunk_code(script->diag->pool, chunk.text);
    int status = state_load(script, code, strlen(code), (Origin){chunk, false});
    Traits traits = script->loaded;
    script->has_chunks = true;
    expression_begin(script);
    if (status == LUA_OK)
        status = state_call(script, 0, 0, true);
    record(script, (Chunk){code, NULL, {chunk, false}, 0}, traits, start);
    if (status == LUA_OK && (script->replay->met & MET_DIVERGENCE))
        diag_warning(script->diag, chunk.place, "an integral in this code does not converge");
    return status == LUA_OK || report_error(script, status, chunk.place, "");
}

/* The value of a constant that floats have just given as `value`. */
static double mended(Script *script, const char *code, const Bindings *bindings, double value) {
    Traits traits = traits_joined(script->traits, script->loaded);
    unsigned met = script->replay->met;
    bool failed =
        (met & (STRAINS | MET_WRAP | MET_LOSS)) || (!isfinite(value) && !(met & MET_DOMAIN));
    if (!failed && (traits.stateful || traits.erratic || (met & MET_INTEGRAL)))
        return value;
    Wide wide = twin_evaluate(script, code, bindings, NULL, 0, failed ? TWIN_PATIENT : TWIN_BRIEF);
    return isfinite(wide.value) ? constant_mended(value, wide) : value;
}

bool script_define(Script *script, Snippet name, Snippet body) {
    Pool *pool = script->diag->pool;
    const char *head = spelling_to_ascii(pool, name.text), *open = strchr(head, '(');
    const char *global = text_trim(pool, head, strcspn(head, "("));
    bool listed =
        !open || (text_ends(open, ")") && strcspn(open + 1, "()[]{}-=.\"'") == strlen(open) - 2);
    if (!text_is_identifier(global) || !listed)
        return report_message(script, name.place, "a definition is named like k, or like f(x, y)");
    bindings_apply(script, NULL);
    double start = deadline_now(pool);
    const char *code =
        expression_push(script, body, open ? text_format(pool, "function%s return ", open) : "",
                        open ? " end" : "");
    if (!code)
        return false;
    if (script->replay->met & MET_DIVERGENCE)
        return report_message(script, body.place, "the integral does not converge");
    if (lua_type(script->lua, -1) == LUA_TNUMBER) { /* as a float: integers would wrap round */
        lua_pushnumber(script->lua, mended(script, code, NULL, lua_tonumber(script->lua, -1)));
        lua_remove(script->lua, -2);
    }
    Chunk chunk = {code, global, {body, true}, lua_tonumber(script->lua, -1)};
    state_set_global(script, global);
    record(script, chunk, script->loaded, start);
    return true;
}

bool script_lacks_name(Script *script, Snippet name, Snippet body) {
    if (strchr(name.text, '(') || spelling_find_silent(body.text).fix)
        return false;
    const char *code = expression_code(script, body, "", "");
    bool lacks = expression_run(script, body, code) == LUA_ERRRUN &&
                 lua_type(script->lua, -1) == LUA_TSTRING &&
                 strstr(lua_tostring(script->lua, -1), "undefined name");
    lua_pop(script->lua, 1);
    return lacks;
}

NameUse script_name_use(Script *script, const char *name, const Bindings *bindings) {
    Snippet text = {name, {0}};
    bindings_apply(script, bindings);
    int status = expression_run(script, text, expression_code(script, text, "", "")),
        type = status == LUA_OK ? lua_type(script->lua, -1) : LUA_TNIL;
    lua_pop(script->lua, 1);
    if (type == LUA_TNIL)
        return NAME_FREE;
    if (state_global_type(script, name) == LUA_TNIL && state_is_yielding(name))
        return NAME_YIELDING;
    return type == LUA_TFUNCTION ? NAME_FUNCTION : NAME_VALUE;
}

void script_unbind(Script *script) {
    bindings_apply(script, NULL);
    script->epoch++;
}

bool script_number(Script *script, Snippet expression, const Bindings *bindings, double *value) {
    const char *text = expression.text;
    char *end = NULL;
    *value = strtod(text, &end);
    if (end == text || *end || text[strspn(text, "+-.0123456789eE ")]) {
        bindings_apply(script, bindings);
        const char *code = expression_push(script, expression, "", "");
        if (!code)
            return false;
        int type = lua_type(script->lua, -1);
        *value = lua_tonumber(script->lua, -1);
        if (type != LUA_TNUMBER)
            report_unwanted(script, expression.place, WANT_NUMBER, "");
        lua_pop(script->lua, 1);
        if (type != LUA_TNUMBER)
            return false;
        *value = mended(script, code, bindings, *value);
        if (!isfinite(*value) && (script->replay->met & MET_DIVERGENCE))
            return report_message(script, expression.place, "the integral does not converge");
    }
    return isfinite(*value) || report_message(script, expression.place,
                                              isnan(*value) ? "this value is undefined (NaN)"
                                                            : "this value is infinite");
}
