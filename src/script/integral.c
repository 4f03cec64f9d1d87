#include "script/integral.h"

#include <float.h>

#include "quadrature/cells.h"
#include "script/expression.h"
#include "script/intervals.h"
#include "script/running.h"
#include "script/wide.h"
#include "solve/difference.h"

/* The work of calling a small function of Lua's, in operations on intervals. */
enum { CALL_WORK = 3, EDGE_STEPS = 40 };

/* The binary exponent of a value beyond which the sums of an integral may overflow. */
enum { MOST_EXPONENT = 960 };

/* The function at index 1 of the stack. */
typedef struct {
    Script *script;
    int handler; /* the index of the message handler; an error is kept just above it */
    bool failed;
    double lost;          /* the latest place where an overflow left no value, or NaN */
    double top, top_size; /* the place of the largest value */
    long scale, highest;  /* binary exponents: that wide values are divided by, and their largest */
} Callee;

static double value_of(Callee *callee) {
    lua_State *lua = callee->script->lua;
    if (lua_type(lua, -1) == LUA_TUSERDATA) {
        const Ball *ball = lua_touserdata(lua, -1);
        long exponent = 0;
        if (ball_is_drowned(ball))
            return NAN;
        double fraction = mpfr_get_d_2exp(&exponent, ball->middle, MPFR_RNDN);
        callee->highest = exponent > callee->highest ? exponent : callee->highest;
        return scalbln(fraction, exponent - callee->scale);
    }
    return lua_toboolean(lua, -1) ? scalbln(lua_tonumber(lua, -1), -callee->scale) : NAN;
}

static double callee_at(void *context, double t) {
    Callee *callee = context;
    lua_State *lua = callee->script->lua;
    if (callee->failed)
        return NAN;
    callee->script->work += CALL_WORK;
    lua_pushvalue(lua, 1);
    lua_pushnumber(lua, t);
    if (lua_pcall(lua, 1, 1, callee->script->enclosing ? 0 : callee->handler) != LUA_OK) {
        callee->failed = !state_is_division_by_zero(callee->script);
        lua_pop(lua, !callee->failed);
        return NAN;
    }
    int type = lua_type(lua, -1);
    double value = value_of(callee);
    callee->failed = type != LUA_TNUMBER && type != LUA_TUSERDATA && lua_toboolean(lua, -1);
    lua_pop(lua, 1);
    if (callee->failed)
        lua_pushliteral(lua, "the function must give a number");
    return value;
}

/* exp(t) / (1 + exp(t))^2 is inf / inf far out. That counts as 0, if it has died away before. */
static double integrand_at(void *context, double t) {
    Callee *callee = context;
    floats_relax();
    double value = callee_at(callee, t);
    if (!isfinite(value) && fetestexcept(FE_OVERFLOW) && !callee->script->bits) {
        callee->lost = t;
        return 0;
    }
    if (fabs(value) > callee->top_size) {
        callee->top = t;
        callee->top_size = fabs(value);
    }
    return value;
}

static bool dies_away(Callee *callee, double size) {
    double good = callee->top, bad = callee->lost, value = callee->top_size;
    for (int i = 0; i < EDGE_STEPS && size > 0; i++) {
        Interval between = interval_between(good, bad);
        double middle = quadrature_split(between.low, between.high);
        double there = callee_at(callee, middle == 0 ? good / 2 : middle);
        bool alive = isfinite(there) && there != 0; /* a denominator may have overflowed first */
        *(alive ? &good : &bad) = middle == 0 ? good / 2 : middle;
        value = alive ? fabs(there) : value;
    }
    return size > 0 && value * fabs(good) < 1e-9 * size;
}

static Enclosure integrand_enclose(void *context, double a, double b, Jet *result) {
    Callee *callee = context;
    Script *script = callee->script;
    if (callee->failed)
        return UNSUPPORTED;
    script->work += CALL_WORK;
    lua_pushvalue(script->lua, 1);
    return intervals_run(script, jet_variable(a, b, false), result);
}

static bool is_noisy(Callee *callee, double t, double share) {
    Jet jet;
    callee->script->drowned = false;
    if (!isfinite(t) || integrand_enclose(callee, t, t, &jet) != ENCLOSED)
        return false;
    if (jet_is_undefined(jet) || isinf(interval_most(jet.value)))
        return callee->script->drowned;
    return jet.noise > share * interval_most(jet.value) + 1e-290;
}

/* `share` is the relative error that counts; `everywhere` asks for it at each place, not at any. */
static bool is_noisy_between(Callee *callee, double a, double b, double share, bool everywhere) {
    static const double places[] = {0.437, 0.0137, 0.9863};
    for (size_t i = 0; i < COUNT_OF(places); i++)
        if (is_noisy(callee, a + (b - a) * places[i], share) != everywhere)
            return !everywhere;
    return everywhere;
}

/* Whether the integrand has no pole, so that it can only be too large for floats. */
static bool is_bounded(Callee *callee, double a, double b) {
    Jet jet;
    return isfinite(b - a) && !callee->script->bits &&
           integrand_enclose(callee, lesser(a, b), greater(a, b), &jet) == ENCLOSED && !jet.flags;
}

/* An integral that fails with an infinite error is one that wide numbers may find. */
static Integral integrate(void *context, double a, double b) {
    Callee *callee = context;
    Integrand f = {integrand_at, callee->script->bits ? NULL : integrand_enclose, callee};
    callee->lost = NAN;
    callee->top_size = 0;
    if (f.enclose && a != b && is_noisy_between(callee, a, b, 1e-8, true))
        return (Integral){NAN, INFINITY, 0, INTEGRAL_UNDEFINED};
    Integral result = quadrature(f, a, b);
    if ((!isnan(callee->lost) && !dies_away(callee, result.size)) ||
        (result.status && callee->top_size > ldexp(1, MOST_EXPONENT) && is_bounded(callee, a, b)))
        return (Integral){NAN, INFINITY, 0, INTEGRAL_UNDEFINED};
    if (result.status)
        result.error = f.enclose && is_noisy_between(callee, a, b, 1e-9, false) ? INFINITY : 0;
    return result;
}

