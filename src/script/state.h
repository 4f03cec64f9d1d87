/* The inside of a script, shared by the files of this folder, which alone use the Lua API. */
#ifndef ODFMP_SCRIPT_STATE_H
#define ODFMP_SCRIPT_STATE_H

#include <lauxlib.h>
#include <lua.h>
#include <stdint.h>

#include "script/script.h"

/* Where a chunk came from. Its chunk name is "=#" and its index here. */
typedef struct {
    Snippet snippet;
    bool expression;
} Origin;

struct Script {
    Diag *diag;
    lua_State *lua;
    ScriptLimits limits;
    double deadline;
    size_t memory, printed, calls;
    bool failed, out_of_time;
    ARRAY(Origin) origins;
    int error_origin, error_line; /* of the latest error; the origin is -1 if unknown */
    const Bindings *bound;
    int shadowed; /* registry reference to the globals that the bindings hide */

    /* While a formula runs on intervals: */
    bool enclosing;
    bool undecided;  /* a branch was met that the interval cannot decide */
    bool exacting;   /* the user's code may test for equality or index tables, unseen by us */
    ARRAY(Jet) jets; /* a light userdata is `serial` plus an index here, plus one */
    uintptr_t serial;
};

static inline Script *script_of(lua_State *lua) {
    return *(Script **)lua_getextraspace(lua);
}

/* A sandbox without the math prelude. */
Script *state_open(Diag *diag, ScriptLimits limits);

/* Has Lua look at the clock as it runs. That halves its speed, so it starts only once there is code
 * that could loop; plain arithmetic is timed between calls. */
void state_mind_time(Script *script);

/* Pushes a built-in file's code, or the error message. */
int state_load_embedded(Script *script, const Source *source);

/* Runs a built-in Lua file, with the arguments that are on the stack. */
bool state_run_embedded(Script *script, const char *path, int arguments, int results);

/* Pushes the compiled code, or the error message. */
int state_load(Script *script, const char *code, size_t length, Origin origin);

/* Like lua_pcall. With `located`, it notes where an error arose. */
int state_call(Script *script, int arguments, int results, bool located);

/* Pops and reports the error. `context` is added to the message; `otherwise` is its place if the
 * stack did not tell. Returns false. */
bool state_report(Script *script, int status, Place otherwise, const char *context);

/* Pushes the table of libm's functions, which take numbers and intervals alike, and gives
 * intervals their operators. */
void native_open(Script *script);

void native_push_jet(Script *script, Jet jet);

/* False if the value is no interval of the current evaluation. */
bool native_to_jet(Script *script, int index, Jet *jet);

#endif
