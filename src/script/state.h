/* The inside of a script, shared by the files of this folder, which alone use the Lua API. */
#ifndef ODFMP_SCRIPT_STATE_H
#define ODFMP_SCRIPT_STATE_H

#include <lauxlib.h>
#include <lua.h>
#include <stdint.h>

#include "script/rewrite.h"
#include "script/script.h"

/* Where a chunk came from. Its chunk name is "=#" and its index here. */
typedef struct {
    Snippet snippet;
    bool expression;
} Origin;

/* Why a value could not be had. */
typedef enum { DOUBT_RANGE, DOUBT_INTEGER, DOUBT_INTEGRAL, DOUBT_NEGATIVE, DOUBT_COUNT } Doubt;

/* An interval, and its value where the stretch begins. */
typedef struct {
    Jet jet;
    double start;
} Slot;

/* A chunk that has run; if it is a definition, `global` holds its result. */
typedef struct {
    const char *code, *global;
} Chunk;

typedef struct Twins Twins;
typedef struct Integrals Integrals;
typedef struct Recorder Recorder;

struct Script {
    Diag *diag;
    lua_State *lua;
    size_t memory, printed;
    size_t entries; /* times that a global may have changed */
    size_t work;    /* operations so far, roughly */
    bool failed;
    bool templates; /* it runs those, and knows nothing of the spec's definitions */
    ARRAY(Origin) origins;
    int error_origin, error_line; /* of the latest error; the origin is -1 if unknown */
    const Bindings *bound;
    /* References into the registry, or LUA_NOREF: */
    int shadowed; /* the globals that the bindings hide */
    int hooks;    /* what rewritten code calls */
    int library;  /* the function that finds a name of the library */
    int duals;    /* the function that applies a named one to dual numbers */
    const void *dual_metatable;
    Strings announced; /* names that the library must not supply */

    /* What the definitions and chunks have shown: */
    ARRAY(Chunk) history;
    Traits traits;
    bool strained; /* a float overflowed or underflowed */
    bool exacting; /* they or the formulas test for equality, or index tables */
    bool opaque;   /* some code could not be rewritten, so intervals would mislead it */
    Twins *twins;
    Integrals *integrals;

    /* What the current evaluation has met: */
    Traits loaded;   /* in the code that was compiled last */
    unsigned doubts; /* a bit for each Doubt */
    bool in_formula;
    bool integrated; /* an integral, whose digits no wide number increases */
    bool stepped;    /* a step function has made a plain number of an interval */
    bool blurred;    /* a number that has lost half its digits */
    bool drowned;    /* or all, or a branch that rounding decides */

    /* While a formula runs on intervals: */
    bool enclosing;
    bool undecided;    /* a branch was met that the interval cannot decide */
    bool saturating;   /* overflow and underflow widen an enclosure */
    bool tying;        /* they are single numbers, in the arithmetic of script/ties.h */
    ARRAY(Slot) slots; /* a light userdata is `serial` plus an index here, plus one */
    uintptr_t serial;
    size_t floor;    /* an integrand may not use the slots below this */
    size_t trespass; /* the lowest one that it tried to use */

    Recorder *recorder; /* while a formula is recorded on a tape; otherwise NULL */

    /* In a twin, which runs the same code on wide numbers: */
    int bits;         /* 0 in any other script */
    size_t most_work; /* beyond which it raises an error */
    bool unsure;      /* more bits might decide a branch otherwise */
};

static inline Script *script_of(lua_State *lua) {
    return *(Script **)lua_getextraspace(lua);
}

/* A sandbox without the math prelude. */
Script *state_open(Diag *diag);

/* Pushes a built-in file's code, or the error message. */
int state_load_embedded(Script *script, const Source *source);

/* Runs a built-in Lua file, with the arguments that are on the stack. */
bool state_run_embedded(Script *script, const char *path, int arguments, int results);

/* Like state_load_embedded, for a file of the library, in the form that this script needs. It first
 * pops the table that the file takes for its globals, or nil. */
int state_load_library(Script *script, const char *path);

/* Pushes the compiled code, or the error message. */
int state_load(Script *script, const char *code, size_t length, Origin origin);

/* The message handler that notes where an error arose. */
int state_locate_error(lua_State *lua);

/* Like lua_pcall. With `located`, it notes where an error arose. */
int state_call(Script *script, int arguments, int results, bool located);

/* Pops and reports the error. `context` is added to the message; `otherwise` is its place if the
 * stack did not tell. Returns false. */
bool state_report(Script *script, int status, Place otherwise, const char *context);

bool state_is_dual(const Script *script, int index);

/* Whether the error on the stack is that of `//` or `%` on an integer zero. A formula is undefined
 * there, as it is with floats. */
bool state_is_division_by_zero(const Script *script);

/* Ends an operator's metamethod with that of the operand that is a table. */
int state_delegate(lua_State *lua, const char *metamethod);

/* Puts a function into the table at that index, with `entry` as its upvalue. */
void state_set_entry(lua_State *lua, int table, const char *name, lua_CFunction function,
                     size_t entry);

/* Pops a value into a global. */
void state_set_global(Script *script, const char *name);

#endif
