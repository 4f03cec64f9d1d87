/* The one tokenizer of labels. It never fails: what is unbalanced is for label/latex.h to report.
 */
#ifndef ODFMP_LABEL_TOKENS_H
#define ODFMP_LABEL_TOKENS_H

#include <stdbool.h>
#include <stdint.h>

#include "label/commands.h"

typedef enum {
    LABEL_END,
    LABEL_CHARACTER,
    LABEL_COMMAND,  /* a backslash and letters */
    LABEL_SYMBOL,   /* a backslash and one other character, or none at the end */
    LABEL_OPEN,     /* { */
    LABEL_CLOSE,    /* } */
    LABEL_MATH,     /* $, $$, \( or \[, or what closes them */
    LABEL_BREAK,    /* a new line, \\, \newline, \linebreak or \par */
    LABEL_VARIABLE, /* ${name} */
} LabelTokenKind;

typedef struct {
    LabelTokenKind kind;
    const char *start;
    size_t length;
    uint32_t code; /* of a character or a symbol */
    Mode mode;     /* in which it stands: any but MODE_AROUND */
    int depth;     /* of the braces and math around it */
} LabelToken;

enum { LABEL_MOST_DEPTH = 64 };

/* Starts as {.at = text}, with the options that apply. */
typedef struct {
    const char *at;
    bool verbatim;          /* there are only characters, new lines and variables */
    bool variables;         /* otherwise ${ opens math and a group */
    const char *option_end; /* of the latest [option] */
    int depth;
    struct {
        Mode mode;           /* 0 for text */
        const char *awaited; /* the modes of its latest command's further arguments, or NULL */
        size_t dollars;      /* the length of what opened it, if it is math */
    } groups[LABEL_MOST_DEPTH];
} LabelTokens;

LabelToken label_token_next(LabelTokens *tokens);

/* The token that starts here, without its mode and depth. $$ is two of them. */
LabelToken label_token_at(const char *at, bool verbatim);

/* Whether it is one of these commands, named without backslashes and parted by spaces. */
bool label_token_is(LabelToken token, const char *commands);

static inline bool label_token_in_math(LabelToken token) {
    return token.mode == MODE_MATH || token.mode == MODE_UNIT;
}

/* Whether any TeX text has one of them. */
bool latex_uses(const char *tex, const char *commands);

#endif
