#include "cli/job.h"

#include <stdlib.h>
#include <string.h>

#include "base/deadline.h"
#include "cli/outputs.h"
#include "cli/reports.h"
#include "os/clock.h"
#include "os/file.h"

struct Job {
    const Options *options;
    const char *path; /* NULL for standard input */
    JobControl *control;
    Pool pool;
    Diag diag;
    Setter setter;
    Typesetter typesetter;
    Render *render;
    bool waits;
    JobResult result;
};

static Render *open_render(Job *job) {
    const Options *options = job->options;
    RenderOptions wanted = {.path = job->path,
                            .folder = options->base ? options->base
                                      : job->path   ? path_folder(&job->pool, job->path)
                                                    : "",
                            .template_folder = options->templates,
                            .plot = {.overrides = options->overrides.items,
                                     .override_count = options->overrides.count,
                                     .width = options->width,
                                     .font_size = options->font_size}};
    memcpy(wanted.formats, options->formats, sizeof wanted.formats);
    job->setter.folder = wanted.folder;
    job->typesetter = setter_typesetter(&job->setter);
    return render_open(&job->diag, &SYSTEM_FILES, &job->typesetter, &wanted);
}

/* What TeX and mpost read of the user's files are inputs too. */
static Strings all_inputs(Job *job) {
    Strings paths = {0}, typeset = job->setter.files;
    ARRAY_EXTEND(&job->pool, paths, job->render->inputs.paths);
    for (size_t i = 0; i < typeset.count; i++)
        strings_add_new(&job->pool, &paths,
                        path_join(&job->pool, job->setter.folder, typeset.items[i]));
    return paths;
}

static char *keep(const Buffer *text) {
    char *copy = text->length ? malloc(text->length + 1) : NULL;
    return copy ? memcpy(copy, text->bytes, text->length + 1) : NULL;
}

static void take_turn(void *context) {
    Job *job = context;
    const Options *options = job->options;
    job->render = job->render ? job->render : open_render(job);
    atomic_store(&job->control->computing, true);
    RenderState state = render_advance(job->render);
    atomic_store(&job->control->computing, false);
    job->waits = state == RENDER_WAITS;
    if (job->waits)
        return;
    Strings paths = all_inputs(job);
    bool succeeded =
        state == RENDER_DONE && outputs_write(options, job->render, paths, &job->setter);
    Buffer stats = {.pool = &job->pool}, inputs = stats;
    if (options->stats && job->render->figure.panels.count)
        report_stats(job->diag.subject, &job->render->figure, &stats);
    for (size_t i = 0; i < paths.count && options->watch; i++)
        buffer_add(&inputs, paths.items[i], strlen(paths.items[i]) + 1);
    job->result = (JobResult){succeeded, keep(&job->diag.printed), keep(&stats), keep(&inputs)};
}

Job *job_open(const Options *options, Cache *cache, const char *spec) {
    Job *job = malloc(sizeof *job);
    if (!job)
        return NULL;
    *job = (Job){.options = options,
                 .path = strcmp(spec, "-") == 0 ? NULL : spec,
                 .pool = {.deadline = {.clock = clock_thread, .seconds = options->time_limit},
                          .workers = &options->workers},
                 .setter = {.cache = cache, .may_wait = options->specs.count > 1}};
    job->diag = diag_make(&job->pool, job->path ? spec : "<stdin>");
    job->diag.quiet = options->quiet;
    job->diag.strict = options->strict;
    return job;
}

bool job_advance(Job *job, JobControl *control, JobResult *result) {
    job->control = control;
    job->setter.guard = &control->guard;
    job->pool.deadline.pulse = &control->pulse;
    deadline_resume(&job->pool);
    bool over = !pool_run(&job->pool, take_turn, job) || !job->waits;
    deadline_pause(&job->pool);
    atomic_store(&control->computing, false);
    if (over) {
        *result = job->result;
        pool_free(&job->pool);
        free(job);
    }
    guard_release(&control->guard);
    return over;
}

Setter *job_setter(Job *job) {
    return &job->setter;
}
