#include "../support.h"

#include <string.h>

#include "label/measure.h"
#include "label/tokens.h"

/* The mode of each x in the label, or of each variable. */
static const char *modes_of(Pool *pool, const char *label) {
    Buffer modes = {.pool = pool};
    LabelTokens tokens = {.at = label, .variables = true};
    for (LabelToken token; (token = label_token_next(&tokens)).kind != LABEL_END;)
        if (token.kind == LABEL_VARIABLE || (token.kind == LABEL_CHARACTER && token.code == 'x'))
            buffer_char(&modes, (char)token.mode);
    return buffer_text(&modes);
}

static void each_token_knows_its_mode(void **state) {
    static const char *const cases[][2] = {{"x $x$ x \\(x\\) x", "tmtmt"},
                                           {"$$x$$ x $x$$x$ x", "mtmmt"},
                                           {"\\$ x \\\\ x", "tt"},
                                           {"$x\\text{x $x$}x$", "mtmm"},
                                           {"\\textcolor[rgb]{x}{x} {x}", "ktt"},
                                           {"$\\textcolor{x}{x}\\frac{x}{x}$", "kmmm"},
                                           {"\\qty{x}{x}{x} \\mine{x} {x}", "uut?t"},
                                           {"${a} $x^${n.error}$ $${a}$", "tmmm"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(modes_of(*state, cases[i][0]), cases[i][1]);
}

static void tokens_cover_any_text_once(void **state) {
    static const char *const parts[] = {"\\", "$", "{", "}", "a", "é",
                                        "\n", "(", "[", "]", " ", "\\ce"};
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        Buffer text = {.pool = *state};
        for (int i = round % 200; i > 0; i--)
            buffer_put(&text, parts[(size_t)random_between(&seed, 0, 11.999)]);
        LabelTokens tokens = {.at = buffer_text(&text), .variables = round % 2};
        const char *next = tokens.at;
        for (LabelToken token; (token = label_token_next(&tokens)).kind != LABEL_END;) {
            assert_ptr_equal(token.start, next);
            assert_in_range(token.depth, 0, LABEL_MOST_DEPTH - 1);
            next += token.length;
        }
        assert_int_equal(*next, '\0');
    }
}

static void a_command_is_known_by_its_whole_name(void **state) {
    (void)state;
    assert_true(latex_uses("a\\\\\\today b", "year today"));
    assert_false(latex_uses("\\\\today \\todays today", "year today"));
}

static LabelSize estimated(const char *text) {
    return measure_label((Ruler){0}, (Label){.text = text});
}

/* The widths are LaTeX's \wd, in em of 10 pt. */
static void estimates_are_near_the_truth_or_say_that_they_are_guesses(void **state) {
    static const struct {
        const char *text;
        double width;
    } cases[] = {{"$-12.5$", 2.556},
                 {"$\\scriptstyle 2.5$", 1.034},
                 {"{\\Large 100}", 2.115},
                 {"\\textcolor{a long name}{100}", 1.5},
                 {"$\\alpha$\\\\1000", 2}};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_near(estimated(cases[i].text).width, cases[i].width, 0.05 * cases[i].width);
        assert_false(estimated(cases[i].text).doubtful);
    }
    assert_true(estimated("\\model").doubtful);
    assert_true(estimated("see \\ref{a}").doubtful);
    assert_near(estimated("\\tikz[overlay]\\coordinate (top);").width, 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(each_token_knows_its_mode), TEST(tokens_cover_any_text_once),
        TEST(a_command_is_known_by_its_whole_name),
        TEST(estimates_are_near_the_truth_or_say_that_they_are_guesses)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
