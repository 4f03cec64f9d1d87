/* Building one spec. Jobs share nothing, so each turn of one may run on any thread. */
#ifndef ODFMP_CLI_JOB_H
#define ODFMP_CLI_JOB_H

#include "cli/options.h"

/* How the thread that runs a job and the thread that watches over it talk. */
typedef struct {
    atomic_bool cancelled; /* the job must write nothing more */
    atomic_bool holding;   /* it has temporary files or a child, and must be waited for */
    atomic_bool computing;
    atomic_ulong pulse; /* see Deadline */
} JobControl;

/* Its texts come from malloc, and may be NULL. */
typedef struct {
    bool succeeded;
    char *messages, *stats;
    char *inputs; /* the paths that were read, each ended by a NUL, and then an empty one */
} JobResult;

typedef struct Job Job;

/* NULL if there is no memory. */
Job *job_open(const Options *options, const char *spec);

/* True once the job is over; it is then freed. Otherwise it waits for labels, which the caller may
 * have set together with others' before the next turn. */
bool job_advance(Job *job, JobControl *control, JobResult *result);

Lettering *job_lettering(const Job *job);

#endif
