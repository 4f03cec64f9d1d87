#include "script/fork.h"

#include "script/library.h"
#include "script/report.h"
#include "script/routes.h"

/* In seconds. Chunks that take longer would delay each fork by more than most curves take. */
static const double LONGEST_HISTORY = 0.05;

bool script_can_fork(const Script *script) {
    Traits traits = script->traits;
    for (size_t i = 0; i < script->formulas.count; i++)
        traits = traits_joined(traits, script->formulas.items[i]->traits);
    return !script->failed && !traits.stateful && !traits.erratic && !traits.prints &&
           script->history_seconds < LONGEST_HISTORY;
}

/* Recorded formulas need no Lua, so most forks never get here. */
static void wake(Script *fork) {
    fork->wake = NULL;
    int status = library_open(fork);
    for (size_t i = 0; i < fork->history.count && status == LUA_OK; i++)
        status = state_repeat(fork, fork->history.items + i);
    if (status != LUA_OK)
        report_error(fork, status, (Place){0}, "");
}

Script *script_fork(const Script *script, Diag *diag) {
    Script *fork = state_open(diag, diag->pool);
    fork->announced = script->announced;
    fork->history = script->history;
    fork->epoch = script->epoch;
    fork->traits = script->traits;
    fork->has_chunks = script->has_chunks;
    fork->opaque = script->opaque;
    fork->wake = wake;
    return fork;
}

void script_lend(const Script *script, const Bindings *bindings, Script *to) {
    for (size_t i = 0; i < script->formulas.count; i++) {
        Routes *routes = script->formulas.items[i];
        if (routes->bindings != bindings)
            continue;
        routes->script = to;
        routes->pool.parent = to->pool;
        routes->wide_twin = NULL;
    }
}

void script_fail(Script *script) {
    script->failed = true;
}
