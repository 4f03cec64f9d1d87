/* Lua folds constants and wraps integers before any metamethod sees them. So a script has a twin: a
 * second Lua state that runs its definitions and chunks again with every operation rewritten. There
 * a plain number is exact, and any other constant is a node that wide numbers can evaluate. A twin
 * reports nothing. */
#ifndef ODFMP_SCRIPT_TWIN_H
#define ODFMP_SCRIPT_TWIN_H

#include "script/state.h"

/* How much work one evaluation may take, and as much again the chunks before it. */
typedef enum { TWIN_BRIEF = 400000, TWIN_PATIENT = 12000000 } Patience;

/* The twin, up to date and with these bindings. NULL if it cannot run the script's code. */
Script *twin_awaken(Script *script, const Bindings *bindings, Patience patience);

/* Pushes what the chunk returns, which is kept for the next call if it is a function. If it fails
 * nothing is pushed. */
bool twin_push(Script *twin, const char *code);

/* Of a chunk that returns a number; or, if there are arguments, a function of them. */
Wide twin_evaluate(Script *script, const char *code, const Bindings *bindings,
                   const double *arguments, size_t count, Patience patience);

#endif
