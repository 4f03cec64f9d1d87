/* Lua asks no metamethod when it compares a handle with a number for equality, uses it as a
 * key, or does arithmetic on two plain numbers. So those operations are spelt as calls before the
 * code runs: `t[k] == 2` becomes `eq(t[key(k)], 2)`. Every line keeps its number.
 * Lua's own count of instructions would double their time, so loops and functions count their
 * tokens instead, down from the hooks' field `left`, and call `tick` when that is spent. */
#ifndef ODFMP_SCRIPT_REWRITE_H
#define ODFMP_SCRIPT_REWRITE_H

#include "base/array.h"
#include "base/buffer.h"

/* The start of the names that rewritten code declares. */
#define HOOK "odfmp__"

typedef enum {
    REWRITE_BRANCHES,  /* equality and keys; loops count */
    REWRITE_INTEGERS,  /* also each sum and product that may wrap round; functions count */
    REWRITE_ARITHMETIC /* all operators, numerals and limits of loops; `if` is merged, and nothing
                          counts */
} RewriteDepth;

/* What the code may do besides arithmetic. */
typedef struct {
    bool bitwise;  /* works on bits, and so presumably means integers to wrap round */
    bool stateful; /* a function changes something outside itself */
    bool erratic;  /* a second run may differ: it draws random numbers, or catches errors */
    bool prints;
} Traits;

static inline Traits traits_joined(Traits a, Traits b) {
    return (Traits){a.bitwise || b.bitwise, a.stateful || b.stateful, a.erratic || b.erratic,
                    a.prints || b.prints};
}

typedef struct {
    /* A chunk that takes the table of hooks, and returns the code as a function. NULL if nothing
     * needed to change. script/native.c has the hooks. */
    const char *code;
    Traits traits;
    Strings globals; /* that the code assigns to */
} Rewritten;

/* Lua must have compiled the code, which also bounds its nesting. */
Rewritten rewrite_code(Pool *pool, const char *code, RewriteDepth depth);

#endif
