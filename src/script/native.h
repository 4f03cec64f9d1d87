/* The rows of math/routine.h as functions and operators of Lua's, for every kind of argument. */
#ifndef ODFMP_SCRIPT_NATIVE_H
#define ODFMP_SCRIPT_NATIVE_H

#include "script/state.h"

/* Gives handles their operators, and adds the hooks of script/rewrite.h to the table on top of the
 * stack. */
void native_open(Script *script);

/* Pushes a table of these functions. */
void native_push_functions(lua_State *lua, const Routine *(*row)(size_t));

/* In a twin, pushes the number that was probably typed: 0.1 for the float nearest to it. */
void native_push_decimal(Script *script, double value);

#endif
