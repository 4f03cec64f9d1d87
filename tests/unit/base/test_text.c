#include "../support.h"

#include <string.h>

#include "base/source.h"
#include "base/text.h"

static void decimals_have_no_exponent_and_no_minus_zero(void **state) {
    static const struct {
        double value;
        int decimals;
        const char *text;
    } cases[] = {{1e-5, 5, "0.00001"}, {-1e-5, 3, "0"},   {0.1 + 0.2, 9, "0.3"},
                 {-12.5, 3, "-12.5"},  {9.9996, 3, "10"}, {1200, 2, "1200"},
                 {-0.05, 2, "-0.05"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Buffer text = {.pool = *state};
        buffer_decimal(&text, cases[i].value, cases[i].decimals);
        assert_string_equal(text.bytes, cases[i].text);
    }
}

static void utf8_round_trips_and_rejects_overlong_forms(void **state) {
    for (uint32_t code = 1; code <= 0x10FFFF; code += code < 0x900 ? 1 : 257) {
        Buffer text = {.pool = *state};
        utf8_put(&text, code);
        const char *at = text.bytes;
        assert_int_equal(utf8_next(&at), code >> 11 == 0x1B ? UTF8_INVALID : code);
    }
    const char *overlong = "\xC0\xAF";
    assert_int_equal(utf8_next(&overlong), UTF8_INVALID);
}

static void suggestions_are_near_or_absent(void **state) {
    (void)state;
    Suggestion swapped = {.word = "titel"}, far = {.word = "banana"};
    const char *const keys[] = {"size", "title", "ticks"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        suggestion_offer(&swapped, keys[i]);
        suggestion_offer(&far, keys[i]);
    }
    assert_string_equal(swapped.best, "title");
    assert_null(far.best);
}

static void messages_quote_the_line_with_a_caret(void **state) {
    Source source = {"a.yaml", "one\nµ two\n", 11};
    Diag diag = diag_make(*state, "a.yaml");
    diag_error(&diag, place_at(&source, strstr(source.text, "two")), "bad %d", 2);
    diag_hint(&diag, "mend it");
    assert_string_equal(diag.printed.bytes,
                        "a.yaml:2:3: error: bad 2\n    2 | µ two\n      |   ^\n      = mend it\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(decimals_have_no_exponent_and_no_minus_zero),
        TEST(utf8_round_trips_and_rejects_overlong_forms),
        TEST(suggestions_are_near_or_absent),
        TEST(messages_quote_the_line_with_a_caret),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
