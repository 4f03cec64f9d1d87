#include "../support.h"

#include <lauxlib.h>
#include <lualib.h>
#include <string.h>

#include "script/rewrite.h"

/* Each returns a number, and uses a corner of the grammar. */
static const char *const CHUNKS[] = {
    "return 2^3^2 - -2^2 + 7 // 2 % 3 * 1.5e1 / 0x10",
    "local t = {1, 2; [3] = 4, k = 5} t[t[1]] = t[#t] return t[1] + t.k",
    "local a, b <const> = 1, 2 return a ~= b == true and 1 or 0",
    "local s = [==[ a == b ]] ]==] -- x == y\n--[[ t[1] ]] return #s + #'\\'==\\z  ~='",
    "local n = 0 for i = 10, 1, -3 do i = i + 1 n = n + i end return n",
    "local n = 0 repeat local k = n + 1 n = k until k == 3 return n",
    "local n = 0 ::a:: n = n + 1 if n ~= 4 then goto a elseif n == 0 then n = 9 end return n",
    "local o = {v = 2} function o:f(...) return self.v * select('#', ...) end return o:f(1, nil)",
    "local function f() return 1, 2 end return #{f() == 1} + #{1 == f(), f()}",
    "local a = 1 + 2;(function() a = a * 2 end)() return a",
    "local n = 0 for k, v in ipairs{3, 4} do n = n + k * v end while true do break end return n",
    ("local function f(x) local a, b = 1, 2 if x > 0 then a = a + b b = a * 3 elseif x < -1 then "
     "local a = 7 b = a end return a * 10 + b end return f(1) * 1e4 + f(-2) * 100 + f(0)"),
    ("local function f(x) local a, b = 1, 0 local function g() return a end if x then a = 5 b = "
     "g() "
     "end return b + 1 end return f(true)"),
    "return #(1 .. 2 + 3) + (not nil == true and 1 or 0) + (5 & 3 | 1 << 2 ~ ~0)"};

static const char HOOKS[] =
    "calls = 0 local hooks = {key = function(k) return k end, numeral = tonumber, left = 0} "
    "hooks.merged, hooks.tick = hooks.key, hooks.key "
    "for name, sign in pairs{eq = '==', add = '+', sub = '-', mul = '*', div = '/', pow = '^', "
    "mod = '%', idiv = '//'} do "
    "hooks[name] = load('local a, b = ... calls = calls + 1 return a ' .. sign .. ' b') end "
    "return hooks";

static void run(lua_State *lua, const char *code, int arguments) {
    if (luaL_loadstring(lua, code))
        fail_msg("%s in %s", lua_tostring(lua, -1), code);
    lua_insert(lua, -1 - arguments);
    assert_int_equal(lua_pcall(lua, arguments, 1, 0), LUA_OK);
}

static size_t lines_of(const char *text) {
    size_t count = 1;
    for (; text && (text = strchr(text, '\n')); text++)
        count++;
    return count;
}

static void rewritten_code_means_the_same_on_the_same_lines(void **state) {
    lua_State *lua = luaL_newstate();
    luaL_openlibs(lua);
    for (size_t i = 0; i < COUNT_OF(CHUNKS); i++)
        for (RewriteDepth depth = REWRITE_BRANCHES; depth <= REWRITE_ARITHMETIC; depth++) {
            const char *code = rewrite_code(*state, CHUNKS[i], depth).code;
            if (!code && depth != REWRITE_ARITHMETIC)
                continue;
            assert_non_null(code);
            assert_int_equal(lines_of(code), lines_of(CHUNKS[i]));
            run(lua, CHUNKS[i], 0);
            run(lua, HOOKS, 0);
            run(lua, code, 1);
            assert_int_equal(lua_pcall(lua, 0, 1, 0), LUA_OK);
            assert_near(lua_tonumber(lua, -1), lua_tonumber(lua, -2), 0);
            run(lua, "return calls", 0);
            assert_true(depth != REWRITE_ARITHMETIC || lua_tointeger(lua, -1) > 0);
            lua_settop(lua, 0);
        }
    lua_close(lua);
}

static void what_code_changes_is_noted(void **state) {
    Rewritten pure =
        rewrite_code(*state, "zeta = 1 local n = 2 function f(x) local k = 0 k = x return k end",
                     REWRITE_BRANCHES);
    assert_false(pure.traits.stateful);
    assert_int_equal(pure.globals.count, 2);
    assert_string_equal(pure.globals.items[0], "zeta");
    assert_string_equal(pure.globals.items[1], "f");
    assert_true(rewrite_code(*state, "local n = 0 function f() n = n + 1 end", REWRITE_BRANCHES)
                    .traits.stateful);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(rewritten_code_means_the_same_on_the_same_lines),
        TEST(what_code_changes_is_noted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
