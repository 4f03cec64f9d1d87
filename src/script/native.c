/* Numbers and intervals behind one set of names. An interval is a light userdata: it costs no
 * allocation, and all of them share one metatable. A result that is constant or undefined
 * throughout goes back to Lua as a plain number, so it compares and indexes like one. */
#include "math/special.h"
#include "script/state.h"

enum { MOST_JETS = 200000, MOST_ORDER = 1000 };

void native_push_jet(Script *script, Jet jet) {
    if (jet_is_undefined(jet) || jet_is_constant(jet)) {
        lua_pushnumber(script->lua, jet_is_undefined(jet) ? NAN : jet.value.low);
        return;
    }
    ARRAY_PUSH(script->diag->pool, script->jets, jet);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): a handle that is never dereferenced */
    lua_pushlightuserdata(script->lua, (void *)(script->serial + script->jets.count));
}

bool native_to_jet(Script *script, int index, Jet *jet) {
    uintptr_t slot = (uintptr_t)lua_touserdata(script->lua, index) - script->serial - 1;
    if (slot >= script->jets.count)
        return false;
    *jet = script->jets.items[slot];
    return true;
}

static Jet check_jet(lua_State *lua, int index) {
    Jet jet;
    if (script_of(lua)->jets.count > MOST_JETS)
        luaL_error(lua, "too long for intervals");
    return native_to_jet(script_of(lua), index, &jet) ? jet
                                                      : jet_constant(luaL_checknumber(lua, index));
}

static int give(lua_State *lua, Jet jet) {
    native_push_jet(script_of(lua), jet);
    return 1;
}

static int give_number(lua_State *lua, double number) {
    lua_pushnumber(lua, number);
    return 1;
}

static int give_up(lua_State *lua) {
    script_of(lua)->undecided = true;
    lua_pushboolean(lua, false);
    return lua_error(lua);
}

/* Gives the result of floor, max and the like, which is constant on part of the interval. Lua asks
 * no metamethod for `==` or a table's key, so where the code has those, the interval is split. */
static int give_piecewise(lua_State *lua, Jet jet) {
    Script *script = script_of(lua);
    if (isinf(interval_most(jet.bend)) && script->exacting)
        return give_up(lua);
    /* If a loop's limit or the like fails on this, a narrower interval may do. */
    script->undecided = script->undecided || (jet.flags & JET_BROKEN);
    return give(lua, jet);
}

static Jet jet_floor(Jet a) {
    return jet_stairs(a, floor);
}

static Jet jet_ceil(Jet a) {
    return jet_stairs(a, ceil);
}

static Jet jet_round(Jet a) {
    return jet_stairs(a, round);
}

static Jet jet_trunc(Jet a) {
    return jet_stairs(a, trunc);
}

static Jet jet_modulo(Jet a, Jet b) {
    return jet_remainder(a, b, floor);
}

static Jet jet_fmod(Jet a, Jet b) {
    return jet_remainder(a, b, trunc);
}

static Jet jet_floor_divide(Jet a, Jet b) {
    Jet quotient = jet_div(a, b);
    return jet_is_undefined(quotient) ? quotient : jet_floor(quotient);
}

static double larger(double a, double b) {
    return isnan(a) || a > b ? a : b;
}

static double smaller(double a, double b) {
    return isnan(a) || a < b ? a : b;
}

typedef enum { SMOOTH, PIECEWISE } Nature;

typedef struct {
    const char *name;
    double (*number)(double);
    Jet (*jet)(Jet);
    Nature nature;
} Unary;

typedef struct {
    const char *name;
    double (*number)(double, double); /* NULL for an operator, which Lua does itself */
    Jet (*jet)(Jet, Jet);
    Nature nature;
} Binary;

static const Unary UNARY[] = {{"sqrt", sqrt, jet_sqrt, SMOOTH},
                              {"cbrt", cbrt, jet_cbrt, SMOOTH},
                              {"exp", exp, jet_exp, SMOOTH},
                              {"expm1", expm1, jet_expm1, SMOOTH},
                              {"ln", log, jet_log, SMOOTH},
                              {"log1p", log1p, jet_log1p, SMOOTH},
                              {"log2", log2, jet_log2, SMOOTH},
                              {"log10", log10, jet_log10, SMOOTH},
                              {"sin", sin, jet_sin, SMOOTH},
                              {"cos", cos, jet_cos, SMOOTH},
                              {"tan", tan, jet_tan, SMOOTH},
                              {"asin", asin, jet_asin, SMOOTH},
                              {"acos", acos, jet_acos, SMOOTH},
                              {"atan", atan, jet_atan, SMOOTH},
                              {"sinh", sinh, jet_sinh, SMOOTH},
                              {"cosh", cosh, jet_cosh, SMOOTH},
                              {"tanh", tanh, jet_tanh, SMOOTH},
                              {"asinh", asinh, jet_asinh, SMOOTH},
                              {"acosh", acosh, jet_acosh, SMOOTH},
                              {"atanh", atanh, jet_atanh, SMOOTH},
                              {"sinc", special_sinc, jet_sinc, SMOOTH},
                              {"gamma", tgamma, jet_gamma, SMOOTH},
                              {"lgamma", special_lgamma, jet_lgamma, SMOOTH},
                              {"erf", erf, jet_erf, SMOOTH},
                              {"erfc", erfc, jet_erfc, SMOOTH},
                              {"abs", fabs, jet_abs, PIECEWISE},
                              {"floor", floor, jet_floor, PIECEWISE},
                              {"ceil", ceil, jet_ceil, PIECEWISE},
                              {"round", round, jet_round, PIECEWISE},
                              {"trunc", trunc, jet_trunc, PIECEWISE}};

