/* Building one spec with the core. Jobs share only the cache, so each turn of one may run on any
 * thread. */
#ifndef ODFMP_CLI_JOB_H
#define ODFMP_CLI_JOB_H

#include "cli/options.h"
#include "typeset/setter.h"

/* How the thread that runs a job and the thread that watches over it talk. */
typedef struct {
    Guard guard;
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
Job *job_open(const Options *options, Cache *cache, const char *spec);

/* True once the job is over; it is then freed. Otherwise it waits for labels, which the caller may
 * have set together with others' before the next turn. */
bool job_advance(Job *job, JobControl *control, JobResult *result);

Setter *job_setter(Job *job);

#endif
