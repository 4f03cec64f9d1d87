#include "script/translate.h"

#include <string.h>

#include "base/text.h"

/* The brace that closes the one at `at`; those in Lua strings do not count. NULL if there is none.
 */
static const char *closing_brace(const char *at, const char *end) {
    char quote = '\0';
    for (int depth = 0; at < end; at++) {
        if (*at == '\\')
            at++;
        else if (quote)
            quote = *at == quote ? '\0' : quote;
        else if (char_in(*at, "\"'"))
            quote = *at;
        else if (char_in(*at, "{}") && (depth += *at == '{' ? 1 : -1) == 0)
            return at;
    }
    return NULL;
}

static void put_quoted(Buffer *code, const char *at, const char *end, bool with_line_end) {
    buffer_char(code, '"');
    for (size_t plain = 0; at < end; at += plain) {
        plain = strcspn(at + 1, "\"\\\n") + 1;
        plain = plain < (size_t)(end - at) ? plain : (size_t)(end - at);
        buffer_put(code, char_in(*at, "\"\\") ? "\\" : "");
        buffer_add(code, at, plain);
    }
    buffer_put(code, with_line_end ? "\\n\"" : "\"");
}

static void translate_line(Buffer *code, const char *at, const char *end) {
    const char *start = at + strspn(at, " \t");
    if (text_starts(start, "%@")) {
        buffer_add(code, start + 2, (size_t)(end - start) - 2);
        return;
    }
    for (const char *open = at; open < end; open++) {
        if (open[0] != '@' || open[1] != '{')
            continue;
        const char *close = closing_brace(open + 1, end);
        if (!close) {
            buffer_put(code, "error('@{ is never closed on this line');");
            return;
        }
        buffer_put(code, "put(");
        put_quoted(code, at, open, false);
        buffer_put(code, ", (");
        buffer_add(code, open + 2, (size_t)(close - open) - 2);
        buffer_put(code, "));");
        at = close + 1;
        open = close;
    }
    buffer_put(code, "put(");
    put_quoted(code, at, end, true);
    buffer_put(code, ", '');");
}

void template_translate(const char *text, Buffer *code) {
    buffer_put(code, "local put = ... ");
    for (const char *at = text; *at;) {
        const char *end = at + strcspn(at, "\n");
        translate_line(code, at, end);
        buffer_char(code, '\n');
        at = end + (*end != '\0');
    }
}
