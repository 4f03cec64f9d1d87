/* Building one spec. Jobs share nothing, so they may run on any thread. */
#ifndef ODFMP_CLI_JOB_H
#define ODFMP_CLI_JOB_H

#include "cli/options.h"

/* How the thread that runs a job and the thread that watches over it talk. */
typedef struct {
    atomic_bool cancelled; /* the job must write nothing more */
    atomic_bool holding;   /* it has temporary files or a child, and must be waited for */
    atomic_ulong pulse;    /* see ScriptLimits */
} JobControl;

/* Its texts come from malloc, and may be NULL. */
typedef struct {
    bool succeeded;
    char *messages, *stats;
    char *inputs; /* the paths that were read, each ended by a NUL, and then an empty one */
} JobResult;

JobResult job_run(const Options *options, const char *spec, JobControl *control);

#endif
