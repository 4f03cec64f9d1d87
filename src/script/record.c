#include "script/record.h"

#include <string.h>

#include "math/enclose.h"

enum { MOST_NODES = 400000, NODE_WORK = 5, MOST_RESULTS = MOST_VARIABLES + 1 };

/* A loop that a comparison ends takes one run for each turn; independent comparisons double the
 * runs. So their number is held to a multiple of the most decisions in one run. */
enum { MOST_DECISIONS = 100, RUNS_A_DECISION = 3, SPARE_RUNS = 32 };
enum { MOST_DECISIONS_IF_THOROUGH = 256, SPARE_RUNS_IF_THOROUGH = 600 };

typedef struct {
    Op comparison;
    int guard;
    double level;
    bool holds;
} Decision;

struct Exploration {
    Exploration *outer;
    ARRAY(Decision) decisions; /* those of this run, and those that it is yet to repeat */
    size_t made;
    ARRAY(int) results; /* for each decision that now fails, those of the runs in which it held */
};

int record_handle_at(const Script *script, int index) {
    uintptr_t node = (uintptr_t)lua_touserdata(script->lua, index) - script->serial - 1;
    return lua_islightuserdata(script->lua, index) && node >= script->floor &&
                   node < script->tape->nodes.count
               ? (int)node
               : NO_NODE;
}

static const TapeNode *node_of(const Script *script, int node) {
    return script->tape->nodes.items + node;
}

int record_check(lua_State *lua, int index) {
    Script *script = script_of(lua);
    Tape *tape = script->tape;
    int node = record_handle_at(script, index);
    if (node != NO_NODE)
        return node;
    double number = luaL_checknumber(lua, index);
    if (!script->exact || !lua_isinteger(lua, index) || fabs(number) < 0x1p53)
        return tape_number(tape, number);
    lua_Integer low = lua_tointeger(lua, index) % (1 << 20);
    return tape_binary(tape, OP_ADD, tape_number(tape, (double)(lua_tointeger(lua, index) - low)),
                       tape_number(tape, (double)low));
}

void record_push(Script *script, int node) {
    const TapeNode *made = node_of(script, node);
    const Slot *slot = script->mode == MODE_GUIDED ? script->replay->slots + node : NULL;
    if (slot && slot->fixed)
        lua_pushnumber(script->lua, jet_is_undefined(slot->jet) ? NAN : slot->jet.value.low);
    else if (made->op == OP_NUMBER && !made->digits)
        lua_pushnumber(script->lua, made->number);
    else /* NOLINTNEXTLINE(performance-no-int-to-ptr): a handle that is never dereferenced */
        lua_pushlightuserdata(script->lua, (void *)(script->serial + (uintptr_t)node + 1));
}

void record_spend(lua_State *lua) {
    Script *script = script_of(lua);
    script->wide.work += script->mode == MODE_GUIDED ? 0 : NODE_WORK;
    if (script->tape->nodes.count > MOST_NODES ||
        (script->wide.work > script->wide.most_work && script->mode != MODE_GUIDED))
        luaL_error(lua, "too long to be recorded");
}

static int give_up(lua_State *lua, Enclosure outcome) {
    script_of(lua)->replay->met |= outcome == UNDECIDED ? MET_BREAK : 0;
    lua_pushboolean(lua, false);
    return lua_error(lua);
}

static bool is_users(lua_State *lua, lua_Debug *frame) {
    return lua_getinfo(lua, "S", frame) && strncmp(frame->source, "=#", 2) == 0;
}

/* A function of the library that only hands on its argument counts as the user's call. */
static Poles poles_of_call(lua_State *lua, const Routine *routine) {
    lua_Debug caller;
    if (routine->op < OP_DIV || routine->unary_jet == jet_negate ||
        (script_of(lua)->mode == MODE_GUIDED ? !script_of(lua)->replay->tying
                                             : script_of(lua)->mode != MODE_EXPLORING) ||
        !lua_getstack(lua, 1, &caller))
        return POLES_PASS;
    if (is_users(lua, &caller))
        return POLES_STOP;
    if (!lua_getlocal(lua, &caller, 1))
        return POLES_PASS;
    bool handed = lua_rawequal(lua, 1, -1);
    lua_pop(lua, 1);
    return handed && lua_getstack(lua, 2, &caller) && is_users(lua, &caller) ? POLES_STOP_OPERANDS
                                                                             : POLES_PASS;
}

