/* A script belongs to one thread. Another thread gets a fork of it, and borrows the formulas that
 * it works on. They give the same values there, since no code has side effects. */
#ifndef ODFMP_SCRIPT_FORK_H
#define ODFMP_SCRIPT_FORK_H

#include "script/script.h"

/* False if some code has side effects, or takes too long to be run once more. */
bool script_can_fork(const Script *script);

/* It reports to `diag`, whose pool owns it. The script must not run while its forks do. */
Script *script_fork(const Script *script, Diag *diag);

/* The script's formulas with these very bindings run in `to` from now on: a fork, or the script. */
void script_lend(const Script *script, const Bindings *bindings, Script *to);

/* After the error of a fork has been passed on. */
void script_fail(Script *script);

#endif
