/* Lua never computes with anything but floats. To run on other numbers, a function is called with
 * handles: light userdata that stand for nodes of the script's tape, and whose operators add more.
 * What a comparison of handles gives depends on the script's mode:
 * - exploring, the function runs once for each way that its comparisons can go;
 * - guided, each node is enclosed as it is made, and the enclosures decide;
 * - in a twin, wide numbers decide about nodes that do not vary. */
#ifndef ODFMP_SCRIPT_RECORD_H
#define ODFMP_SCRIPT_RECORD_H

#include "script/state.h"

/* NO_NODE unless the value is a handle that the running code may use. */
int record_handle_at(const Script *script, int index);

/* The node of a handle or a number. Raises an error for anything else. */
int record_check(lua_State *lua, int index);

/* Pushes a handle; or a plain number, if that says as much. */
void record_push(Script *script, int node);

/* Counts an operation, and raises an error if there have been too many. */
void record_spend(lua_State *lua);

/* These end a function of Lua's, whose arguments are numbers or handles. */
int record_call(lua_State *lua, const Routine *routine);
int record_comparison(lua_State *lua, Op comparison);

/* Likewise, with the plain number that a handle stands for. */
int record_key(lua_State *lua);

/* Forgets the nodes that were added since the tape had `count`, unless code may have kept them. */
void record_forget(Script *script, size_t count);

/* Pops a function and its `given` arguments, explores it, and gives the node of its result.
 * A branch that fails, is too deep or gives something that is not wanted is an OP_ESCAPE. */
int record_explore(Script *script, int given, Wanted wanted);

/* merged(f) is f, but if it is explored its branches are joined where it returns. So a row of such
 * calls takes as many runs as their branches have in sum, not in product. */
int record_merged(lua_State *lua);

/* Pops a function and runs it guided. Such runs may nest. */
Enclosure record_guided(Script *script, const Jet *arguments, size_t count, Jet *result);

#endif
