/* Where a job's outputs go. Under a name that odfmp chose, it replaces only what it wrote itself.
 */
#ifndef ODFMP_CLI_OUTPUTS_H
#define ODFMP_CLI_OUTPUTS_H

#include "cli/options.h"
#include "core/render.h"
#include "typeset/setter.h"

/* `inputs` are all the files that were read, for the spec and for its labels. False after an error;
 * no file has changed then. */
bool outputs_write(const Options *options, const Render *render, Strings inputs, Setter *setter);

#endif
