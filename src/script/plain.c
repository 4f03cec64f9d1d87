#include "script/plain.h"

#include <string.h>

#include "base/text.h"
#include "script/expression.h"
#include "script/intervals.h"
#include "script/native.h"

enum {
    MOST_TERMS = 96,
    MOST_DEPTH = 32,
    LONGEST_NUMERAL = 64,
    /* Any other Lua code may change a global, so after it the text is compiled anew. Beyond the
     * first few times, it takes so many runs to earn that. */
    FREE_COMPILATIONS = 8,
    RUNS_A_COMPILATION = 200,
    SIGN_PRIORITY = 3,
};

/* What parsing gives, if not the index of a term. A constant is on top of Lua's stack. */
enum { REFUSED = -2, CONSTANT = -1, VARIABLE = 0 };

typedef struct {
    char sign;
    int arithmetic, left, right; /* Lua's operation, and its priority toward either side */
    const char *metamethod;
} Operator;

static const Operator OPERATORS[] = {{'+', LUA_OPADD, 1, 1, "__add"},
                                     {'-', LUA_OPSUB, 1, 1, "__sub"},
                                     {'*', LUA_OPMUL, 2, 2, "__mul"},
                                     {'/', LUA_OPDIV, 2, 2, "__div"},
                                     {'^', LUA_OPPOW, 5, 4, "__pow"}};

typedef struct {
    char kind; /* an operator's sign; or '#' a number, '~' a negation, '(' a call */
    int a, b;  /* earlier terms */
    double number;
    const Unary *unary;
    const Binary *binary;
} Term;

struct Plain {
    Script *script;
    const char *text, *variable, *alias;
    const char *at;    /* where parsing has come to */
    ARRAY(Term) terms; /* the variable is the first, and the result the last; none if refused */
    size_t operations; /* the terms that are no numbers */
    size_t entries;    /* the script's, when it was compiled */
    size_t compilations, runs;
};

Plain *plain_open(Script *script, const char *text, const char *variable, const char *alias) {
    Plain *plain = POOL_NEW(script->diag->pool, Plain, 1);
    *plain = (Plain){.script = script, .text = text, .variable = variable, .alias = alias};
    return plain;
}

static int add_term(Plain *plain, Term term) {
    if (plain->terms.count == MOST_TERMS)
        return REFUSED;
    ARRAY_PUSH(plain->script->diag->pool, plain->terms, term);
    plain->operations += term.kind != '#';
    return (int)plain->terms.count - 1;
}

/* Makes a term of a constant, which it pops. */
static int as_term(Plain *plain, int parsed) {
    if (parsed != CONSTANT)
        return parsed;
    double number = lua_tonumber(plain->script->lua, -1);
    lua_pop(plain->script->lua, 1);
    return isfinite(number) ? add_term(plain, (Term){.kind = '#', .number = number}) : REFUSED;
}

static char peek(Plain *plain) {
    plain->at += strspn(plain->at, " \t\n");
    return *plain->at;
}

static int parse(Plain *plain, int priority, int depth);

static int parse_bracket(Plain *plain, int depth) {
    plain->at++;
    int inner = parse(plain, 0, depth + 1);
    if (peek(plain) != ')')
        return REFUSED;
    plain->at++;
    return inner;
}

static int parse_numeral(Plain *plain) {
    char numeral[LONGEST_NUMERAL] = "";
    const char *at = plain->at;
    size_t length = strspn(at, "0123456789.");
    if (char_in(at[length], "eE") && at[length + 1])
        length += 2 + strspn(at + length + 2, "0123456789");
    if (length >= sizeof numeral)
        return REFUSED;
    memcpy(numeral, at, length);
    plain->at += length;
    return lua_stringtonumber(plain->script->lua, numeral) ? CONSTANT : REFUSED;
}

static int parse_name(Plain *plain, int depth) {
    lua_State *lua = plain->script->lua;
    size_t length = 0;
    while (char_is_word(plain->at[length]))
        length++;
    lua_pushglobaltable(lua);
    const char *name = lua_pushlstring(lua, plain->at, length);
    plain->at += length;
    bool variable = strcmp(name, plain->variable) == 0 || strcmp(name, plain->alias) == 0;
    if (!text_is_identifier(name) || strcmp(name, "_ENV") == 0)
        return REFUSED;
    int type = lua_rawget(lua, -2);
    lua_remove(lua, -2);
    if (!variable && type == LUA_TNUMBER)
        return CONSTANT;
    const Unary *unary = native_unary_at(lua, -1);
    lua_pop(lua, 1);
    if (variable)
        return VARIABLE;
    int argument = unary && peek(plain) == '(' ? parse_bracket(plain, depth) : REFUSED;
    if (argument == CONSTANT) {
        lua_pushnumber(lua, unary->number(lua_tonumber(lua, -1)));
        lua_remove(lua, -2);
    }
    return argument < 0 ? argument
                        : add_term(plain, (Term){.kind = '(', .a = argument, .unary = unary});
}

