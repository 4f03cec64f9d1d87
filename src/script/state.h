/* The inside of a script, shared by the files of this folder, which alone use the Lua API. */
#ifndef ODFMP_SCRIPT_STATE_H
#define ODFMP_SCRIPT_STATE_H

#include <lauxlib.h>
#include <lua.h>
#include <stdint.h>

#include "math/program.h"
#include "math/wide.h"
#include "script/rewrite.h"
#include "script/script.h"

/* Where a chunk came from. Its chunk name is "=#" and its index here. */
typedef struct {
    Snippet snippet;
    bool expression;
} Origin;

/* What only a run in Lua meets, beside that of math/program.h. */
enum {
    MET_WRAP = MET_LAST << 1,  /* an integer has outgrown Lua's */
    MET_DOMAIN = MET_LAST << 2 /* a cause, other than overflow, for a result that is 0 or none */
};

/* See script/record.h. */
typedef enum { MODE_FLOATS, MODE_EXPLORING, MODE_GUIDED } Mode;

/* A chunk that has run; if it is a definition, `global` holds its result. */
typedef struct {
    const char *code, *global;
    Origin origin;
    double number; /* that result, if it is a number */
} Chunk;

typedef struct Routes Routes;
typedef struct Twin Twin;
typedef struct Running Running;
typedef struct Exploration Exploration;

struct Script {
    Diag *diag;
    Pool *pool;
    lua_State *lua;
    size_t memory, printed;
    bool failed;
    bool templates; /* it runs those, and knows nothing of the spec's definitions */
    bool exact;     /* it is a twin: see script/twin.h */
    ARRAY(Origin) origins;
    int error_origin, error_line; /* of the latest error; the origin is -1 if unknown */
    const Bindings *bound;
    /* References into the registry, or LUA_NOREF: */
    int shadowed; /* the globals that the bindings hide */
    int hooks;    /* what rewritten code calls */
    int library;  /* the function that finds a name of the library */
    const void *dual_metatable;
    Strings announced; /* names that the library must not supply */

    /* What the definitions and chunks have shown: */
    ARRAY(Chunk) history;
    double history_seconds;
    void (*wake)(Script *script); /* of a fork that has yet to run them; otherwise NULL */
    ARRAY(Routes *) formulas;
    size_t epoch; /* counts the changes after which formulas must be recorded anew */
    Traits traits;
    bool has_chunks; /* whose plain numbers may cancel anywhere */
    Traits loaded;   /* in the code that was compiled last */
    bool opaque;     /* some code could not be rewritten, so handles would mislead it */
    Twin *twin;
    Running *running; /* of the formula that runs */

    /* The current run: */
    Mode mode;
    bool in_formula;
    Tape *tape;
    uintptr_t serial; /* a handle is this, plus its node, plus one */
    size_t kept;      /* so many nodes are never forgotten */
    size_t floor;     /* an integrand may not use the nodes below this */
    Replay *replay;   /* guides; in any mode it holds what the run has met, and its work */
    WideReplay wide;  /* its work also counts what is recorded */
    Exploration *exploration;
    bool thorough; /* it goes deeper, and merges no branches */
    int integrals; /* that are being recorded, one within another */
};

static inline Script *script_of(lua_State *lua) {
    return *(Script **)lua_getextraspace(lua);
}

static inline int give_truth(lua_State *lua, bool truth) {
    lua_pushboolean(lua, truth);
    return 1;
}

/* A sandbox without the math prelude. Its stack holds state_locate_error, and then the table for
 * the hooks. */
Script *state_open(Diag *diag, Pool *pool);

enum { HOOKS_INDEX = 2, MOST_MEGABYTES = 256 };

/* Like state_compile, for a built-in file. */
int state_load_embedded(Script *script, const char *path, int environment);

/* Runs a built-in Lua file, with the arguments that are on the stack. Gives Lua's status. */
int state_run_embedded(Script *script, const char *path, int arguments);

/* Pushes the code as a function, rewritten if the script has hooks; or the error message.
 * `environment` is the index of its globals, or 0. */
int state_compile(Script *script, const char *code, size_t length, const char *name,
                  int environment);

/* Pushes the compiled code, or the error message. */
int state_load(Script *script, const char *code, size_t length, Origin origin);

/* Runs a step of another script's history. Gives Lua's status; an error's message is on the stack.
 */
int state_repeat(Script *script, const Chunk *chunk);

/* Pushes what a chunk returns, or the error message. A function is kept for the next call. */
int state_push_result(Script *script, const char *code, Origin origin);

/* The message handler that notes where an error arose. */
int state_locate_error(lua_State *lua);

/* Like lua_pcall. With `located`, it notes where an error arose. */
int state_call(Script *script, int arguments, int results, bool located);

bool state_is_dual(const Script *script, int index);

/* Whether the error on the stack is that of `//` or `%` on an integer zero. A formula is undefined
 * there, as it is with floats. */
bool state_is_division_by_zero(const Script *script);

/* Whether the library keeps that name out of the globals, so that it never passes for the user's.
 */
bool state_is_yielding(const char *name);

/* Lua's type of the global, without a look into the library. */
int state_global_type(Script *script, const char *name);

/* Pops a value into a global. */
void state_set_global(Script *script, const char *name);

#endif
