#include "label/tokens.h"

#include <string.h>

#include "base/text.h"

/* Those of a command that is not known. */
static const char UNKNOWN_ARGUMENTS[] = {MODE_UNKNOWN, MODE_UNKNOWN, MODE_UNKNOWN, MODE_UNKNOWN,
                                         '\0'};

static size_t variable_length(const char *at) {
    if (!text_starts(at, "${") || !(char_is_letter(at[2]) || at[2] == '_'))
        return 0;
    size_t length = 2;
    while (char_is_word(at[length]) || at[length] == '.')
        length++;
    return at[length] == '}' ? length + 1 : 0;
}

/* `*at` is just past the backslash. */
static LabelTokenKind read_escape(const char **at, uint32_t *code) {
    const char *name = *at;
    *at += text_letters(name);
    if (*at > name)
        return text_among(name, (size_t)(*at - name), "newline linebreak par") ? LABEL_BREAK
                                                                               : LABEL_COMMAND;
    *code = **at ? utf8_next(at) : 0;
    return *name == '\\' ? LABEL_BREAK : char_in(*name, "()[]") ? LABEL_MATH : LABEL_SYMBOL;
}

LabelToken label_token_at(const char *at, bool verbatim) {
    LabelToken token = {.kind = LABEL_END, .start = at};
    if (!*at)
        return token;
    token.code = utf8_next(&at);
    char sign = verbatim ? ' ' : *token.start;
    token.kind = token.code == '\n' ? LABEL_BREAK
                 : sign == '\\'     ? read_escape(&at, &token.code)
                 : sign == '{'      ? LABEL_OPEN
                 : sign == '}'      ? LABEL_CLOSE
                 : sign == '$'      ? LABEL_MATH
                                    : LABEL_CHARACTER;
    token.length = (size_t)(at - token.start);
    return token;
}

static void enter(LabelTokens *tokens, Mode mode, size_t dollars) {
    if (tokens->depth + 1 == LABEL_MOST_DEPTH)
        return;
    tokens->depth++;
    tokens->groups[tokens->depth].mode = mode;
    tokens->groups[tokens->depth].awaited = NULL;
    tokens->groups[tokens->depth].dollars = dollars;
}

static void follow(LabelTokens *tokens, LabelToken token) {
    const char **awaited = &tokens->groups[tokens->depth].awaited;
    bool in_dollars = tokens->groups[tokens->depth].dollars;
    if (token.kind == LABEL_COMMAND) {
        *awaited = command_find(token.start + 1, token.length - 1).arguments;
        *awaited = *awaited || token.mode != MODE_TEXT ? *awaited : UNKNOWN_ARGUMENTS;
    } else if (token.kind == LABEL_OPEN) {
        Mode mode = *awaited && **awaited ? (Mode) * (*awaited)++ : MODE_AROUND;
        enter(tokens, mode == MODE_AROUND ? token.mode : mode, 0);
    } else if (token.kind == LABEL_MATH && !in_dollars) {
        enter(tokens, MODE_MATH, *token.start == '$' ? token.length : 1);
    } else if (token.kind == LABEL_MATH || (token.kind == LABEL_CLOSE && tokens->depth)) {
        tokens->depth--;
    } else if (*awaited && *token.start == '[') { /* an option may come before the arguments */
        const char *end = strchr(token.start, ']');
        *awaited = end && char_in(end[1], "{[") ? *awaited : NULL;
        tokens->option_end = end;
    } else if ((!tokens->option_end || token.start > tokens->option_end) &&
               !char_in(*token.start, *awaited && **awaited == MODE_UNKNOWN ? "*" : " *")) {
        *awaited = NULL;
    }
}

LabelToken label_token_next(LabelTokens *tokens) {
    LabelToken token = label_token_at(tokens->at, tokens->verbatim);
    size_t variable = tokens->variables ? variable_length(token.start) : 0;
    if (variable)
        token = (LabelToken){.kind = LABEL_VARIABLE, .start = token.start, .length = variable};
    /* $$ is one sign, unless it parts two formulas or a variable follows. */
    if (token.kind == LABEL_MATH && text_starts(token.start, "$$") &&
        tokens->groups[tokens->depth].dollars != 1 &&
        !(tokens->variables && variable_length(token.start + 1)))
        token.length++;
    Mode mode = tokens->groups[tokens->depth].mode;
    token.mode = mode ? mode : MODE_TEXT;
    token.depth = tokens->depth;
    tokens->at += token.length;
    follow(tokens, token);
    return token;
}

bool label_token_is(LabelToken token, const char *commands) {
    return token.kind == LABEL_COMMAND && text_among(token.start + 1, token.length - 1, commands);
}

bool latex_uses(const char *tex, const char *commands) {
    for (const char *at = tex; (at = strchr(at, '\\'));) {
        LabelToken token = label_token_at(at, false);
        at += token.length;
        if (label_token_is(token, commands))
            return true;
    }
    return false;
}
