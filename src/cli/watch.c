/* Files are polled by name, which works on every system and also sees a save by renaming. */
#include "cli/watch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/batch.h"
#include "os/clock.h"
#include "os/file.h"

enum { POLL_MS = 80 };

typedef struct {
    char *inputs;         /* as in a JobResult */
    uint64_t built, seen; /* fingerprints of the inputs: at the build, and at the latest poll */
} Watched;

/* `latest` receives when one of the files last changed. */
static uint64_t fingerprint(const char *inputs, double *latest) {
    uint64_t hash = 1;
    *latest = 0;
    for (const char *path = inputs; path && *path; path += strlen(path) + 1) {
        FileStatus status = file_status(path);
        hash += status.signature;
        *latest = greater(*latest, status.changed);
    }
    return hash;
}

static void build(Pool *pool, const Options *options, Strings specs, Watched *const *due,
                  JobResult *results) {
    double start = clock_calendar(), latest = 0;
    memset(results, 0, specs.count * sizeof *results);
    batch_run(pool, options, specs, results);
    for (size_t i = 0; i < specs.count; i++) {
        if (results[i].inputs) {
            free(due[i]->inputs);
            due[i]->inputs = results[i].inputs;
        }
        due[i]->seen = fingerprint(due[i]->inputs, &latest);
        /* A save during the build may have come after the file was read. */
        bool raced = latest > start - 0.01 && latest < clock_calendar() + 1;
        due[i]->built = raced ? 0 : due[i]->seen;
        if (!options->quiet)
            (void)fprintf(stderr, "odfmp: %s %s; watching\n", specs.items[i],
                          results[i].succeeded ? "is built" : "failed");
    }
}

_Noreturn void watch_run(Pool *pool, const Options *options) {
    size_t count = options->specs.count;
    Watched *watched = POOL_NEW(pool, Watched, count), **due = POOL_NEW(pool, Watched *, count);
    JobResult *results = POOL_NEW(pool, JobResult, count);
    Strings specs = {POOL_NEW(pool, const char *, count), 0, count};
    for (size_t i = 0; i < count; i++) {
        watched[i].inputs = calloc(strlen(options->specs.items[i]) + 2, 1);
        if (!watched[i].inputs)
            pool_fail(pool);
        memcpy(watched[i].inputs, options->specs.items[i], strlen(options->specs.items[i]));
    }
    for (bool first = true;; first = false) {
        specs.count = 0;
        for (size_t i = 0; i < count; i++) {
            double latest = 0;
            uint64_t now = fingerprint(watched[i].inputs, &latest);
            if (first ||
                (now != watched[i].built && now == watched[i].seen)) { /* changed, and at rest */
                due[specs.count] = watched + i;
                specs.items[specs.count++] = options->specs.items[i];
            }
            watched[i].seen = now;
        }
        if (specs.count)
            build(pool, options, specs, due, results);
        clock_sleep_ms(POLL_MS);
    }
}
