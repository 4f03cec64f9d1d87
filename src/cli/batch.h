/* Builds specs on worker threads. The calling thread prints their messages in order, shows
 * progress, and sees to it that a signal or a stuck job leaves nothing half done. */
#ifndef ODFMP_CLI_BATCH_H
#define ODFMP_CLI_BATCH_H

#include "cli/job.h"

/* Returns how many specs failed. `results` may be NULL; otherwise it receives each job's result,
 * with only `inputs` left for the caller to free. */
size_t batch_run(Pool *pool, const Options *options, Strings specs, JobResult *results);

#endif
