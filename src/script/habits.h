/* Formulas as they are pasted, or typed by someone who is used to another tool. */
#ifndef ODFMP_SCRIPT_HABITS_H
#define ODFMP_SCRIPT_HABITS_H

#include "base/buffer.h"

typedef struct {
    const char *fix; /* NULL if nothing was recognised */
    int column;      /* characters into the formula */
} Habit;

/* Spells typographic signs and Greek letters as Lua does: 2π − x² becomes 2*pi - x^2.
 * Strings stay as they are. */
const char *habit_to_ascii(Pool *pool, const char *formula);

/* What Lua would accept but misread: a comment, or parentheses that close the wrong thing. */
Habit habit_find_silent(const char *formula);

/* The first foreign spelling in a formula that failed. If `name` is not NULL, that name was
 * undefined, and only its use is looked at. */
Habit habit_find(Pool *pool, const char *formula, const char *name);

/* Advice on an undefined name, and on a message of Lua's. NULL if there is none. */
const char *habit_of_name(const char *name);
const char *habit_of_message(const char *message);

#endif
