#include "script/multivariate.h"

#include "base/text.h"
#include "script/expression.h"
#include "script/intervals.h"
#include "script/record.h"

struct Multivariate {
    Script *script;
    int reference;
    Place place;
    Strings variables;
    const Bindings *bindings;
    bool underflows;
};

NameUse script_name_use(Script *script, const char *name, const Bindings *bindings) {
    Snippet text = {name, {0}};
    bindings_apply(script, bindings);
    int status = expression_run(script, text, expression_code(script, text, "", "")),
        type = status == LUA_OK ? lua_type(script->lua, -1) : LUA_TNIL;
    lua_pop(script->lua, 1);
    return type == LUA_TNIL ? NAME_FREE : type == LUA_TFUNCTION ? NAME_FUNCTION : NAME_VALUE;
}

Multivariate *script_multivariate(Script *script, Snippet expression, Strings variables,
                                  const Bindings *bindings) {
    Pool *pool = script->diag->pool;
    Buffer head = {.pool = pool};
    buffer_printf(&head, "function(");
    for (size_t i = 0; i < variables.count; i++)
        buffer_printf(&head, "%s%s", i ? ", " : "", variables.items[i]);
    buffer_printf(&head, ") return (");
    if (!lua_checkstack(script->lua, MOST_VARIABLES + LUA_MINSTACK))
        pool_fail(pool);
    bindings_apply(script, bindings);
    if (!expression_push(script, expression, buffer_text(&head), ") end"))
        return NULL;
    script->traits.stateful |= script->loaded.stateful;
    Multivariate *formula = POOL_NEW(pool, Multivariate, 1);
    *formula = (Multivariate){script,           luaL_ref(script->lua, LUA_REGISTRYINDEX),
                              expression.place, variables,
                              bindings,         false};
    return formula;
}

void multivariate_let_underflow(Multivariate *formula) {
    formula->underflows = true;
}

static const char *at_arguments(const Multivariate *formula, const double *arguments) {
    const Bindings *bindings = formula->bindings;
    Buffer text = {.pool = formula->script->diag->pool};
    for (size_t i = 0; i < formula->variables.count; i++)
        buffer_printf(&text, ", %s%s = %g", i ? "" : "at ", formula->variables.items[i],
                      arguments[i]);
    for (size_t i = 0; bindings && i < bindings->count; i++)
        buffer_printf(&text, ", %s = %g", bindings->items[i].name, bindings->items[i].value);
    return buffer_text(&text);
}

static void begin(const Multivariate *formula) {
    Script *script = formula->script;
    bindings_apply(script, formula->bindings);
    expression_begin(script);
    script->in_formula = true;
    lua_rawgeti(script->lua, LUA_REGISTRYINDEX, formula->reference);
}

void script_unbind(Script *script) {
    bindings_apply(script, NULL);
}

double multivariate_at(Multivariate *formula, const double *arguments) {
    return multivariate_reply(formula, arguments, NULL, WANT_NUMBER).number;
}

/* False, with nothing pushed, after an error. A division by an integer zero gives NaN. */
static bool push_result(Multivariate *formula, const double *arguments, const Word *words) {
    Script *script = formula->script;
    lua_State *lua = script->lua;
    begin(formula);
    for (size_t i = 0; i < formula->variables.count; i++)
        if (words && words[i].text)
            lua_pushlstring(lua, words[i].text, words[i].length);
        else
            lua_pushnumber(lua, arguments[i]);
    int status = state_call(script, (int)formula->variables.count, 1, true);
    script->in_formula = false;
    if (status == LUA_OK)
        return true;
    if (!state_is_division_by_zero(script))
        return state_report(script, status, formula->place, at_arguments(formula, arguments));
    lua_pop(lua, 1);
    lua_pushnumber(lua, NAN);
    return true;
}

static void refuse_result(const Multivariate *formula, const double *arguments, Wanted wanted) {
    Script *script = formula->script;
    int type = lua_type(script->lua, -1);
    const char *needed = wanted == WANT_CONDITION ? "a condition such as y < x"
                         : wanted == WANT_NUMBER  ? "a number"
                                                  : "a number or a text";
    expression_fail(script, formula->place,
                    text_format(script->diag->pool, "%s is needed here, but this gives a %s%s",
                                needed, lua_typename(script->lua, type),
                                wanted == WANT_CONDITION ? "" : at_arguments(formula, arguments)));
    if (type == LUA_TBOOLEAN)
        diag_hint(script->diag, "a condition is no number; write x > 0 and 1 or 0");
    else if (type == LUA_TFUNCTION)
        diag_hint(script->diag, "give it its arguments, as in f(x, y)");
}

Reply multivariate_reply(Multivariate *formula, const double *arguments, const Word *words,
                         Wanted wanted) {
    lua_State *lua = formula->script->lua;
    Reply reply = {.kind = REPLY_NIL, .number = NAN};
    if (formula->script->failed || !push_result(formula, arguments, words))
        return reply;
    int type = lua_type(lua, -1);
    if (!lua_toboolean(lua, -1)) {
        reply.kind = type == LUA_TNIL ? REPLY_NIL : REPLY_FALSE;
    } else if (type == LUA_TNUMBER && (wanted != WANT_CONDITION || isnan(lua_tonumber(lua, -1)))) {
        reply = (Reply){.kind = REPLY_NUMBER, .number = lua_tonumber(lua, -1)};
    } else if (type == LUA_TBOOLEAN && wanted != WANT_NUMBER) {
        reply.kind = REPLY_TRUE;
    } else if (type == LUA_TSTRING && wanted == WANT_ANYTHING) {
        reply.kind = REPLY_TEXT;
        reply.text.text = lua_tolstring(lua, -1, &reply.text.length);
    } else {
        refuse_result(formula, arguments, wanted);
    }
    lua_pop(lua, 1);
    return reply;
}

size_t multivariate_work(const Multivariate *formula) {
    return formula->script->work;
}

bool multivariate_holds(Multivariate *formula, const double *arguments) {
    return multivariate_reply(formula, arguments, NULL, WANT_CONDITION).kind == REPLY_TRUE;
}

int multivariate_record(Multivariate *formula, Tape *tape, bool condition) {
    begin(formula);
    int node = record_function(formula->script, tape, condition);
    formula->script->in_formula = false;
    return node;
}

Enclosure multivariate_enclose(Multivariate *formula, const Jet *arguments, Jet *result,
                               size_t *work) {
    Script *script = formula->script;
    if (script->failed)
        return UNSUPPORTED;
    size_t before = script->work;
    begin(formula);
    script->saturating = !formula->underflows;
    script->trespass = SIZE_MAX;
    Enclosure outcome =
        intervals_run_several(script, arguments, (int)formula->variables.count, result);
    script->in_formula = false;
    *work += script->work - before;
    return outcome;
}