static int add_call(lua_State *lua, const Routine *routine, const int *operands) {
    Script *script = script_of(lua);
    size_t before = script->tape->nodes.count;
    int node = tape_call(script->tape, routine, operands, poles_of_call(lua, routine));
    record_spend(lua);
    if (script->mode != MODE_GUIDED)
        return node;
    replay_reserve(script->replay);
    if ((size_t)node >= before && node_of(script, node)->op != OP_NUMBER &&
        replay_operation(script->replay, node_of(script, node), node) != ENCLOSED)
        give_up(lua, UNSUPPORTED);
    return node;
}

static Wide wide_constant(lua_State *lua, int node) {
    Script *script = script_of(lua);
    Wide wide = wide_value(&script->wide, node, NULL);
    if (!wide.found)
        luaL_error(lua, "wide numbers cannot tell");
    script->wide.tied |= wide.tied;
    return wide;
}

int record_call(lua_State *lua, const Routine *routine) {
    Script *script = script_of(lua);
    int operands[MOST_OPERANDS] = {0};
    double values[MOST_OPERANDS] = {0};
    for (int i = 0; i < routine->arity; i++) {
        operands[i] = record_check(lua, i + 1);
        values[i] = node_of(script, operands[i])->value;
    }
    int node = add_call(lua, routine, operands);
    bool fixed = script->exact && !node_of(script, node)->varies;
    if (fixed && routine->refusal && !isnan(values[0]) && routine->refusal(values))
        return give_up(lua, UNSUPPORTED);
    const Ball *ball = fixed && routine->op == OP_STAIRS ? wide_constant(lua, node).ball : NULL;
    if (ball && ball->blur == -INFINITY && mpfr_fits_intmax_p(ball->middle, MPFR_RNDN)) {
        lua_pushinteger(lua, mpfr_get_sj(ball->middle, MPFR_RNDN));
        return 1;
    }
    /* Where max gives an operand, an integer stays one. */
    for (int i = 0; script->mode == MODE_GUIDED && i < routine->arity; i++)
        if (script->replay->slots[node].same == operands[i] && lua_isinteger(lua, i + 1)) {
            lua_pushvalue(lua, i + 1);
            return 1;
        }
    record_push(script, node);
    lua_Integer whole = 0;
    if (routine->op == OP_STAIRS && lua_isnumber(lua, -1) &&
        lua_numbertointeger(lua_tonumber(lua, -1), &whole))
        lua_pushinteger(lua, whole);
    return 1;
}

int record_key(lua_State *lua) {
    Script *script = script_of(lua);
    int node = record_check(lua, 1);
    if (script->mode == MODE_GUIDED) {
        Jet jet = script->replay->slots[node].jet;
        if (jet.flags || interval_width(jet.value) > 0)
            return give_up(lua,
                           jet.flags || isinf(interval_most(jet.bend)) ? UNDECIDED : UNSUPPORTED);
        lua_pushnumber(lua, jet.value.low);
    } else if (node_of(script, node)->varies) {
        return give_up(lua, UNSUPPORTED);
    } else {
        lua_pushnumber(lua, wide_constant(lua, node).value);
    }
    return 1;
}

/* An argument is a float, so the float nearest to 0.1 is what x == 0.1 must mean. */
static Decision decision_of(lua_State *lua, Op comparison, int a, int b) {
    Script *script = script_of(lua);
    TapeNode left = *node_of(script, a), right = *node_of(script, b);
    if (a == b && comparison != OP_IF_BELOW) /* it asks whether the value is defined */
        return (Decision){OP_IF_AT_LEAST, a, -INFINITY, true};
    if (right.varies && (!left.varies || a > b))
        return decision_of(lua, op_mirrored(comparison), b, a);
    if (right.op == OP_NUMBER && !right.digits)
        return (Decision){comparison, a, right.number, true};
    if (script->exact && !right.varies && left.op < OP_NUMBER)
        return (Decision){comparison, a, wide_constant(lua, b).value, true};
    return (Decision){comparison, add_call(lua, routine_of(OP_SUB), (int[]){a, b}), 0, true};
}

