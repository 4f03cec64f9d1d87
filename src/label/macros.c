#include "label/macros.h"

#include <string.h>

#include "base/buffer.h"
#include "base/text.h"
#include "label/measure.h"
#include "label/tokens.h"

/* A macro may call itself, so expanding stops after so many calls, or at so many bytes. */
enum { MOST_CALLS = 100, MOST_BYTES = 8000, MOST_ARGUMENTS = 9 };

typedef struct {
    const char *start;
    size_t length;
} TexSpan;

typedef struct {
    TexSpan name, body;
    int arguments;
} TexMacro;

typedef struct {
    Ruler known;
    ARRAY(TexMacro) macros;
    Buffer texts[2]; /* before and after a call is expanded, in turn */
} MacroExpander;

static LabelToken take_token(const char **at) {
    LabelToken token = label_token_at(*at, false);
    *at += token.length;
    return token;
}

/* One token, or what a group holds. */
static TexSpan take_argument(const char **at) {
    *at += strspn(*at, " \n");
    LabelToken token = take_token(at);
    if (token.kind != LABEL_OPEN)
        return (TexSpan){token.start, token.length};
    const char *start = *at;
    for (int depth = 1; depth && token.kind != LABEL_END;) {
        token = take_token(at);
        depth += (token.kind == LABEL_OPEN) - (token.kind == LABEL_CLOSE);
    }
    return (TexSpan){start, (size_t)(token.start - start)};
}

/* What follows \newcommand or \def. One with an optional or a delimited argument is passed over. */
static void read_definition(Pool *pool, const char **at, MacroExpander *expander) {
    *at += **at == '*';
    TexMacro macro = {.name = take_argument(at)};
    const char *rest = *at + strspn(*at, " ");
    for (; char_in(*rest, "[#") && char_is_digit(rest[1]); rest += rest[2] == ']' ? 3 : 2)
        macro.arguments = rest[1] - '0';
    if (*rest != '{')
        return;
    *at = rest;
    macro.body = take_argument(at);
    ARRAY_PUSH(pool, expander->macros, macro);
}

/* The latest definition holds. */
static const TexMacro *find_macro(const MacroExpander *expander, LabelToken token) {
    for (size_t i = expander->macros.count; i-- > 0 && token.kind == LABEL_COMMAND;) {
        TexSpan name = expander->macros.items[i].name;
        if (name.length == token.length && memcmp(name.start, token.start, name.length) == 0)
            return expander->macros.items + i;
    }
    return NULL;
}

/* Writes the text with its first call expanded; false if it has none. */
static bool expand_call(const MacroExpander *expander, const char *text, Buffer *out) {
    const TexMacro *macro = NULL;
    const char *at = text, *call = text;
    while (*at && !macro) {
        call = at;
        macro = find_macro(expander, take_token(&at));
    }
    if (!macro)
        return false;
    TexSpan arguments[MOST_ARGUMENTS];
    for (int i = 0; i < macro->arguments; i++)
        arguments[i] = take_argument(&at);
    buffer_cut(out, 0);
    buffer_printf(out, "%.*s{", (int)(call - text), text);
    const char *body = macro->body.start;
    for (size_t i = 0; i < macro->body.length && out->length < MOST_BYTES; i++) {
        int number = body[i] == '#' ? body[i + 1] - '1' : -1;
        bool fills = number >= 0 && number < macro->arguments;
        TexSpan part = fills ? arguments[number] : (TexSpan){body + i, 1};
        buffer_add(out, part.start, part.length);
        i += fills;
    }
    buffer_printf(out, "}%s", at);
    return true;
}

static bool size_expanded(void *context, Label label, LabelSize *size) {
    MacroExpander *expander = context;
    if (expander->known.size && expander->known.size(expander->known.context, label, size))
        return true;
    int calls = 0;
    while (!label.verbatim && calls < MOST_CALLS && strlen(label.text) < MOST_BYTES &&
           expand_call(expander, label.text, expander->texts + calls % 2))
        label.text = buffer_text(expander->texts + calls++ % 2);
    if (!calls)
        return false;
    *size = measure_label((Ruler){0}, label);
    size->doubtful = true;
    return true;
}

Ruler macros_ruler(Pool *pool, const char *preamble, Ruler known) {
    MacroExpander *expander = POOL_NEW(pool, MacroExpander, 1);
    *expander = (MacroExpander){known, .texts = {{.pool = pool}, {.pool = pool}}};
    for (const char *at = preamble; at && *at;)
        if (label_token_is(take_token(&at),
                           "newcommand renewcommand providecommand DeclareRobustCommand def"))
            read_definition(pool, &at, expander);
    return expander->macros.count ? (Ruler){size_expanded, expander} : known;
}
