#include "cli/mpx.h"

#include <math.h>
#include <string.h>

#include "base/source.h"
#include "base/text.h"
#include "label/tokens.h"
#include "os/clock.h"
#include "os/file.h"
#include "typeset/btex.h"

static Buffer contents_of(Pool *pool, const char *path) {
    Buffer contents = {.pool = pool};
    if (file_is_special(path) || file_read(path, 1024 * MEGABYTE, &contents))
        contents.length = 0;
    return contents;
}

/* Other programs use this ending too. */
static bool is_mposts(const Buffer *mpx) {
    return mpx->length && text_starts(mpx->bytes, "% Written by ") &&
           strstr(mpx->bytes, "\nmpxbreak");
}

static bool has_labels(Pool *pool, const char *source, const char *tex) {
    Buffer old = contents_of(pool, source);
    const char *old_tex = old.length ? btex_extract(pool, old.bytes) : NULL;
    return old_tex && strcmp(old_tex, tex) == 0;
}

/* With TeX reading from the spec's folder, as for a picture. The cache knows whether what it reads
 * is still the same. Empty after an error, which mpost will tell. */
static Buffer made_anew(Pool *pool, const Setter *setter, const char *tex) {
    Setter own = {.cache = setter->cache, .guard = setter->guard, .folder = setter->folder};
    Diag silent = diag_make(pool, "");
    Buffer labels = {.pool = pool};
    const char *text = setter_mpx(&own, &silent, (Manuscript){0}, tex);
    buffer_put(&labels, text ? text : "");
    return labels;
}

/* One of the places where mpost may run. */
static void plan_for(Pool *pool, const char *path, const char *tex, bool same, const Setter *setter,
                     MpxPlan *plan) {
    Buffer old = contents_of(pool, path);
    Pending file = {.path = path};
    if (old.length && !is_mposts(&old))
        return;
    /* mpost's TeX would look for the spec's own files there. */
    bool misled = latex_uses(plan->preamble, "input InputIfFileExists") &&
                  !file_same(path_join(pool, setter->folder, "."),
                             path_join(pool, path_folder(pool, path), "."));
    bool beside = file_exists(text_format(pool, "%s.mp", path_without_ending(pool, path)));
    same = same && old.length;
    if (same && beside && !plan->open_ended &&
        file_status(path).modified > file_status(plan->source).modified)
        file.contents = old;
    else if (same || misled)
        file.contents = made_anew(pool, setter, tex);
    if (old.length || file.contents.length)
        ARRAY_PUSH(pool, plan->files, file);
}

MpxPlan mpx_plan(Pool *pool, const Pending *source, Snippet preamble, const Setter *setter) {
    const char *tex = btex_extract(pool, buffer_text(&source->contents));
    if (!tex)
        return (MpxPlan){0};
    MpxPlan plan = {source->path,
                    preamble.text ? preamble.text : "",
                    preamble.text || latex_uses(tex, "input today"),
                    {0}};
    const char *beside = text_format(pool, "%s.mpx", path_without_ending(pool, source->path));
    bool elsewhere = !file_same(".", path_join(pool, path_folder(pool, beside), "."));
    bool same = (file_exists(beside) || file_exists(path_name(beside))) &&
                has_labels(pool, source->path, tex);
    plan_for(pool, beside, tex, same, setter, &plan);
    /* For `mpost FOLDER/NAME.mp`, unless a source here has that name. */
    if (elsewhere && !file_exists(path_name(source->path)))
        plan_for(pool, path_name(beside), tex, same, setter, &plan);
    return plan;
}

/* The clock of files is coarse. */
static void make_newer(const char *path, double than) {
    file_set_modified(path, fmax(clock_calendar(), than + 1e-3));
}

void mpx_carry_out(Pool *pool, const MpxPlan *plan) {
    Diag silent = diag_make(pool, "");
    if (plan->open_ended)
        make_newer(plan->source, 0);
    for (Pending *file = plan->files.items; file < ARRAY_END(plan->files); file++)
        if (file->contents.length && commit_files(&silent, (Pendings){file, 1, 1}))
            make_newer(file->path, file_status(plan->source).modified);
        else
            file_remove(file->path);
}
