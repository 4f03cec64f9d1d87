#include "cli/job.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/deadline.h"
#include "base/file.h"
#include "base/text.h"
#include "cli/commit.h"
#include "cli/reports.h"
#include "cli/triage.h"
#include "figure/figure.h"
#include "spec/drawing.h"
#include "spec/read.h"

/* True sizes can lead layout to try other labels. That seldom happens even once. */
enum { MOST_ROUNDS = 16 };

struct Job {
    const Options *options;
    const char *path; /* NULL for standard input */
    JobControl *control;
    Pool pool;
    Diag diag;
    Inputs inputs;
    const Source *yaml; /* of the spec, until it is known to be sound */
    Spec spec;
    Sketches sketches;
    Figure figure;
    Emitter emitter;
    const char *stem;
    const char *outputs[OUTPUT_COUNT]; /* NULL for what is not written */
    Pendings files;
    Lettering *lettering; /* NULL unless odfmp itself draws the picture */
    size_t stage;         /* the next to run */
    int rounds;           /* of setting labels */
    bool waits;           /* for labels; the stage then runs again */
    JobResult result;
};

/* From here on a signal waits for the job to tidy up. False if one has come already. */
static bool hold(Job *job) {
    atomic_store(&job->control->holding, true);
    return !atomic_load(&job->control->cancelled);
}

static bool read_spec(Job *job) {
    const char *ending = job->path ? path_ending(job->path) : "";
    OutputFormat format = output_named(ending + (*ending == '.'));
    if (format != OUTPUT_COUNT && format != OUTPUT_POLY && format != OUTPUT_JSON)
        return diag_error(&job->diag, (Place){0},
                          "this is a kind of file that odfmp writes; give it the .yaml spec");
    const Source *source = inputs_read(&job->inputs, job->path, LARGEST_SPEC, (Place){0});
    if (source && text_alike(ending, ".bezier"))
        return spec_read_drawing(&job->diag, source, &job->spec);
    job->yaml = source;
    return source && spec_read(&job->inputs, source, &job->spec);
}

static PlotOptions plot_options(const Job *job) {
    const Options *options = job->options;
    return (PlotOptions){options->overrides.items, options->overrides.count, options->width, 0,
                         options->font_size};
}

static bool build_figure(Job *job) {
    PlotOptions plot = plot_options(job);
    return figure_draw(&job->inputs, &job->spec, &plot, &job->sketches);
}

static bool find_templates(Job *job) {
    job->emitter = (Emitter){.inputs = &job->inputs,
                             .figure = &job->figure,
                             .spec_name = path_name(job->diag.subject),
                             .choices = job->spec.templates,
                             .template_folder = job->options->templates};
    if (!emitter_find_templates(&job->emitter))
        return false;
    LetteringOptions options = {job->inputs.folder, job->spec.preamble, !job->options->no_cache,
                                job->options->time_limit};
    for (OutputFormat format = 0; format < OUTPUT_COUNT && !job->lettering; format++)
        if (job->options->formats[format] && output_is_picture(format) &&
            emitter_can_draw(&job->emitter))
            job->lettering = lettering_open(&job->diag, options);
    return true;
}

/* With true sizes; false if some are still unknown. What a failed trial says is dropped. */
static bool try_layout(Job *job) {
    Ruler ruler = lettering_ruler(job->lettering);
    DiagMark before = diag_mark(&job->diag);
    job->figure = figure_lay_out(&job->diag, &job->sketches, ruler);
    job->emitter.page = page_compose(&job->pool, &job->figure, ruler);
    if (lettering_state(job->lettering) == LETTERING_COMPLETE)
        job->emitter.lettering = job->lettering;
    else
        diag_rewind(&job->diag, before);
    return job->emitter.lettering;
}

static bool lay_out(Job *job) {
    Lettering *lettering = job->lettering;
    LetteringState state = lettering ? lettering_state(lettering) : LETTERING_UNFIT;
    if ((state == LETTERING_WANTING || state == LETTERING_ALONE) &&
        !(hold(job) && lettering_set_alone(lettering, &job->control->cancelled)))
        return false;
    atomic_store(&job->control->holding, false);
    if (lettering && try_layout(job))
        return true;
    job->waits =
        lettering && lettering_state(lettering) == LETTERING_WANTING && job->rounds++ < MOST_ROUNDS;
    if (!job->waits)
        job->figure = figure_lay_out(&job->diag, &job->sketches, (Ruler){0});
    return !job->waits;
}