/* On wide numbers, an integrand that is too large for floats at a limit is scaled down. */
static void choose_scale(Callee *callee, double a, double b) {
    for (int i = 0; i < 2 && isfinite(b - a); i++)
        callee_at(callee, a + (b - a) * (i ? 1 - 1e-9 : 1e-9));
    callee->scale = callee->highest > MOST_EXPONENT ? callee->highest : 0;
}

/* What the integral gains while `limit` moves away from `anchor`, by the fundamental theorem. */
static Enclosure enclose_gain(Callee *callee, Jet limit, double anchor, Jet *gain) {
    Jet f = jet_constant(0);
    double width = interval_width(limit.value);
    if (!isfinite(width) && !jet_is_constant(limit))
        return UNDECIDED;
    Enclosure outcome = jet_is_constant(limit)
                            ? ENCLOSED
                            : integrand_enclose(callee, limit.value.low, limit.value.high, &f);
    if (outcome != ENCLOSED || jet_is_constant(limit)) {
        *gain = f;
        return outcome;
    }
    if (jet_is_undefined(f) || (f.flags & JET_PARTIAL) || isinf(interval_most(f.value)))
        return UNDECIDED;
    Interval moved = interval_sub(limit.value, interval_of(anchor));
    Interval bend = f.flags ? INTERVAL_ALL : interval_scale(f.slope, width > 0 ? 1 / width : 1);
    *gain = jet_compose(limit, interval_mul(moved, f.value), f.value, bend);
    return ENCLOSED;
}

static int give_wide(lua_State *lua, Integral integral, long scale) {
    BallRoom room;
    Ball *ball = wide_place(lua, &room);
    mpfr_set_d(ball->middle, integral.value, MPFR_RNDN);
    mpfr_mul_2si(ball->middle, ball->middle, scale, MPFR_RNDN);
    ball->blur = integral.status
                     ? -INFINITY
                     : log2(integral.error + DBL_EPSILON * integral.size) + (double)scale;
    return wide_give(lua, ball);
}

static Jet limit_at(lua_State *lua, int index) {
    BallRoom room;
    if (!script_of(lua)->bits)
        return intervals_check(lua, index).jet;
    return jet_constant(mpfr_get_d(wide_check(lua, index, &room)->middle, MPFR_RNDN));
}

static Callee callee_of(lua_State *lua, int arguments) {
    luaL_checktype(lua, 1, LUA_TFUNCTION);
    lua_settop(lua, arguments);
    lua_pushcfunction(lua, state_locate_error);
    return (Callee){.script = script_of(lua), .handler = arguments + 1};
}

int integral_call(lua_State *lua) {
    Script *script = script_of(lua);
    Jet a = limit_at(lua, 2), b = limit_at(lua, 3), gains[2];
    Callee callee = callee_of(lua, 3);
    if (jet_is_undefined(a) || jet_is_undefined(b)) {
        lua_pushnumber(lua, NAN);
        return 1;
    }
    /* The shortest range that the limits allow: where it has no integral, none has. */
    double from = clamp(b.value.low, a.value.low, a.value.high);
    double to = clamp(from, b.value.low, b.value.high);
    bool strained = floats_strained(), drowned = script->drowned, saturating = script->saturating;
    size_t floor = script->floor, trespass = script->trespass;
    script->floor = script->slots.count;
    script->trespass = SIZE_MAX;
    script->saturating = true;
    if (script->bits && from != to)
        choose_scale(&callee, from, to);
    Integral integral =
        callee.scale
            ? integrate(&callee, from, to)
            : running_integral(script, (Integrator){integrate, &callee, &callee.failed}, from, to);
    Enclosure outcome = integral.status ? ENCLOSED : enclose_gain(&callee, a, from, gains);
    if (outcome == ENCLOSED && !integral.status)
        outcome = enclose_gain(&callee, b, to, gains + 1);
    bool depends = script->trespass < script->floor;
    script->floor = floor;
    script->trespass = trespass < script->trespass ? trespass : script->trespass;
    script->saturating = saturating;
    script->drowned = drowned;
    script->integrated = true;
    script->doubts |= (unsigned)(integral.status == INTEGRAL_DIVERGENT) << DOUBT_INTEGRAL;
    floats_relax();
    if (strained || (integral.status && isinf(integral.error)))
        feraiseexcept(FE_OVERFLOW);
    if (callee.failed)
        return lua_error(lua);
    if (depends || outcome != ENCLOSED) {
        script->undecided = !depends && outcome == UNDECIDED;
        return luaL_error(lua, "no enclosure");
    }
    if (script->bits)
        return give_wide(lua, integral, callee.scale);
    if (integral.status || (jet_is_constant(a) && jet_is_constant(b))) {
        lua_pushnumber(lua, integral.value);
        return 1;
    }
    Jet sum = jet_add(jet_constant(integral.value), jet_sub(gains[1], gains[0]));
    sum.noise += integral.error;
    return intervals_give(lua, (Slot){sum, NAN}, false);
}

int difference_call(lua_State *lua) {
    double x = luaL_checknumber(lua, 2);
    Callee callee = callee_of(lua, 2);
    double slope = difference_slope((Scalar){callee_at, &callee}, x);
    script_of(lua)->integrated = true;
    if (callee.failed)
        return lua_error(lua);
    lua_pushnumber(lua, slope);
    return 1;
}
