#include "harness.h"

#include <stdlib.h>
#include <string.h>

#include "base/deadline.h"
#include "emit/emit.h"
#include "figure/figure.h"
#include "os/clock.h"

/* Large families are limited and tested elsewhere; here they would only be slow. */
enum { MOST_FUZZED_CURVES = 40, MOST_FUZZED_PANELS = 6 };

const Source *fuzz_table;

static int read_table(const char *path, size_t limit, Buffer *contents) {
    (void)path, (void)limit;
    if (fuzz_table)
        buffer_add(contents, fuzz_table->text, fuzz_table->length);
    else
        buffer_put(contents, "x,y,T,name\n1,1,5,a\n1,2,3,b\n2,1,,a\n2,2,-4,b\n");
    return 0;
}

static bool never(const char *path) {
    (void)path;
    return false;
}

static bool same_name(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

static const char *as_named(Pool *pool, const char *path) {
    (void)pool;
    return path;
}

static const Files FILES = {read_table, never, same_name, never, as_named};

static bool is_self_contained(const Spec *spec) {
    for (size_t i = 0; i < spec->panels.count; i++)
        if (i == MOST_FUZZED_PANELS || !is_self_contained(spec->panels.items + i))
            return false;
    size_t curves = spec->fills.count + spec->marks.count;
    for (size_t i = 0; i < spec->curves.count; i++)
        curves += 1 + 8 * spec->curves.items[i].family.count;
    return !spec->includes.count && !spec->templates.count && curves <= MOST_FUZZED_CURVES;
}

bool fuzz_figure(Diag *diag, const Spec *spec, const Source *mp_template) {
    static const OutputFormat formats[] = {OUTPUT_MP, OUTPUT_TEX, OUTPUT_TIKZ, OUTPUT_POLY,
                                           OUTPUT_JSON};
    Inputs inputs = {.diag = diag, .files = &FILES, .folder = ""};
    PlotOptions options = {0};
    diag->pool->deadline = (Deadline){.clock = clock_thread, .seconds = 2};
    deadline_resume(diag->pool);
    Sketches sketches;
    if (!is_self_contained(spec))
        return true;
    if (!figure_draw(&inputs, spec, &options, &sketches))
        return false;
    Figure figure = figure_lay_out(diag, &sketches, (Ruler){0});
    Emitter emitter = {
        .inputs = &inputs, .figure = &figure, .spec_name = "fuzz", .author = "odfmp"};
    if (!emitter_find_templates(&emitter) || !emitter_prepare(&emitter))
        return false;
    emitter.templates[OUTPUT_MP] = mp_template ? mp_template : emitter.templates[OUTPUT_MP];
    for (size_t i = 0; i < (mp_template ? 1 : COUNT_OF(formats)); i++)
        if (!emitter_write(&emitter, formats[i], &(Buffer){.pool = diag->pool}))
            return false;
    return true;
}

typedef struct {
    Pool pool;
    const uint8_t *data;
    size_t size;
} Run;

static void run_one(void *context) {
    Run *run = context;
    Diag diag = diag_make(&run->pool, "fuzz");
    Buffer bytes = {.pool = &run->pool};
    buffer_add(&bytes, (const char *)run->data, run->size);
    const Source *source = source_decode(&diag, "fuzz", bytes);
    if (!(source && fuzz_source(&diag, source)) && !diag.errors)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Run run = {.data = data, .size = size};
    pool_run(&run.pool, run_one, &run);
    pool_free(&run.pool);
    return 0;
}