static bool prepare_templates(Job *job) {
    job->emitter.list_files = job->options->depfile || job->options->watch;
    job->emitter.cancelled = &job->control->cancelled;
    bool sound = emitter_prepare(&job->emitter);
    job->yaml = sound ? NULL : job->yaml;
    return sound;
}

static bool spares_inputs(Job *job, const char *path) {
    for (size_t i = 0; i < job->inputs.paths.count; i++)
        if (file_same(path, job->inputs.paths.items[i]))
            return diag_error(&job->diag, (Place){0},
                              "%s is an input of this spec, so it cannot be an output", path);
    return true;
}

static bool is_someone_elses(Job *job, const char *path) {
    struct stat status;
    Buffer contents = {.pool = &job->pool};
    if (stat(path, &status) || !S_ISREG(status.st_mode) || !status.st_size || file_is_special(path))
        return false;
    bool foreign =
        file_read(path, 1024 * MEGABYTE, &contents) || !output_is_ours(buffer_text(&contents));
    pool_release(&job->pool, contents.bytes);
    return foreign;
}

static void mind_mpost_name(Job *job, const char *path) {
    const char *name = path_name(path);
    if (strcmp(name, "plain.mp") == 0 || strcmp(name, "mpost.mp") == 0)
        diag_warning(&job->diag, (Place){0},
                     "a file called %s breaks every mpost run in its folder", name);
    else if (strpbrk(name, " %;\"") || char_in(*name, ".-"))
        diag_warning(&job->diag, (Place){0},
                     "mpost cannot handle the name \"%s\": it has a space, %%, ; or \", or starts "
                     "with . or -",
                     name);
    else
        return;
    diag_hint(&job->diag, "choose another name, or let odfmp run mpost with -f svg");
}

static bool claim_outputs(Job *job) {
    const Options *options = job->options;
    for (OutputFormat format = 0; format < OUTPUT_COUNT; format++) {
        if (!options->formats[format])
            continue;
        const char *path = options->target >= TARGET_FILE && options->output
                               ? options->output
                               : text_format(&job->pool, "%s.%s", job->stem, output_name(format));
        job->outputs[format] = path;
        if (options->target == TARGET_STDOUT || !spares_inputs(job, path))
            continue;
        if (format == OUTPUT_MP)
            mind_mpost_name(job, path);
        if (output_has_header(format) && !options->force && is_someone_elses(job, path)) {
            (options->by_name || format == OUTPUT_MP ? diag_error : diag_warning)(
                &job->diag, (Place){0}, "%s was not written by odfmp, so it is left alone", path);
            diag_hint(&job->diag,
                      "rename it, write elsewhere with -o, or overwrite it with --force");
            job->outputs[format] = NULL;
        }
    }
    return true;
}

/* What TeX and mpost read of the user's files are inputs too. */
static void note_typeset_files(Job *job) {
    Strings files = job->emitter.lettering ? lettering_files(job->lettering) : job->emitter.files;
    for (size_t i = 0; i < files.count; i++) {
        const char *name = files.items[i] + (text_starts(files.items[i], "./") ? 2 : 0);
        ARRAY_PUSH(&job->pool, job->inputs.paths, path_join(&job->pool, job->inputs.folder, name));
    }
}

static bool render(Job *job) {
    Strings targets = {0};
    for (OutputFormat format = 0; format < OUTPUT_COUNT; format++) {
        Pending file = {.path = job->outputs[format], .contents = {.pool = &job->pool}};
        if (!file.path)
            continue;
        if ((emitter_runs_mpost(&job->emitter, format) && !hold(job)) ||
            !emitter_write(&job->emitter, format, &file.contents))
            return false;
        atomic_store(&job->control->holding, false);
        if (format == OUTPUT_TEX)
            report_origin(&job->inputs, job->figure.panels.items->font_size, &file.contents);
        ARRAY_PUSH(&job->pool, job->files, file);
        ARRAY_PUSH(&job->pool, targets, file.path);
    }
    note_typeset_files(job);
    if (!job->options->depfile)
        return true;
    const char *path = job->options->depfile_path;
    if (!path && job->options->target == TARGET_FILE && file_is_special(job->options->output)) {
        diag_error(&job->diag, (Place){0},
                   "%s is no ordinary file, so the make rule cannot go beside it",
                   job->options->output);
        return diag_hint(&job->diag, "name a file for it: --depfile=FILE");
    }
    Pending rules = {.path = path ? path : text_format(&job->pool, "%s.d", job->stem),
                     .contents = {.pool = &job->pool}};
    report_dependencies(targets, job->inputs.paths, &rules.contents);
    ARRAY_PUSH(&job->pool, job->files, rules);
    return spares_inputs(job, rules.path);
}

