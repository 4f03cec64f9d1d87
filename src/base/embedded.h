/* The Lua sources and templates that the build compiles into the program. */
#ifndef ODFMP_BASE_EMBEDDED_H
#define ODFMP_BASE_EMBEDDED_H

#include "base/diag.h"

/* By its path in the source tree, such as "lua/prelude.lua". NULL if there is none. Its text is
 * Lua bytecode: compiling it on each run would take longer than fitting a usual figure. */
const Source *embedded_find(const char *path);

#endif