/* The guard's values for which the comparison holds. */
static Interval range_of(Decision decision) {
    Op op = decision.comparison;
    double level = op == OP_IF_BELOW   ? nextafter(decision.level, -INFINITY)
                   : op == OP_IF_ABOVE ? nextafter(decision.level, INFINITY)
                                       : decision.level;
    return (Interval){op <= OP_IF_AT_MOST ? -INFINITY : level,
                      op == OP_IF_ABOVE || op == OP_IF_AT_LEAST ? INFINITY : level};
}

static bool is_within(Interval a, Interval b) {
    return a.low >= b.low && a.high <= b.high;
}

/* Whether an earlier decision settles the one that is asked, whose `holds` it then sets. */
static bool is_settled(const Exploration *exploration, Decision *asked) {
    for (; exploration; exploration = exploration->outer)
        for (size_t i = 0; i < exploration->made; i++) {
            Decision made = exploration->decisions.items[i];
            if (made.guard != asked->guard)
                continue;
            Interval known = range_of(made), wanted = range_of(*asked);
            asked->holds = made.holds && is_within(known, wanted);
            if (made.holds ? asked->holds || interval_is_empty(interval_meet(known, wanted))
                           : is_within(wanted, known))
                return true;
        }
    return false;
}

static bool explored_decision(lua_State *lua, Decision asked) {
    Script *script = script_of(lua);
    Exploration *exploration = script->exploration;
    if (isnan(asked.level) || is_settled(exploration, &asked))
        return asked.holds && !isnan(asked.level);
    if (exploration->made == (script->thorough ? MOST_DECISIONS_IF_THOROUGH : MOST_DECISIONS))
        give_up(lua, UNSUPPORTED);
    asked.holds = true;
    if (exploration->made == exploration->decisions.count)
        ARRAY_PUSH(script->pool, exploration->decisions, asked);
    if (exploration->decisions.items[exploration->made].guard != asked.guard)
        give_up(lua, UNSUPPORTED); /* the code has a memory */
    return exploration->decisions.items[exploration->made++].holds;
}

/* Whether the value at `index` is the float nearest to the other one. */
static bool is_nearest_float(lua_State *lua, int index, int other) {
    return lua_type(lua, index) == LUA_TNUMBER && !lua_isinteger(lua, index) &&
           isnormal(lua_tonumber(lua, index)) &&
           wide_value(&script_of(lua)->wide, other, NULL).value == lua_tonumber(lua, index) &&
           node_of(script_of(lua), other)->depth < 4;
}

int record_comparison(lua_State *lua, Op comparison) {
    Script *script = script_of(lua);
    int a = record_check(lua, 1), b = record_check(lua, 2);
    bool holds = false, equality = comparison == OP_IF_EQUAL;
    if (script->exact && !node_of(script, a)->varies && !node_of(script, b)->varies) {
        holds = (equality && (is_nearest_float(lua, 1, b) || is_nearest_float(lua, 2, a))) ||
                op_holds(comparison, wide_order(&script->wide, a, b, equality), 0);
        record_spend(lua);
    } else if (script->mode == MODE_GUIDED) {
        replay_reserve(script->replay);
        Decision asked = decision_of(lua, comparison, a, b);
        if (replay_compare(script->replay, asked.comparison, asked.guard, asked.level, &holds) !=
            ENCLOSED)
            return give_up(lua, UNDECIDED);
    } else if (script->exploration) {
        holds = explored_decision(lua, decision_of(lua, comparison, a, b));
    } else {
        return give_up(lua, UNSUPPORTED);
    }
    return give_truth(lua, holds);
}