static int parse_operand(Plain *plain, int depth) {
    char first = peek(plain);
    if (first == '(')
        return parse_bracket(plain, depth);
    if (first != '-')
        return char_in(first, "0123456789.") ? parse_numeral(plain) : parse_name(plain, depth);
    plain->at++;
    int operand = parse(plain, SIGN_PRIORITY, depth + 1);
    if (operand == CONSTANT)
        lua_arith(plain->script->lua, LUA_OPUNM);
    return operand < 0 ? operand : add_term(plain, (Term){.kind = '~', .a = operand});
}

static int combine(Plain *plain, const Operator *row, int a, int b) {
    if (b == REFUSED)
        return REFUSED;
    if (a == CONSTANT && b == CONSTANT) { /* integers are Lua's own matter */
        lua_arith(plain->script->lua, row->arithmetic);
        return CONSTANT;
    }
    /* Lua may add 0 in place of this, which differs at -0. */
    if (row->sign == '-' && b == CONSTANT && lua_tonumber(plain->script->lua, -1) == 0)
        return REFUSED;
    Term term = {.kind = row->sign, .binary = native_operator(row->metamethod)};
    term.a = as_term(plain, a);
    term.b = as_term(plain, b);
    return term.a == REFUSED || term.b == REFUSED ? REFUSED : add_term(plain, term);
}

/* An operand, and the operators after it that bind more tightly than `priority`. */
static int parse(Plain *plain, int priority, int depth) {
    if (depth > MOST_DEPTH || !lua_checkstack(plain->script->lua, 4))
        return REFUSED;
    int left = parse_operand(plain, depth);
    while (left != REFUSED) {
        const Operator *next = NULL;
        for (size_t i = 0; i < COUNT_OF(OPERATORS); i++)
            next = OPERATORS[i].sign == peek(plain) ? OPERATORS + i : next;
        if (!next || next->left <= priority)
            break;
        plain->at++;
        left = combine(plain, next, left, parse(plain, next->right, depth + 1));
    }
    return left;
}

static void compile(Plain *plain) {
    int top = lua_gettop(plain->script->lua);
    plain->at = plain->text;
    plain->terms.count = plain->operations = 0;
    plain->entries = plain->script->entries;
    plain->compilations++;
    add_term(plain, (Term){0});
    /* A constant that overflows must do so in every run. */
    if (strstr(plain->text, "--") || parse(plain, 0, 0) < 0 || peek(plain) || floats_strained())
        plain->terms.count = 0;
    floats_relax();
    lua_settop(plain->script->lua, top);
}

static bool is_ready(Plain *plain) {
    if (plain->compilations && !plain->terms.count)
        return false;
    if (plain->entries != plain->script->entries || !plain->compilations) {
        if (plain->compilations > FREE_COMPILATIONS + plain->runs++ / RUNS_A_COMPILATION)
            return false;
        compile(plain);
    }
    plain->runs++;
    return plain->terms.count;
}

static double term_at(const Term *term, const double *values) {
    double a = values[term->a], b = values[term->b];
    switch (term->kind) {
    case '+':
        return a + b;
    case '-':
        return a - b;
    case '*':
        return a * b;
    case '/':
        return a / b;
    case '^':
        return b == 2 ? a * a : pow(a, b); /* as Lua does */
    case '~':
        return -a;
    case '(':
        return term->unary->number(a);
    default:
        return term->number;
    }
}

bool plain_at(Plain *plain, double argument, double *value) {
    double values[MOST_TERMS];
    if (!is_ready(plain))
        return false;
    *value = values[VARIABLE] = argument;
    for (size_t i = 1; i < plain->terms.count; i++)
        *value = values[i] = term_at(plain->terms.items + i, values);
    return true;
}

/* False if the slot is one that Lua would go on with as a plain number. */
static bool enclose_term(Script *script, const Term *term, const Slot *slots, Slot *slot) {
    const Slot *a = slots + term->a;
    if (term->kind == '#') {
        *slot = (Slot){jet_constant(term->number), term->number};
        return true;
    }
    if (term->binary) {
        native_enclose_binary(script, term->binary, a, slots + term->b, slot);
    } else if (term->unary) {
        native_enclose_unary(script, term->unary, a, slot);
    } else {
        *slot = (Slot){jet_negate(a->jet), -a->start};
        intervals_review(script, slot, false);
    }
    return !jet_is_undefined(slot->jet) && !jet_is_constant(slot->jet);
}

bool plain_enclose(Plain *plain, Jet argument, Jet *result) {
    Script *script = plain->script;
    if (script->enclosing || script->opaque || jet_is_undefined(argument) ||
        jet_is_constant(argument) || !is_ready(plain))
        return false;
    Slot slots[MOST_TERMS];
    bool undecided = script->undecided, exacting = script->exacting, lifted = true;
    slots[VARIABLE] = (Slot){argument, argument.value.low};
    size_t done = 1;
    for (; done < plain->terms.count && lifted; done++)
        lifted = enclose_term(script, plain->terms.items + done, slots, slots + done);
    script->undecided = undecided;
    if (!lifted) {
        script->exacting = exacting;
        plain->entries++; /* the call that Lua now makes changes no global */
        return false;
    }
    script->work += plain->operations;
    *result = slots[done - 1].jet;
    return true;
}
