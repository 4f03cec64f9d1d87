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

/* As mpost would make it in that folder. The cache knows whether what TeX reads is still the same.
 */
static void make_anew(Pool *pool, const Setter *setter, const char *tex, const char *path,
                      MpxPlan *plan) {
    Setter own = {
        .cache = setter->cache, .guard = setter->guard, .folder = path_folder(pool, path)};
    Diag silent = diag_make(pool, "");
    Pending file = {.path = path, .contents = {.pool = pool}};
    const char *labels = setter_mpx(&own, &silent, (Manuscript){0}, tex);
    if (!labels)
        return;
    buffer_put(&file.contents, labels);
    ARRAY_PUSH(pool, plan->renewed, file);
}

MpxPlan mpx_plan(Pool *pool, const Pending *source, Snippet preamble, const Setter *setter) {
    const char *tex = btex_extract(pool, buffer_text(&source->contents));
    if (!tex)
        return (MpxPlan){0};
    MpxPlan plan = {source->path, preamble.text || latex_uses(tex, "input today"), NULL, {0}};
    const char *beside = text_format(pool, "%s.mpx", path_without_ending(pool, source->path));
    Buffer labels = contents_of(pool, beside);
    bool same = is_mposts(&labels) && has_labels(pool, source->path, tex);
    if (same && plan.open_ended)
        make_anew(pool, setter, tex, beside, &plan);
    else if (same && file_status(beside).modified > file_status(source->path).modified)
        ARRAY_PUSH(pool, plan.renewed, (Pending){.path = beside, .contents = labels});
    plan.stale = is_mposts(&labels) && !plan.renewed.count ? beside : NULL;
    /* `mpost FOLDER/NAME.mp` has left one here, perhaps for another figure of that name. */
    labels = setter->may_wait || file_exists(path_name(source->path))
                 ? (Buffer){0}
                 : contents_of(pool, path_name(beside));
    if (is_mposts(&labels) && has_labels(pool, source->path, tex))
        make_anew(pool, setter, tex, path_name(beside), &plan);
    return plan;
}

/* The clock of files is coarse. */
static void make_newer(const char *path, double than) {
    file_set_modified(path, fmax(clock_calendar(), than + 1e-3));
}

void mpx_carry_out(Pool *pool, const MpxPlan *plan) {
    Diag silent = diag_make(pool, "");
    if (plan->stale)
        file_remove(plan->stale);
    if (plan->open_ended)
        make_newer(plan->source, 0);
    bool written = commit_files(&silent, plan->renewed);
    for (size_t i = 0; i < plan->renewed.count && written; i++)
        make_newer(plan->renewed.items[i].path, file_status(plan->source).modified);
}
