/* The entry of the WebAssembly module. An instance renders one spec and is then dropped. */
#include <errno.h>
#include <string.h>

#include "base/deadline.h"
#include "base/path.h"
#include "core/render.h"
#include "picture/writers.h"
#include "web/host.h"
#include "web/labels.h"

/* False after an error, or if memory ran out. */
bool web_render(double time_limit, bool draft);

static int read_file(const char *path, size_t limit, Buffer *contents) {
    int length = host_file(path);
    if (length == HOST_NONE)
        return ENOENT;
    if ((size_t)length > limit)
        return EFBIG;
    char *bytes = host_answer(contents->pool, length);
    buffer_add(contents, bytes, (size_t)length);
    pool_release(contents->pool, bytes);
    return 0;
}

static bool exists(const char *path) {
    return host_file(path) != HOST_NONE;
}

static bool same(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

static bool is_stream(const char *path) {
    return !path;
}

static const char *real_path(Pool *pool, const char *path) {
    return path_join(pool, "/", path);
}

/* These two take the place of picture/png.c, whose cairo is not part of the module. */
bool picture_write_png(Diag *diag, const Picture *picture, Imprint imprint, Buffer *out) {
    (void)picture, (void)imprint, (void)out;
    return diag_error(diag, (Place){0}, "only the command writes PNG");
}

bool picture_rewrite_png(Diag *diag, const Buffer *png, Imprint imprint, Buffer *out) {
    (void)png;
    return picture_write_png(diag, NULL, imprint, out);
}

typedef struct {
    Diag diag;
    bool draft, succeeded;
} WebJob;

static void run(void *context) {
    static const Files FILES = {read_file, exists, same, is_stream, real_path};
    WebJob *job = context;
    Pool *pool = job->diag.pool;
    const char *name = job->diag.subject = host_answer(pool, host_spec_name());
    RenderOptions options = {.path = name, .folder = path_folder(pool, name)};
    for (OutputFormat format = 0; format < OUTPUT_COUNT; format++)
        options.formats[format] = host_wants(OUTPUT_KINDS[format].name);
    Typesetter typesetter = labels_typesetter(pool, job->draft);
    Render *render = render_open(&job->diag, &FILES, &typesetter, &options);
    job->succeeded = render_advance(render) == RENDER_DONE;
    for (OutputFormat format = 0; format < OUTPUT_COUNT && job->succeeded; format++)
        if (options.formats[format])
            host_give(OUTPUT_KINDS[format].name, render->outputs[format].bytes,
                      render->outputs[format].length);
}

bool web_render(double time_limit, bool draft) {
    Pool pool = {.deadline = {.clock = host_seconds, .seconds = time_limit}};
    WebJob job = {.diag = diag_make(&pool, ""), .draft = draft};
    deadline_resume(&pool);
    pool_run(&pool, run, &job);
    host_give("messages", job.diag.printed.bytes, job.diag.printed.length);
    return job.succeeded;
}
