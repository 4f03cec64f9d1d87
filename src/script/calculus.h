/* The functions of Lua's whose numerics call back into it. No error of Lua's passes through GSL: it
 * is caught, and raised again afterwards. */
#ifndef ODFMP_SCRIPT_CALCULUS_H
#define ODFMP_SCRIPT_CALCULUS_H

#include "script/state.h"

/* integral(f, a, b) */
int calculus_integral(lua_State *lua);

/* difference(f, x) is the derivative from values alone. */
int calculus_difference(lua_State *lua);

#endif
