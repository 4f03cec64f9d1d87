#include "script/native.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "math/enclose.h"
#include "script/record.h"

static const struct {
    const char *name;
    int code;
} OPERATORS[] = {{"__add", LUA_OPADD},   {"__sub", LUA_OPSUB},   {"__mul", LUA_OPMUL},
                 {"__div", LUA_OPDIV},   {"__pow", LUA_OPPOW},   {"__mod", LUA_OPMOD},
                 {"__idiv", LUA_OPIDIV}, {"__unm", LUA_OPUNM},   {"__band", LUA_OPBAND},
                 {"__bor", LUA_OPBOR},   {"__bxor", LUA_OPBXOR}, {"__shl", LUA_OPSHL},
                 {"__shr", LUA_OPSHR},   {"__bnot", LUA_OPBNOT}};

/* Ends a function with a method of the argument that is a table; a dual number lets others go
 * first. An operator has its metamethod. For a function it is __apply, which dual and complex
 * numbers have, and which takes its name and its slope before the arguments. */
static int delegate(lua_State *lua, const char *name, const char *slope, int arity) {
    bool is_operator = text_starts(name, "__");
    int table = 0;
    for (int i = 1; i <= arity; i++)
        if (lua_istable(lua, i) && (!table || state_is_dual(script_of(lua), table)))
            table = i;
    lua_settop(lua, arity);
    if (luaL_getmetafield(lua, table, is_operator ? name : "__apply") == LUA_TNIL)
        return is_operator ? luaL_error(lua, "attempt to perform arithmetic on a table value")
                           : luaL_typeerror(lua, table, "number");
    if (!is_operator) {
        lua_pushstring(lua, name);
        lua_pushstring(lua, slope);
    }
    lua_rotate(lua, 1, is_operator ? 1 : 3);
    lua_call(lua, lua_gettop(lua) - 1, 1);
    return 1;
}

static bool wraps_round(Op op, lua_Integer a, lua_Integer b, lua_Integer *result) {
    return op == OP_ADD   ? __builtin_add_overflow(a, b, result)
           : op == OP_SUB ? __builtin_sub_overflow(a, b, result)
                          : __builtin_mul_overflow(a, b, result);
}

/* False unless the result is an integer too. One that would wrap round is not, unless the code
 * works on bits, and so presumably means it to. */
static bool push_integer(lua_State *lua, const Routine *f) {
    Script *script = script_of(lua);
    lua_Integer a = lua_tointeger(lua, 1), b = lua_tointeger(lua, f->arity), result = a;
    bool wraps = false;
    if (f->op >= OP_ADD && f->op <= OP_MUL) {
        wraps = wraps_round(f->op, a, b, &result);
    } else if (f->op == OP_ABS && a < 0) {
        wraps = __builtin_sub_overflow(0, a, &result);
    } else if (f->op == OP_MAX || f->op == OP_MIN) {
        result = (a < b) == (f->op == OP_MAX) ? b : a;
    } else if (f->divides && b != 0 && f->binary == fmod) {
        result = b == -1 ? 0 : a % b;
    } else if (f->divides && b != 0) {
        lua_settop(lua, 2);
        lua_arith(lua, f->binary == routine_modulo ? LUA_OPMOD : LUA_OPIDIV);
        return true;
    } else if (f->op != OP_STAIRS && f->op != OP_ABS) {
        return false;
    }
    script->replay->met |= wraps ? MET_WRAP : 0;
    if (wraps && (script->exact || !(script->traits.bitwise || script->loaded.bitwise)))
        return false;
    lua_pushinteger(lua, result);
    return true;
}

static bool is_small_integer(double number) {
    return number == floor(number) && fabs(number) < 0x1p53;
}

