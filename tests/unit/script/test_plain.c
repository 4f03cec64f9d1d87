#include "../support.h"

#include <string.h>

#include "base/text.h"
#include "script/expression.h"
#include "script/plain.h"

static const char *pick(uint64_t *seed, const char *const *words, size_t count) {
    return words[(size_t)random_between(seed, 0, (double)count) % count];
}

static const char *random_formula(Pool *pool, uint64_t *seed, int depth) {
    static const char *const leaves[] = {"x", "x",  "x",     "t",      "0",  "1",          "2",
                                         "3", ".5", "1e300", "1e-200", "pi", "4000000000", "k"};
    static const char *const signs[] = {" + ", " - ", "*", "/", "^"};
    static const char *const heads[] = {"", "", "-", "sin", "exp", "sqrt", "ln", "tan", "gamma"};
    double kind = random_between(seed, 0, 1);
    if (!depth || kind < 0.1)
        return pick(seed, leaves, COUNT_OF(leaves));
    const char *a = random_formula(pool, seed, depth - 1);
    if (kind < 0.2)
        return text_format(pool, " -%s", *a == '-' ? "x" : a);
    if (kind < 0.5)
        return text_format(pool, "%s(%s)", pick(seed, heads, COUNT_OF(heads)), a);
    const char *b = random_formula(pool, seed, depth - 1);
    return text_format(pool, "%s%s%s", a, pick(seed, signs, COUNT_OF(signs)), b);
}

static Script *script_with(Diag *diag, const char *chunk) {
    Script *script = script_open(diag);
    assert_true(script_run(script, (Snippet){chunk, {0}}));
    return script;
}

static Formula *formula_of(Script *script, const char *text) {
    return script_formula(script, (Snippet){text, {0}}, "x", "t", NULL);
}

static void assert_same(double a, double b, const char *text) {
    if (!(a == b && !signbit(a) == !signbit(b)) && !(isnan(a) && isnan(b)))
        fail_msg("%s: %a is not Lua's %a", text, a, b);
}

static void compare_at(Formula *const formulas[2], Interval where, const char *text) {
    double numbers[2][11];
    for (int i = 0; i < 2; i++) {
        Jet jet = {0};
        size_t work = 0;
        Enclosure outcome =
            formula_enclose(formulas[i], jet_variable(where.low, where.high, false), &jet, &work);
        const double all[] = {jet.value.low,
                              jet.value.high,
                              jet.slope.low,
                              jet.slope.high,
                              jet.bend.low,
                              jet.bend.high,
                              jet.noise,
                              jet.flags,
                              outcome,
                              (double)work,
                              formula_at(formulas[i], where.low)};
        memcpy(numbers[i], all, sizeof all);
    }
    for (size_t k = 0; k < COUNT_OF(numbers[0]); k++)
        assert_same(numbers[0][k], numbers[1][k], text);
}

/* `or nil` changes no value, and leaves the formula to Lua. */
static void steps_compute_what_lua_does(void **state) {
    static const Interval places[] = {{0.3, 0.4}, {-0.0, 0}, {-2, 3},    {1, 1},
                                      {-3, -2.5}, {0, 1e-9}, {700, 800}, {1e-200, 1e-199}};
    uint64_t seed = 5;
    int compiled = 0;
    for (int round = 0; round < 400; round++) {
        Pool pool = {.unwind = ((Pool *)*state)->unwind};
        Diag diag = diag_make(&pool, "test");
        const char *text = random_formula(&pool, &seed, 4);
        Script *scripts[] = {script_with(&diag, "k = 7"), script_with(&diag, "k = 7")};
        Formula *formulas[] = {formula_of(scripts[0], text),
                               formula_of(scripts[1], text_format(&pool, "(%s) or nil", text))};
        assert_true(formulas[0] && formulas[1]);
        for (size_t i = 0; i < COUNT_OF(places); i++)
            compare_at(formulas, places[i], text);
        double value = 0;
        expression_begin(scripts[0]);
        compiled += plain_at(plain_open(scripts[0], text, "x", "t"), 1, &value);
        pool_free(&pool);
    }
    assert_true(compiled > 200);
}

static void steps_follow_the_globals(void **state) {
    Diag diag = diag_make(*state, "test");
    Script *script = script_with(&diag, "k = 0 function step() k = k + 1 return k end");
    Formula *line = formula_of(script, "k*x + sin(0)"), *stepper = formula_of(script, "step()");
    for (int k = 1; k < 40; k++) {
        assert_near(formula_at(stepper, 0), k, 0);
        assert_near(formula_at(line, 2), 2 * k, 0);
    }
    Formula *wave = formula_of(script, "cos(x)");
    assert_near(formula_at(wave, 0), 1, 0);
    assert_true(script_run(script, (Snippet){"function cos(x) return x + 5 end", {0}}));
    assert_near(formula_at(wave, 0), 5, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(steps_compute_what_lua_does),
        TEST(steps_follow_the_globals),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