void record_forget(Script *script, size_t count) {
    if (script->exact && script->traits.stateful)
        return;
    if (!script->exact && script->mode == MODE_FLOATS)
        script->serial += script->tape->nodes.count;
    tape_truncate(script->tape, count > script->kept ? count : script->kept);
    wide_forget(&script->wide);
    if (script->replay->count > script->tape->nodes.count)
        script->replay->count = script->tape->nodes.count;
}

static int escape(Script *script) {
    return tape_leaf(script->tape, OP_ESCAPE, 0);
}

/* Of the value on top of the stack. */
static int node_of_result(Script *script, Wanted wanted) {
    lua_State *lua = script->lua;
    bool truth = lua_toboolean(lua, -1);
    if (wanted == WANT_CONDITION && (lua_isboolean(lua, -1) || (!truth && script->thorough)))
        return tape_number(script->tape, truth);
    if (!truth)
        return tape_number(script->tape, NAN);
    bool numeric = lua_type(lua, -1) == LUA_TNUMBER || record_handle_at(script, -1) != NO_NODE;
    return numeric && wanted != WANT_CONDITION ? record_check(lua, -1) : escape(script);
}

/* After a run whose results are `nodes`, joins the branches that are now complete, and turns to the
 * next. Depth first: each decision holds in its first runs, and then fails. False at the end. */
static bool turn(Script *script, int *nodes, size_t count) {
    Exploration *exploration = script->exploration;
    for (; exploration->decisions.count; exploration->decisions.count--) {
        Decision *last = &ARRAY_LAST(exploration->decisions);
        if (last->holds) {
            last->holds = false;
            for (size_t i = 0; i < count; i++)
                ARRAY_PUSH(script->pool, exploration->results, nodes[i]);
            return true;
        }
        for (size_t i = count; i--;)
            nodes[i] = tape_if(script->tape, last->comparison, last->guard, last->level,
                               exploration->results.items[--exploration->results.count], nodes[i]);
    }
    return false;
}

/* Calls the function at `function` with the values above it, which all stay. Gives Lua's status. */
static int run_once(Script *script, int function, int results) {
    lua_State *lua = script->lua;
    int top = lua_gettop(lua);
    script->exploration->made = 0;
    if (!lua_checkstack(lua, top - function + MOST_RESULTS + LUA_MINSTACK))
        pool_fail(script->pool);
    for (int i = function; i <= top; i++)
        lua_pushvalue(lua, i);
    return state_call(script, top - function, results, false);
}

static bool may_run(const Script *script, size_t runs, size_t *deepest) {
    size_t depth = script->exploration->decisions.count;
    *deepest = depth > *deepest ? depth : *deepest;
    return script->wide.work <= script->wide.most_work && !script->diag->pool->deadline.passed &&
           runs < (script->thorough ? SPARE_RUNS_IF_THOROUGH
                                    : SPARE_RUNS + RUNS_A_DECISION * *deepest);
}

static void end_exploration(Script *script) {
    Exploration *exploration = script->exploration;
    ARRAY_RELEASE(script->pool, exploration->decisions);
    ARRAY_RELEASE(script->pool, exploration->results);
    script->exploration = exploration->outer;
}

int record_explore(Script *script, int given, Wanted wanted) {
    lua_State *lua = script->lua;
    Exploration exploration = {.outer = script->exploration};
    int top = lua_gettop(lua), node = NO_NODE;
    Mode mode = script->mode;
    script->exploration = &exploration;
    script->mode = MODE_EXPLORING;
    size_t runs = 0, deepest = 0;
    do {
        bool ran = may_run(script, runs++, &deepest) &&
                   run_once(script, top - given, 1) == LUA_OK &&
                   exploration.made == exploration.decisions.count;
        node = ran ? node_of_result(script, wanted) : escape(script);
        lua_settop(lua, top);
    } while (turn(script, &node, 1));
    end_exploration(script);
    script->mode = mode;
    lua_pop(lua, given + 1);
    return node;
}

/* Sets the nodes of a run's results, which lie above `top`. False if they cannot be joined with
 * others: integers might be wanted as such. */