/* Whether floats have surely made no error. */
static bool is_exact(const Routine *f, const double *arguments, double value) {
    double a = arguments[0], b = arguments[f->arity - 1];
    if (isnan(a) || isnan(b) || f->op == OP_STAIRS || (f->op >= OP_ABS && f->op <= OP_MIN))
        return true;
    if (f->op > OP_DIV)
        return (f->divides || (f->binary == pow && b >= 0)) && is_small_integer(a) &&
               is_small_integer(b) && is_small_integer(value);
    if (isinf(a) || isinf(b) || a == 0 || b == 0)
        return true;
    if (f->op == OP_MUL || f->op == OP_DIV)
        return fabs(value) > 1e-200 && fabs(a) > 1e-200 &&
               (f->op == OP_MUL ? fma(a, b, -value) : fma(value, b, -a)) == 0;
    b = f->op == OP_SUB ? -b : b;
    return value - a == b && value - b == a;
}

static int call(lua_State *lua, const Routine *f) {
    Script *script = script_of(lua);
    bool lifted = false, whole = true, defined = true;
    for (int i = 1; i <= f->arity; i++) {
        int type = lua_type(lua, i);
        if (type == LUA_TTABLE)
            return delegate(lua, f->name, f->slope, f->arity);
        lifted |= type == LUA_TLIGHTUSERDATA;
        whole = whole && lua_isinteger(lua, i);
    }
    if (lifted)
        return record_call(lua, f);
    if (script->exact || script->mode == MODE_EXPLORING)
        record_spend(lua);
    if (whole && push_integer(lua, f))
        return 1;
    double numbers[MOST_OPERANDS] = {0};
    for (int i = 0; i < f->arity; i++) {
        numbers[i] = luaL_checknumber(lua, i + 1);
        defined &= isfinite(numbers[i]);
        lifted |= lua_isinteger(lua, i + 1) && fabs(numbers[i]) >= 0x1p53;
    }
    const char *refusal = f->refusal && !isnan(numbers[0]) ? f->refusal(numbers) : NULL;
    if (refusal)
        return luaL_error(lua, "%s", refusal);
    double value = routine_at(f, numbers);
    if (script->exact && (lifted || !is_exact(f, numbers, value)))
        return record_call(lua, f);
    script->replay->work += f->general ? HIGHER_WORK : 0;
    if (!isnormal(value))
        script->replay->met |=
            routine_strain(f, numbers, value) | (defined && isnan(value) ? MET_DOMAIN : 0);
    lua_Integer integer = 0;
    if ((f->op == OP_MAX || f->op == OP_MIN) && !isnan(value) &&
        lua_isinteger(lua, value == numbers[0] ? 1 : 2))
        lua_pushvalue(lua, value == numbers[0] ? 1 : 2);
    else if (f->op == OP_STAIRS && lua_numbertointeger(value, &integer))
        lua_pushinteger(lua, integer);
    else
        lua_pushnumber(lua, value);
    return 1;
}

static int call_function(lua_State *lua) {
    const Routine *f = lua_touserdata(lua, lua_upvalueindex(1));
    if (f->general && lua_gettop(lua) != f->arity)
        return luaL_error(lua, "%s takes %d argument%s", f->name + (*f->name == '_'), f->arity,
                          f->arity > 1 ? "s" : "");
    return call(lua, f);
}

/* The usual case of a hook outside a twin: a sum or a product that stays in range. */
static inline bool push_moderate(lua_State *lua, Op op) {
    if (script_of(lua)->exact || script_of(lua)->mode == MODE_EXPLORING)
        return false;
    lua_Integer whole = 0;
    if (lua_isinteger(lua, 1) && lua_isinteger(lua, 2)) {
        if (wraps_round(op, lua_tointeger(lua, 1), lua_tointeger(lua, 2), &whole))
            return false;
        lua_pushinteger(lua, whole);
        return true;
    }
    if (lua_type(lua, 1) != LUA_TNUMBER || lua_type(lua, 2) != LUA_TNUMBER)
        return false;
    double a = lua_tonumber(lua, 1), b = lua_tonumber(lua, 2);
    double value = op == OP_ADD ? a + b : op == OP_SUB ? a - b : a * b;
    if (!isnormal(value))
        return false;
    lua_pushnumber(lua, value);
    return true;
}

