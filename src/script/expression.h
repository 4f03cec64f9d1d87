/* What definitions, constants and formulas have in common. */
#ifndef ODFMP_SCRIPT_EXPRESSION_H
#define ODFMP_SCRIPT_EXPRESSION_H

#include "script/state.h"

/* Makes these the family's variables, in place of the ones before. NULL for none. */
void bindings_apply(Script *script, const Bindings *bindings);

/* Forgets what the evaluation before has met. */
static inline void expression_begin(Script *script) {
    script->replay->met = 0;
}

/* The chunk that returns `before` (expression) `after`. */
const char *expression_code(Script *script, Snippet expression, const char *before,
                            const char *after);

/* Pushes the value of such a chunk, or the error. */
int expression_run(Script *script, Snippet expression, const char *code);

/* Pushes the value and gives the chunk, or reports why not and gives NULL. */
const char *expression_push(Script *script, Snippet expression, const char *before,
                            const char *after);

#endif
