#include "script/formula.h"

#include <string.h>

#include "base/text.h"
#include "script/expression.h"
#include "script/review.h"

/* `head` opens the function, and `tail` closes it. */
static Formula *open_function(Script *script, Snippet expression, const char *head,
                              const char *tail, Strings variables, const Bindings *bindings) {
    if (!lua_checkstack(script->lua, MOST_VARIABLES + LUA_MINSTACK))
        pool_fail(script->pool);
    bindings_apply(script, bindings);
    const char *code = expression_push(script, expression, head, tail);
    if (!code)
        return NULL;
    Formula *formula = POOL_NEW(script->pool, Formula, 1);
    *formula = (Formula){.routes = {script, code, expression, variables, bindings,
                                    .traits = script->loaded, .careful = true},
                         .latest = NAN,
                         .spoilt = NAN,
                         .audited = INTERVAL_NONE};
    lua_rawsetp(script->lua, LUA_REGISTRYINDEX, code);
    pool_branch(script->pool, &formula->routes.pool);
    ARRAY_PUSH(script->pool, script->formulas, &formula->routes);
    script->epoch += script->loaded.stateful && !script->traits.stateful;
    script->traits.stateful |= script->loaded.stateful;
    script->traits.bitwise |= script->loaded.bitwise;
    for (int i = 0; i < DOUBT_COUNT; i++)
        formula->doubts[i] = INTERVAL_NONE;
    return formula;
}

Formula *formula_open(Script *script, Snippet expression, Strings variables,
                      const Bindings *bindings) {
    Buffer head = {.pool = script->pool};
    buffer_printf(&head, "function(");
    for (size_t i = 0; i < variables.count; i++)
        buffer_printf(&head, "%s%s", i ? ", " : "", variables.items[i]);
    buffer_printf(&head, ") return (");
    return open_function(script, expression, buffer_text(&head), ") end", variables, bindings);
}

/* `part` is the function to apply to its value, or empty. */
static Formula *open_part(Script *script, Snippet expression, const char *variable,
                          const char *alias, const Bindings *bindings, const char *part) {
    Pool *pool = script->pool;
    bindings_apply(script, bindings);
    const char *word = text_trim(pool, expression.text, strlen(expression.text));
    bool aliased = state_global_type(script, alias) == LUA_TNIL;
    bool bare = text_is_identifier(word) && strcmp(word, variable) != 0 &&
                !(aliased && strcmp(word, alias) == 0) &&
                script_name_use(script, word, bindings) == NAME_FUNCTION;
    const char *also = aliased ? text_format(pool, "local %s = %s ", alias, variable) : "";
    Strings variables = {0};
    ARRAY_PUSH(pool, variables, variable);
    return open_function(
        script, expression, text_format(pool, "function(%s) %sreturn (%s(", variable, also, part),
        bare ? text_format(pool, "(%s))) end", variable) : ")) end", variables, bindings);
}

Formula *script_formula(Script *script, Snippet expression, const char *variable, const char *alias,
                        const Bindings *bindings) {
    return open_part(script, expression, variable, alias, bindings, "");
}

bool script_complex_formula(Script *script, Snippet expression, const char *variable,
                            const char *alias, const Bindings *bindings, Formula *parts[2]) {
    for (int i = 0; i < 2; i++)
        parts[i] =
            open_part(script, expression, variable, alias, bindings, i ? "math.im" : "math.re");
    return !script->failed;
}

Reply formula_reply(Formula *formula, const double *arguments, const Word *words, Wanted wanted) {
    return review_reply(formula, arguments, words, wanted);
}

double formula_value(Formula *formula, const double *arguments) {
    return review_reply(formula, arguments, NULL, WANT_NUMBER).number;
}

double formula_at(Formula *formula, double argument) {
    return formula_value(formula, &argument);
}

bool formula_holds(Formula *formula, const double *arguments) {
    return review_reply(formula, arguments, NULL, WANT_CONDITION).kind == REPLY_TRUE;
}

bool formula_gradient(Formula *formula, const double *arguments, size_t first, size_t count,
                      double *value, double *slopes) {
    return route_gradient(&formula->routes, arguments, first, count, value, slopes) &&
           !review_cancels(formula, arguments);
}

int formula_record(Formula *formula, Tape *tape, bool condition) {
    return route_to_tape(&formula->routes, tape, condition);
}

Replay *formula_replay(Formula *formula) {
    return formula->routes.script->failed ? NULL : route_recording(&formula->routes, WANT_NUMBER);
}

int formula_precision(const Formula *formula) {
    return (int)formula->precision + formula->wrapped_unseen;
}

void formula_serve_as_slope(Formula *formula) {
    formula->is_slope = true;
}

bool formula_strained(const Formula *formula) {
    return (formula->routes.met & (STRAINS | MET_LOSS)) != 0;
}

bool formula_integrates(const Formula *formula) {
    return formula->integrates;
}

size_t formula_work(const Formula *formula) {
    return (size_t)formula->routes.work;
}

bool formula_sharpen(Formula *formula) {
    bool changes = formula->precision == FLOATS;
    formula->precision = changes ? SHARPENED : formula->precision;
    return changes;
}

double formula_cost(const Formula *formula) {
    return 1 + formula->cost;
}