/* After its operands a hook may get what Lua would call them in a message. */
static int call_hook(lua_State *lua) {
    const Routine *f = lua_touserdata(lua, lua_upvalueindex(1));
    if (push_moderate(lua, f->op))
        return 1;
    int types[] = {lua_type(lua, 1), lua_type(lua, 2)};
    if ((types[0] == LUA_TNUMBER || types[0] == LUA_TLIGHTUSERDATA) &&
        (types[1] == LUA_TNUMBER || types[1] == LUA_TLIGHTUSERDATA))
        return call(lua, f);
    for (int i = 0; i < 2; i++)
        if (types[i] != LUA_TNUMBER && types[i] != LUA_TSTRING && lua_isstring(lua, 3 + i) &&
            !lua_getmetatable(lua, 1) && !lua_getmetatable(lua, 2))
            return luaL_error(lua, "attempt to perform arithmetic on a %s value%s",
                              lua_typename(lua, types[i]), lua_tostring(lua, 3 + i));
    lua_settop(lua, 2);
    lua_arith(lua, (int)lua_tointeger(lua, lua_upvalueindex(2)));
    return 1;
}

/* Code that works on bits means its integers to wrap round. */
static int on_bits(lua_State *lua) {
    Script *script = script_of(lua);
    lua_settop(lua, 2);
    for (int i = 1; i <= 2; i++) {
        int node = record_check(lua, i);
        const Ball *x = script->exact && !script->tape->nodes.items[node].varies
                            ? wide_value(&script->wide, node, NULL).ball
                            : NULL;
        if (!x || x->blur > -INFINITY || !mpfr_integer_p(x->middle))
            return luaL_error(lua, "number has no integer representation");
        MPFR_DECL_INIT(rest, 65);
        mpfr_set_ui_2exp(rest, 1, 64, MPFR_RNDN);
        mpfr_fmod(rest, x->middle, rest, MPFR_RNDN);
        bool negative = mpfr_signbit(rest);
        mpfr_abs(rest, rest, MPFR_RNDN);
        uintmax_t bits = mpfr_get_uj(rest, MPFR_RNDN);
        lua_pushinteger(lua, (lua_Integer)(negative ? 0 - bits : bits));
    }
    lua_arith(lua, (int)lua_tointeger(lua, lua_upvalueindex(2)));
    return 1;
}

static int compare(lua_State *lua, Op comparison, const char *metamethod) {
    return lua_istable(lua, 1) || lua_istable(lua, 2) ? delegate(lua, metamethod, NULL, 2)
                                                      : record_comparison(lua, comparison);
}

static int less(lua_State *lua) {
    return compare(lua, OP_IF_BELOW, "__lt");
}

static int less_or_equal(lua_State *lua) {
    return compare(lua, OP_IF_AT_MOST, "__le");
}

static int equal(lua_State *lua) {
    const Script *script = script_of(lua);
    bool numeric = true, tables = false, handles = false;
    for (int i = 1; i <= 2; i++) {
        int type = lua_type(lua, i);
        tables |= type == LUA_TTABLE;
        handles |= type == LUA_TLIGHTUSERDATA;
        /* A handle that code has kept from another run is no number. */
        numeric &= type == LUA_TTABLE           ? luaL_getmetafield(lua, i, "__apply") != LUA_TNIL
                   : type == LUA_TLIGHTUSERDATA ? (uintptr_t)lua_touserdata(lua, i) > script->serial
                                                : type == LUA_TNUMBER;
    }
    if (!numeric || !(tables || handles))
        return give_truth(lua, lua_compare(lua, 1, 2, LUA_OPEQ));
    return tables ? delegate(lua, "eq", NULL, 2) : record_comparison(lua, OP_IF_EQUAL);
}

static int key(lua_State *lua) {
    lua_settop(lua, 1);
    if (lua_islightuserdata(lua, 1))
        return record_key(lua);
    return state_is_dual(script_of(lua), 1) ? luaL_error(lua, "a dual number is no key") : 1;
}

