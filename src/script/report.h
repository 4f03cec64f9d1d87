/* How a script's first error reaches the user. */
#ifndef ODFMP_SCRIPT_REPORT_H
#define ODFMP_SCRIPT_REPORT_H

#include "script/state.h"

/* Returns false. */
bool report_message(Script *script, Place place, const char *message);

/* Pops and reports an error of Lua's. `context` ends the message; `otherwise` is its place if the
 * stack did not tell. Returns false. */
bool report_error(Script *script, int status, Place otherwise, const char *context);

/* That the value on top of the stack is not what is wanted. */
void report_unwanted(Script *script, Place place, Wanted wanted, const char *context);

#endif
