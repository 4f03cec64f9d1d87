/* Lua 5.4's tokens. The text must be one that Lua has compiled. */
#ifndef ODFMP_SCRIPT_TOKENS_H
#define ODFMP_SCRIPT_TOKENS_H

#include <stdbool.h>
#include <stddef.h>

typedef enum { TOKEN_END, TOKEN_NAME, TOKEN_NUMBER, TOKEN_STRING, TOKEN_SIGN } TokenKind;

/* Keywords count as signs. */
typedef struct {
    TokenKind kind;
    const char *text;
    size_t length;
} Token;

/* The first token from `at` on, after white space and comments. */
Token token_next(const char *at);

/* The first comment from `at` on that ends with its line, or NULL. */
const char *token_next_comment(const char *at);

/* Whether the token is one of the signs in `list`, parted by spaces. */
bool token_is(Token token, const char *list);

#endif