/* Its node stays, so the registry can keep what was read before. */
static void push_digits(Script *script, const char *digits, double number) {
    lua_State *lua = script->lua;
    if (lua_getfield(lua, LUA_REGISTRYINDEX, digits) != LUA_TNIL)
        return;
    lua_pop(lua, 1);
    MPFR_DECL_INIT(nearest, DBL_MANT_DIG);
    bool exact = *digits != 'p' && mpfr_strtofr(nearest, digits, NULL, 10, MPFR_RNDN) == 0 &&
                 mpfr_cmp_d(nearest, number) == 0;
    TapeNode node = {OP_NUMBER,
                     {NO_NODE, NO_NODE, NO_NODE},
                     number,
                     .digits = exact ? NULL : pool_text(script->pool, digits, strlen(digits))};
    record_push(script, tape_add(script->tape, node));
    script->kept = exact ? script->kept : script->tape->nodes.count;
    lua_pushvalue(lua, -1);
    lua_setfield(lua, LUA_REGISTRYINDEX, digits);
}

void native_push_decimal(Script *script, double value) {
    char digits[32];
    (void)snprintf(digits, sizeof digits, "%.15g", value);
    if (strtod(digits, NULL) == value && !is_small_integer(value) && isfinite(value))
        push_digits(script, digits, value);
    else
        lua_pushnumber(script->lua, value);
}

static int numeral(lua_State *lua) {
    lua_settop(lua, 1);
    lua_pushvalue(lua, 1);
    if (lua_rawget(lua, LUA_REGISTRYINDEX) == LUA_TNIL)
        push_digits(script_of(lua), lua_tostring(lua, 1), strtod(lua_tostring(lua, 1), NULL));
    return 1;
}

static void set_function(lua_State *lua, const char *name, lua_CFunction function,
                         const Routine *routine, int code) {
    lua_pushlightuserdata(lua, (void *)(uintptr_t)routine); /* NOLINT(performance-no-int-to-ptr) */
    lua_pushinteger(lua, code);
    lua_pushcclosure(lua, function, 2);
    lua_setfield(lua, -2, name);
}

void native_push_functions(lua_State *lua, const Routine *(*row)(size_t)) {
    lua_createtable(lua, 0, 64);
    const Routine *routine = NULL;
    for (size_t i = 0; (routine = row(i)); i++)
        if (!text_starts(routine->name, "__"))
            set_function(lua, routine->name, call_function, routine, 0);
}

void native_open(Script *script) {
    static const luaL_Reg hooks[] = {
        {"eq", equal}, {"key", key}, {"numeral", numeral}, {"merged", record_merged}, {NULL, NULL}};
    static const luaL_Reg comparisons[] = {{"__lt", less}, {"__le", less_or_equal}, {NULL, NULL}};
    lua_State *lua = script->lua;
    luaL_setfuncs(lua, hooks, 0);
    for (size_t i = 0; OPERATORS[i].code != LUA_OPUNM; i++)
        set_function(lua, OPERATORS[i].name + 2, call_hook, routine_named(OPERATORS[i].name),
                     OPERATORS[i].code);
    lua_pushlightuserdata(lua, NULL);
    luaL_newlibtable(lua, OPERATORS);
    luaL_setfuncs(lua, comparisons, 0);
    for (size_t i = 0; i < COUNT_OF(OPERATORS); i++) {
        const Routine *routine = routine_named(OPERATORS[i].name);
        set_function(lua, OPERATORS[i].name, routine ? call_function : on_bits, routine,
                     OPERATORS[i].code);
    }
    lua_pushboolean(lua, false);
    lua_setfield(lua, -2, "__metatable");
    lua_setmetatable(lua, -2);
    lua_pop(lua, 1);
    if (!script->exact)
        return;
    lua_getglobal(lua, "math");
    push_digits(script, "pi", PI);
    lua_setfield(lua, -2, "pi");
    lua_pop(lua, 1);
}