static const Binary BINARY[] = {
    {"hypot", hypot, jet_hypot, SMOOTH},  {"atan2", atan2, jet_atan2, SMOOTH},
    {"fmod", fmod, jet_fmod, SMOOTH},     {"max", larger, jet_max, PIECEWISE},
    {"min", smaller, jet_min, PIECEWISE}, {"__add", NULL, jet_add, SMOOTH},
    {"__sub", NULL, jet_sub, SMOOTH},     {"__mul", NULL, jet_mul, SMOOTH},
    {"__div", NULL, jet_div, SMOOTH},     {"__pow", NULL, jet_pow, SMOOTH},
    {"__mod", NULL, jet_modulo, SMOOTH},  {"__idiv", NULL, jet_floor_divide, PIECEWISE}};

static int call_unary(lua_State *lua) {
    const Unary *f = UNARY + lua_tointeger(lua, lua_upvalueindex(1));
    if (!lua_islightuserdata(lua, 1))
        return give_number(lua, f->number(luaL_checknumber(lua, 1)));
    Jet result = f->jet(check_jet(lua, 1));
    return f->nature == SMOOTH ? give(lua, result) : give_piecewise(lua, result);
}

static int call_binary(lua_State *lua) {
    const Binary *f = BINARY + lua_tointeger(lua, lua_upvalueindex(1));
    if (f->number && !lua_islightuserdata(lua, 1) && !lua_islightuserdata(lua, 2))
        return give_number(lua, f->number(luaL_checknumber(lua, 1), luaL_checknumber(lua, 2)));
    Jet a = check_jet(lua, 1), b = check_jet(lua, 2);
    if (jet_is_undefined(a) || jet_is_undefined(b))
        return give_number(lua, NAN);
    Jet result = f->jet == jet_mul && lua_rawequal(lua, 1, 2) ? jet_square(a) : f->jet(a, b);
    return f->nature == SMOOTH ? give(lua, result) : give_piecewise(lua, result);
}

static int call_bessel(lua_State *lua) {
    bool first_kind = lua_toboolean(lua, lua_upvalueindex(1));
    lua_Integer order = luaL_checkinteger(lua, 1);
    luaL_argcheck(lua, order >= -MOST_ORDER && order <= MOST_ORDER, 1, "the order is over 1000");
    if (!lua_islightuserdata(lua, 2))
        return give_number(lua, (first_kind ? jn : yn)((int)order, luaL_checknumber(lua, 2)));
    return give(lua, (first_kind ? jet_besselj : jet_bessely)((int)order, check_jet(lua, 2)));
}

static int negate(lua_State *lua) {
    return give(lua, jet_negate(check_jet(lua, 1)));
}

static int compare(lua_State *lua) {
    bool strict = lua_toboolean(lua, lua_upvalueindex(1));
    Jet a = check_jet(lua, 1), b = check_jet(lua, 2);
    bool never = jet_is_undefined(a) || jet_is_undefined(b) ||
                 (strict ? a.value.low >= b.value.high : a.value.low > b.value.high);
    bool always = !((a.flags | b.flags) & JET_PARTIAL) &&
                  (strict ? a.value.high < b.value.low : a.value.high <= b.value.low);
    if (!never && !always)
        return give_up(lua);
    lua_pushboolean(lua, !never);
    return 1;
}

static void set_closure(lua_State *lua, const char *name, lua_CFunction function, bool flag) {
    lua_pushboolean(lua, flag);
    lua_pushcclosure(lua, function, 1);
    lua_setfield(lua, -2, name);
}

static void set_entry(lua_State *lua, const char *name, lua_CFunction function, size_t index) {
    lua_pushinteger(lua, (lua_Integer)index);
    lua_pushcclosure(lua, function, 1);
    lua_setfield(lua, -2, name);
}

void native_open(Script *script) {
    lua_State *lua = script->lua;
    lua_pushlightuserdata(lua, NULL);
    lua_newtable(lua);
    for (size_t i = 0; i < COUNT_OF(BINARY); i++)
        if (!BINARY[i].number)
            set_entry(lua, BINARY[i].name, call_binary, i);
    set_closure(lua, "__unm", negate, false);
    set_closure(lua, "__lt", compare, true);
    set_closure(lua, "__le", compare, false);
    lua_pushboolean(lua, false);
    lua_setfield(lua, -2, "__metatable");
    lua_setmetatable(lua, -2);
    lua_pop(lua, 1);
    lua_newtable(lua);
    for (size_t i = 0; i < COUNT_OF(UNARY); i++)
        set_entry(lua, UNARY[i].name, call_unary, i);
    for (size_t i = 0; i < COUNT_OF(BINARY); i++)
        if (BINARY[i].number)
            set_entry(lua, BINARY[i].name, call_binary, i);
    set_closure(lua, "besselj", call_bessel, true);
    set_closure(lua, "bessely", call_bessel, false);
}
