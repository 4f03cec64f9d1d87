#include "script/tokens.h"

#include <string.h>

#include "base/text.h"

/* The length of the [==[ ... ]==] at `at`, or 0. */
static size_t long_bracket(const char *at) {
    size_t level = *at == '[' ? strspn(at + 1, "=") : 0;
    if (*at != '[' || at[level + 1] != '[')
        return 0;
    for (const char *close = at + level + 2; (close = strchr(close, ']')); close++)
        if (strspn(close + 1, "=") == level && close[level + 1] == ']')
            return (size_t)(close - at) + level + 2;
    return strlen(at);
}

static const char *after_blanks(const char *at) {
    for (;;) {
        at += strspn(at, " \t\n\r\v\f");
        if (at[0] != '-' || at[1] != '-')
            return at;
        size_t length = long_bracket(at + 2);
        at += length ? length + 2 : strcspn(at, "\n\r");
    }
}

static size_t numeral_length(const char *at) {
    const char *exponent = at[0] == '0' && char_in(at[1], "xX") ? "pP" : "eE";
    size_t length = 0;
    while (char_is_word(at[length]) || at[length] == '.')
        length += char_in(at[length], exponent) && char_in(at[length + 1], "+-") ? 2 : 1;
    return length;
}

static size_t quoted_length(const char *at) {
    size_t length = 1;
    while (at[length] && at[length] != *at)
        length += at[length] == '\\' && at[length + 1] ? 2 : 1;
    return length + (at[length] != '\0');
}

Token token_next(const char *at) {
    at = after_blanks(at);
    size_t length = long_bracket(at);
    if (!*at)
        return (Token){TOKEN_END, at, 0};
    if (length || char_in(*at, "\"'"))
        return (Token){TOKEN_STRING, at, length ? length : quoted_length(at)};
    if (char_is_digit(*at) || (*at == '.' && char_is_digit(at[1])))
        return (Token){TOKEN_NUMBER, at, numeral_length(at)};
    while (char_is_word(at[length]))
        length++;
    if (length) {
        bool keyword = text_among(at, length,
                                  "and break do else elseif end false for function goto if in "
                                  "local nil not or repeat return then true until while");
        return (Token){keyword ? TOKEN_SIGN : TOKEN_NAME, at, length};
    }
    length = text_starts(at, "...")                                     ? 3
             : at[1] && text_among(at, 2, "== ~= <= >= << >> // :: ..") ? 2
                                                                        : 1;
    return (Token){TOKEN_SIGN, at, length};
}

const char *token_next_comment(const char *at) {
    while (*(at += strspn(at, " \t\n\r\v\f"))) {
        size_t bracket = text_starts(at, "--") ? long_bracket(at + 2) : 0;
        if (text_starts(at, "--") && !bracket)
            return at;
        at += bracket ? 2 + bracket : token_next(at).length;
    }
    return NULL;
}

bool token_is(Token token, const char *list) {
    return token.kind == TOKEN_SIGN && text_among(token.text, token.length, list);
}
