/* The inside of a formula, and its route to each kind of number: by its recording where that
 * reaches, and else by Lua. script/review.h decides which kind is to be believed. */
#ifndef ODFMP_SCRIPT_ROUTES_H
#define ODFMP_SCRIPT_ROUTES_H

#include "math/adjoint.h"
#include "script/recording.h"
#include "script/twin.h"

struct Routes {
    Script *script;   /* in which it runs now; see script/fork.h */
    const char *code; /* a chunk that returns its function */
    Snippet expression;
    Strings variables;
    const Bindings *bindings;
    Traits traits;
    bool careful; /* as a Replay is */

    /* All that it learns is its own, so that its values do not depend on what else has run: */
    Pool pool;
    Running *running; /* these two are for its runs in Lua */
    bool exacting;

    size_t epoch; /* the script's, when these were made: */
    Wanted wanted;
    Replay *recording;       /* NULL if there is none */
    bool exact;              /* see script/recording.h */
    Adjoint *adjoint;        /* of that, once a gradient is asked for */
    const Script *wide_twin; /* NULL, or the one whose tape has `wide_node` */
    int wide_node;

    /* Of the latest run: */
    unsigned met;
    bool replayed; /* Lua was not needed */
    double work;   /* so far */
};

/* NULL if there is none. */
Replay *route_recording(Routes *routes, Wanted wanted);

/* A condition's number is 1 if it holds. */
Reply route_floats(Routes *routes, const double *arguments, const Word *words, Wanted wanted);

/* After route_floats: the value and its noise from vast numbers, if those are enough. */
bool route_vast(Routes *routes, Jet *value);

typedef enum { JETS_PLAIN, JETS_SATURATING, JETS_TYING } JetKind;

Enclosure route_jets(Routes *routes, const Jet *arguments, JetKind kind, Jet *result);

Wide route_wide(Routes *routes, const double *arguments, Patience patience);

/* As in script/formula.h. */
bool route_gradient(Routes *routes, const double *arguments, size_t first, size_t count,
                    double *value, double *slopes);
int route_to_tape(Routes *routes, Tape *tape, bool condition);

#endif
