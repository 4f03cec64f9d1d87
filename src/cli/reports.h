/* What a job says about itself, for people and for make. */
#ifndef ODFMP_CLI_REPORTS_H
#define ODFMP_CLI_REPORTS_H

#include "scene/scene.h"

void report_stats(const char *spec, const Figure *figure, Buffer *out);

#define MAKE_RULE_ENDING "# Written by odfmp.\n"

/* A rule that makes the targets depend on the inputs, and an empty one for each input, so that
 * make survives its removal. */
void report_dependencies(Strings targets, Strings inputs, Buffer *out);

#endif
