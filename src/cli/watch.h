#ifndef ODFMP_CLI_WATCH_H
#define ODFMP_CLI_WATCH_H

#include "cli/options.h"

/* Builds the specs, and each again whenever a file that it read changes, until a signal ends it. */
_Noreturn void watch_run(Pool *pool, const Options *options);

#endif
