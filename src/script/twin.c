#include "script/twin.h"

#include <string.h>

#include "script/expression.h"
#include "script/library.h"
#include "script/wide.h"

static const int BITS[TWIN_COUNT] = {128, 384, 1152, WIDE_MOST_BITS};

/* As binary logarithms: a relative error that is as good as none, one that will do if it comes
 * from a function that is only had in floats, and a size below every float. */
static const double SHARP = -50, SUFFICIENT = -33, NOTHING = -1080;

/* A formula that has needed more bits tries fewer again after this many evaluations. */
enum { RETRY_PERIOD = 16 };

typedef struct {
    Script *script;
    size_t replayed; /* steps of the history */
    Patience failed; /* the most with which it could not run them, or 0 */
    bool wrapped;
} Twin;

struct Twins {
    Twin twins[TWIN_COUNT];
};

TwinCode twin_code(const char *code, const Bindings *bindings, bool function) {
    TwinCode twin = {.code = code, .bindings = bindings, .function = function};
    for (int i = 0; i < TWIN_COUNT; i++)
        twin.references[i] = LUA_NOREF;
    return twin;
}

/* Pushes the result. */
static bool run(Script *twin, const char *code) {
    int status = state_load(twin, code, strlen(code), (Origin){{code, {0}}, false});
    return (status == LUA_OK ? state_call(twin, 0, 1, false) : status) == LUA_OK && !twin->opaque;
}

static bool replay(Script *twin, Chunk step) {
    lua_State *lua = twin->lua;
    bindings_apply(twin, NULL);
    bool ran = run(twin, step.code);
    if (ran && lua_isinteger(lua, -1) && fabs(lua_tonumber(lua, -1)) < 0x1p53) {
        lua_pushnumber(lua, lua_tonumber(lua, -1));
        lua_remove(lua, -2);
    }
    if (ran && step.global)
        state_set_global(twin, step.global);
    else
        lua_pop(lua, 1);
    return ran;
}

/* Brings the twin up to date. */
static bool awaken(Script *script, Twin *twin, int bits, Patience patience) {
    if (twin->failed >= patience)
        return false;
    bool fresh = !twin->script || twin->failed, ready = true;
    if (fresh) {
        *twin = (Twin){.script = state_open(script->diag)};
        twin->script->bits = bits;
    }
    Script *wide = twin->script;
    size_t work = wide->work;
    wide->most_work = work + patience;
    wide->announced = script->announced;
    wide->traits = script->traits;
    wide->doubts = 0;
    if (fresh)
        ready = library_open(wide) == LUA_OK;
    for (; ready && twin->replayed < script->history.count; twin->replayed++)
        ready = replay(wide, script->history.items[twin->replayed]);
    twin->wrapped |= (wide->doubts & 1U << DOUBT_INTEGER) != 0;
    twin->failed = ready ? 0 : wide->work > wide->most_work ? patience : TWIN_PATIENT;
    return ready;
}

/* Pushes the value, or the error. */
static bool call(Script *twin, TwinCode *code, int *reference, double argument) {
    bindings_apply(twin, code->bindings);
    if (!code->function)
        return run(twin, code->code);
    if (*reference == LUA_NOREF) {
        if (!run(twin, code->code))
            return false;
        *reference = luaL_ref(twin->lua, LUA_REGISTRYINDEX);
    }
    lua_rawgeti(twin->lua, LUA_REGISTRYINDEX, *reference);
    lua_pushnumber(twin->lua, argument);
    twin->in_formula = true;
    int status = state_call(twin, 1, 1, false);
    twin->in_formula = false;
    return status == LUA_OK;
}

/* Pops the result into `wide`, and gives the binary logarithm of its error; NaN if it is none. */
static double take_result(Script *twin, bool ran, Wide *wide) {
    lua_State *lua = twin->lua;
    const Ball *ball = ran ? lua_touserdata(lua, -1) : NULL;
    bool plain = ran && (lua_type(lua, -1) == LUA_TNUMBER || !lua_toboolean(lua, -1));
    double blur = ball ? ball->blur : plain ? -INFINITY : NAN;
    if (ball)
        wide->value = ball_is_drowned(ball) ? 0 : mpfr_get_d(ball->middle, MPFR_RNDN);
    else
        wide->value = plain && lua_toboolean(lua, -1) ? lua_tonumber(lua, -1) : NAN;
    if (ball && (blur < NOTHING || blur < ball_size(ball) + SHARP))
        blur = -INFINITY;
    lua_pop(lua, 1);
    /* Even MPFR's exponents end. */
    return isnan(wide->value) && (mpfr_overflow_p() || mpfr_underflow_p()) ? NAN : blur;
}

Wide twin_evaluate(Script *script, TwinCode *code, double argument, Patience patience) {
    if (!script->twins)
        script->twins = POOL_NEW(script->diag->pool, Twins, 1);
    ball_begin(); /* a job may have moved to another thread */
    Wide wide = {.value = NAN};
    double before = INFINITY;
    code->first -= code->first > 0 && ++code->uses % RETRY_PERIOD == 0;
    for (int i = code->first; i < TWIN_COUNT; i++) {
        Twin *twin = script->twins->twins + i;
        bool awake = awaken(script, twin, BITS[i], patience);
        Script *other = twin->script;
        wide.wrapped |= twin->wrapped;
        if (!awake)
            break;
        size_t work = other->work;
        other->most_work = work + patience;
        expression_begin(other);
        mpfr_clear_flags();
        double blur = take_result(other, call(other, code, code->references + i, argument), &wide);
        script->work += other->work - work;
        wide.wrapped |= (other->doubts & 1U << DOUBT_INTEGER) != 0;
        wide.found = blur < INFINITY;
        wide.error = exp2(blur);
        wide.tied = other->unsure && i == TWIN_COUNT - 1;
        if (isnan(blur))
            break;
        bool limited = other->integrated || blur < log2(fabs(wide.value)) + SUFFICIENT;
        if (wide.found && !other->unsure && (blur == -INFINITY || limited)) {
            code->first = i;
            break;
        }
        if (blur > before - BITS[0] && wide.found &&
            !other->unsure) /* bits are not what it lacks */
            break;
        before = blur;
    }
    wide.value = wide.found ? wide.value : NAN;
    return wide;
}
