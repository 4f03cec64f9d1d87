#include "label/tokens.h"

#include <string.h>

#include "base/text.h"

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
    while (char_is_letter(**at))
        ++*at;
    if (*at > name)
        return text_among(name, (size_t)(*at - name), "newline linebreak par") ? LABEL_BREAK
                                                                               : LABEL_COMMAND;
    *code = **at ? utf8_next(at) : 0;
    return *name == '\\' ? LABEL_BREAK : char_in(*name, "()[]") ? LABEL_MATH : LABEL_SYMBOL;
}

static LabelTokenKind read_kind(LabelTokens *tokens, LabelToken *token) {
    size_t variable = tokens->variables ? variable_length(tokens->at) : 0;
    tokens->at += variable;
    if (variable || !*tokens->at)
        return variable ? LABEL_VARIABLE : LABEL_END;
    token->code = utf8_next(&tokens->at);
    if (token->code == '\n')
        return LABEL_BREAK;
    if (tokens->verbatim)
        return LABEL_CHARACTER;
    switch (token->code) {
    case '\\':
        return read_escape(&tokens->at, &token->code);
    case '{':
        return LABEL_OPEN;
    case '}':
        return LABEL_CLOSE;
    case '$':
        /* $$ is one sign, unless it parts two formulas or a variable follows. */
        tokens->at += *tokens->at == '$' && tokens->groups[tokens->depth].dollars != 1 &&
                      !(tokens->variables && variable_length(tokens->at));
        return LABEL_MATH;
    default:
        return LABEL_CHARACTER;
    }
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
    } else if (token.kind == LABEL_OPEN) {
        Mode mode = *awaited && **awaited ? (Mode)*(*awaited)++ : MODE_AROUND;
        enter(tokens, mode == MODE_AROUND ? token.mode : mode, 0);
    } else if (token.kind == LABEL_MATH && !in_dollars) {
        enter(tokens, MODE_MATH, *token.start == '$' ? token.length : 1);
    } else if (token.kind == LABEL_MATH || (token.kind == LABEL_CLOSE && tokens->depth)) {
        tokens->depth--;
    } else if (*awaited && *token.start == '[') { /* an option may come before the arguments */
        const char *end = strchr(token.start, ']');
        *awaited = end && char_in(end[1], "{[") ? *awaited : NULL;
        tokens->option_end = end;
    } else if ((!tokens->option_end || token.start > tokens->option_end) && !char_in(*token.start, " *")) {
        *awaited = NULL;
    }
}

LabelToken label_token_next(LabelTokens *tokens) {
    Mode mode = tokens->groups[tokens->depth].mode;
    LabelToken token = {.start = tokens->at, .mode = mode ? mode : MODE_TEXT, .depth = tokens->depth};
    token.kind = read_kind(tokens, &token);
    token.length = (size_t)(tokens->at - token.start);
    follow(tokens, token);
    return token;
}

bool label_token_is(LabelToken token, const char *commands) {
    return token.kind == LABEL_COMMAND && text_among(token.start + 1, token.length - 1, commands);
}

bool latex_uses(const char *tex, const char *commands) {
    for (const char *at = tex; (at = strchr(at, '\\'));) {
        LabelToken token = {.start = at++};
        token.kind = read_escape(&at, &token.code);
        token.length = (size_t)(at - token.start);
        if (label_token_is(token, commands))
            return true;
    }
    return false;
}