static bool take_results(Script *script, int top, int *nodes, bool *whole, size_t count) {
    lua_State *lua = script->lua;
    for (size_t i = 0; i < count; i++) {
        int index = top + 1 + (int)i;
        if (lua_type(lua, index) != LUA_TNUMBER && record_handle_at(script, index) == NO_NODE)
            return false;
        nodes[i] = record_check(lua, index);
        whole[i] = whole[i] && lua_isinteger(lua, index);
    }
    return true;
}

/* The function is its upvalue. If its branches cannot be joined, they count as the caller's. */
static int call_merged(lua_State *lua) {
    Script *script = script_of(lua);
    Exploration exploration = {.outer = script->exploration};
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_insert(lua, 1);
    int top = lua_gettop(lua), nodes[MOST_RESULTS];
    script->exploration = &exploration;
    int status = run_once(script, 1, LUA_MULTRET);
    size_t count = (size_t)(lua_gettop(lua) - top), runs = 1, deepest = 0;
    if (!exploration.decisions.count) {
        end_exploration(script);
        return status == LUA_OK ? (int)count : lua_error(lua);
    }
    bool whole[MOST_RESULTS], joined = count <= MOST_RESULTS;
    memset(whole, true, sizeof whole);
    while ((joined = joined && status == LUA_OK && (size_t)(lua_gettop(lua) - top) == count &&
                     take_results(script, top, nodes, whole, count)) &&
           turn(script, nodes, count)) {
        lua_settop(lua, top);
        status = may_run(script, runs++, &deepest) ? run_once(script, 1, LUA_MULTRET) : LUA_ERRRUN;
    }
    end_exploration(script);
    for (size_t i = 0; i < count && joined; i++)
        joined = !whole[i] || node_of(script, nodes[i])->op == OP_NUMBER;
    if (!joined) {
        lua_settop(lua, top);
        lua_call(lua, top - 1, LUA_MULTRET);
        return lua_gettop(lua);
    }
    for (size_t i = 0; i < count; i++)
        if (!whole[i]) {
            record_push(script, nodes[i]);
            lua_replace(lua, top + 1 + (int)i);
        }
    return (int)count;
}

int record_merged(lua_State *lua) {
    lua_settop(lua, 1);
    if (script_of(lua)->mode == MODE_EXPLORING && !script_of(lua)->thorough)
        lua_pushcclosure(lua, call_merged, 1);
    return 1;
}

static Enclosure run_guided(Script *script, const Jet *arguments, size_t count, Jet *result) {
    lua_State *lua = script->lua;
    Replay *replay = script->replay;
    lua_pushvalue(lua, -1);
    for (size_t i = 0; i < count; i++) { /* its number makes it a new node */
        int node = tape_leaf(script->tape, OP_VARIABLE, (double)script->tape->nodes.count);
        replay_reserve(replay);
        slot_set(replay, node, arguments[i]);
        record_push(script, node);
    }
    /* Any error only means that jets will not do: floats will raise a real one again. */
    bool ran = state_call(script, (int)count, 1, false) == LUA_OK;
    int node = ran ? node_of_result(script, WANT_NUMBER) : escape(script);
    bool enclosed = node_of(script, node)->op != OP_ESCAPE || state_is_division_by_zero(script);
    replay_reserve(replay);
    *result = replay->slots[node].jet;
    lua_pop(lua, 1);
    return enclosed ? ENCLOSED : !ran && (replay->met & MET_BREAK) ? UNDECIDED : UNSUPPORTED;
}

Enclosure record_guided(Script *script, const Jet *arguments, size_t count, Jet *result) {
    Replay *replay = script->replay;
    Mode mode = script->mode;
    size_t before = script->tape->nodes.count;
    Enclosure outcome = UNSUPPORTED;
    do {
        replay->exacting |= (replay->met & MET_LEVEL) != 0;
        replay->met = 0;
        script->mode = MODE_GUIDED;
        outcome = run_guided(script, arguments, count, result);
        script->mode = mode;
        record_forget(script, before);
    } while (replay->met & MET_LEVEL);
    lua_pop(script->lua, 1);
    return script->opaque ? UNSUPPORTED : outcome;
}