static bool write_outputs(Job *job) {
    if (job->options->check)
        return true;
    if (job->options->target == TARGET_STDOUT) {
        const Buffer *contents = &job->files.items[0].contents;
        int error = file_write_all(STDOUT_FILENO, contents->bytes, contents->length);
        return !error || diag_error(&job->diag, (Place){0}, "cannot write to standard output: %s",
                                    strerror(error));
    }
    bool device = job->options->target == TARGET_FILE &&
                  file_is_special(job->options->output); /* may block */
    if ((!device && !hold(job)) || !commit_files(&job->diag, job->files, job->options->durable))
        return false;
    /* mpost trusts any label cache that is newer than its source, whatever files a preamble reads.
     */
    if (job->outputs[OUTPUT_MP] && (job->files.items[0].changed || job->spec.preamble.text) &&
        !device)
        unlink(text_format(&job->pool, "%s.mpx", job->stem));
    return true;
}

static char *keep(const Buffer *text) {
    char *copy = text->length ? malloc(text->length + 1) : NULL;
    return copy ? memcpy(copy, text->bytes, text->length + 1) : NULL;
}

static void run_stages(void *context) {
    static bool (*const stages[])(Job *) = {read_spec,     build_figure, find_templates,
                                            claim_outputs, lay_out,      prepare_templates,
                                            render,        write_outputs};
    Job *job = context;
    if (!job->stage) {
        job->inputs = (Inputs){.diag = &job->diag,
                               .files = &SYSTEM_FILES,
                               .folder = job->path ? path_folder(&job->pool, job->path) : ""};
        job->inputs.folder = job->options->base ? job->options->base : job->inputs.folder;
        job->inputs.summed = job->options->formats[OUTPUT_TEX];
        job->stem = options_stem(&job->pool, job->options, job->path ? job->path : "-");
    }
    /* Under --strict a warning is an error that its stage does not know of. */
    while (job->stage < COUNT_OF(stages) && stages[job->stage](job) && !job->diag.errors)
        job->stage++;
    if (job->waits)
        return;
    PlotOptions plot = plot_options(job);
    if (job->yaml && !atomic_load(&job->control->holding))
        triage_spec(&job->inputs, job->yaml, &plot);
    job->result.succeeded = job->stage == COUNT_OF(stages);
    Buffer stats = {.pool = &job->pool}, inputs = stats;
    if (job->options->stats && job->figure.panels.count)
        report_stats(job->diag.subject, &job->figure, &stats);
    for (size_t i = 0; i < job->inputs.paths.count && job->options->watch; i++)
        buffer_add(&inputs, job->inputs.paths.items[i], strlen(job->inputs.paths.items[i]) + 1);
    job->result.stats = keep(&stats);
    job->result.inputs = keep(&inputs);
}

static void report_lateness(void *context) {
    Job *job = context;
    diag_error(&job->diag, job->diag.working_on, "this takes longer than the limit of %g s",
               job->options->time_limit);
    diag_hint(&job->diag, "ask for less, or allow more with --time-limit");
}

Job *job_open(const Options *options, const char *spec) {
    Job *job = malloc(sizeof *job);
    if (!job)
        return NULL;
    *job = (Job){.options = options, .path = strcmp(spec, "-") == 0 ? NULL : spec};
    job->pool.deadline = (Deadline){.clock = clock_thread, .seconds = options->time_limit};
    job->pool.workers = &options->workers;
    job->diag = diag_make(&job->pool, job->path ? spec : "<stdin>");
    job->diag.quiet = options->quiet;
    job->diag.strict = options->strict;
    return job;
}

bool job_advance(Job *job, JobControl *control, JobResult *result) {
    job->control = control;
    job->waits = false;
    job->pool.deadline.pulse = &control->pulse;
    deadline_resume(&job->pool);
    atomic_store(&control->computing, true);
    bool ran = pool_run(&job->pool, run_stages, job), over = !job->waits;
    atomic_store(&control->computing, false);
    if (!ran && job->pool.deadline.passed)
        ran = pool_run(&job->pool, report_lateness, job);
    deadline_pause(&job->pool);
    if (over) {
        *result = job->result;
        result->succeeded = ran && result->succeeded;
        result->messages = ran ? keep(&job->diag.printed) : NULL;
        pool_free(&job->pool);
        free(job);
    }
    atomic_store(&control->holding, false);
    return over;
}

Lettering *job_lettering(const Job *job) {
    return job->lettering;
}
