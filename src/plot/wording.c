#include "plot/wording.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "label/tokens.h"

static const char *digits_of(Pool *pool, double value, int digits) {
    Buffer number = {.pool = pool};
    int places = value == 0 ? 0 : digits - 1 - (int)floor(log10(fabs(value)));
    if (places <= 9 + digits / 2 && fabs(value) < 1e15)
        buffer_decimal(&number, value, (int)clamp(places, 0, 9));
    else
        buffer_printf(&number, "%.*g", digits, value);
    return buffer_text(&number);
}

const char *wording_plain(Pool *pool, const char *text, Binding number, int digits) {
    return text && strstr(text, "${")
               ? text_replace(pool, text, text_format(pool, "${%s}", number.name),
                              digits_of(pool, number.value, digits))
               : text;
}

/* Writes pi, e or the root of a number, and returns what follows it; NULL for anything else. */
static const char *put_symbol(Buffer *out, const char *at) {
    size_t under = text_starts(at, "sqrt(") ? strspn(at + 5, "0123456789") : 0;
    if (under && at[5 + under] == ')') {
        buffer_printf(out, "\\sqrt{%.*s}", (int)under, at + 5);
        return at + 6 + under;
    }
    bool pi = text_starts(at, "pi") || text_starts(at, "π");
    buffer_put(out, pi ? "\\pi{}" : "e");
    return pi ? at + 2 : *at == 'e' ? at + 1 : NULL;
}

/* As TeX, if it has the form of -3*pi/2; otherwise, and for a mere number, NULL. */
static const char *as_written(Pool *pool, const char *written) {
    Buffer out = {.pool = pool};
    const char *at = text_replace(pool, text_replace(pool, written, " ", ""), "−", "-");
    size_t sign = *at == '-', length = sign + strspn(at + sign, "0123456789.");
    buffer_add(&out, at, length);
    at += length;
    if (!*at)
        return NULL;
    if (*at != '/')
        at = length == sign || *at == '*' || text_starts(at, "π")
                 ? put_symbol(&out, at + (*at == '*'))
                 : NULL;
    if (at && *at == '/') {
        length = strspn(at + 1, "0123456789.");
        buffer_add(&out, at, 1 + length);
        at = length ? at + 1 + length : put_symbol(&out, at + 1);
    }
    return at && !*at ? out.bytes : NULL;
}

static const char *with_power(Pool *pool, const char *digits) {
    const char *e = strchr(digits, 'e');
    if (!e)
        return NULL;
    int length = (int)(e - digits), sign = *digits == '-';
    bool one = length == sign + 1 && e[-1] == '1';
    return text_format(pool, "%.*s%s10^{%ld}", length - one, digits, one ? "" : "{\\times}",
                       strtol(e + 1, NULL, 10));
}

/* Whether 2/3 or -2 would read as something else between these neighbours, as in 2/3x and -2^x. */
static bool needs_parentheses(const char *tex, char before, const char *after) {
    bool compound = strpbrk(tex, "/^") || (char_is_digit(*tex) && strpbrk(tex, "\\e"));
    if (*after == '^')
        return compound || *tex == '-';
    bool factor = char_is_letter(*after) || *after == '(' ||
                  (*after == '\\' && char_is_letter(after[1]) && !text_starts(after, "\\right"));
    return (compound && before == '/') || (strchr(tex, '/') && factor);
}

/* The + or - with which the math so far ends, or NULL. */
static char *last_sign(const Buffer *out) {
    size_t end = out->length;
    while (end && out->bytes[end - 1] == ' ')
        end--;
    return end > 1 && char_in(out->bytes[end - 1], "+-") && !char_in(out->bytes[end - 2], "^_\\")
               ? out->bytes + end - 1
               : NULL;
}

/* After a sign, -3 does not give + -3 or - -3. */
static void put_math(Buffer *out, const char *tex, char before, const char *after) {
    char *sign = *tex == '-' ? last_sign(out) : NULL;
    bool enclosed = needs_parentheses(tex, before, after) || (sign && *sign == '-');
    if (sign && !enclosed)
        *sign = *tex++;
    buffer_printf(out, enclosed ? "(%s)" : "%s", tex);
}

static void put_number(Buffer *out, Mode mode, Binding number, NumberSpelling spelling,
                       const char *after) {
    Pool *pool = out->pool;
    const char *bare = digits_of(pool, number.value, spelling.digits),
               *tex = number.written ? as_written(pool, number.written) : NULL;
    char before = out->length ? out->bytes[out->length - 1] : ' ';
    bool printed = mode == MODE_TEXT || mode == MODE_MATH; /* otherwise some command reads it */
    tex = tex ? tex : with_power(pool, bare);
    if (spelling.comma && printed) {
        bare = text_replace(pool, bare, ".", mode == MODE_MATH ? "{,}" : ",");
        tex = tex ? text_replace(pool, tex, ".", "{,}") : NULL;
    }
    if (!printed)
        buffer_put(out, bare);
    else if (mode == MODE_TEXT && tex)
        buffer_printf(out, "{$%s$}", tex);
    else if (mode == MODE_TEXT)
        buffer_put(out, text_replace(pool, bare, "-", "−"));
    else if (char_in(before, "^_")) /* x^${n} must raise all of 10 */
        buffer_printf(out, "{%s}", tex ? tex : bare);
    else
        put_math(out, tex ? tex : bare, before, after);
}

/* Puts in the phrase, or without one the number. */
static Label replace(Pool *pool, Label label, Binding number, NumberSpelling spelling,
                     const char *phrase) {
    const char *token = text_format(pool, "${%s}", number.name);
    if (!label.text || !strstr(label.text, token))
        return label;
    if (label.verbatim) {
        const char *bare = text_replace(pool, digits_of(pool, number.value, spelling.digits), ".",
                                        spelling.comma ? "," : ".");
        label.text = text_replace(pool, label.text, token,
                                  phrase ? phrase : text_replace(pool, bare, "-", "−"));
        return label;
    }
    Buffer out = {.pool = pool};
    LabelTokens tokens = {.at = label.text, .variables = true};
    for (LabelToken next; (next = label_token_next(&tokens)).kind != LABEL_END;) {
        if (next.kind != LABEL_VARIABLE || !text_starts(next.start, token))
            buffer_add(&out, next.start, next.length);
        else if (phrase)
            buffer_printf(&out, next.mode == MODE_MATH ? "{\\mbox{%s}}" : "%s", phrase);
        else
            put_number(&out, next.mode, number, spelling, tokens.at);
    }
    label.text = out.bytes;
    return label;
}

Label wording_spelled(Pool *pool, Label label, Binding number, NumberSpelling spelling) {
    return replace(pool, label, number, spelling, NULL);
}

Label wording_phrase(Pool *pool, Label label, const char *name, const char *phrase) {
    return replace(pool, label, (Binding){name, 0, NULL}, (NumberSpelling){1, false}, phrase);
}
