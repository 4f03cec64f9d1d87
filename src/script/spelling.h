/* Formulas as they are pasted, or typed by someone who is used to another tool. */
#ifndef ODFMP_SCRIPT_SPELLING_H
#define ODFMP_SCRIPT_SPELLING_H

#include "base/buffer.h"

typedef struct {
    const char *fix; /* NULL if nothing was recognised */
    int column;      /* characters into the formula */
} Misspelling;

/* Spells typographic signs and Greek letters as Lua does: 2π − x² becomes 2*pi - x^2.
 * Strings stay as they are. */
const char *spelling_to_ascii(Pool *pool, const char *formula);

/* What Lua would accept but misread: a comment, or parentheses that close the wrong thing. */
Misspelling spelling_find_silent(const char *formula);

/* The first foreign spelling in a formula that failed. If `name` is not NULL, that name was
 * undefined, and only its use is looked at. */
Misspelling spelling_find(Pool *pool, const char *formula, const char *name);

/* Advice on an undefined name, and on a message of Lua's. NULL if there is none. */
const char *spelling_advice_on_name(const char *name);
const char *spelling_advice_on_message(const char *message);

#endif
