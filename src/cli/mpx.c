#include "cli/mpx.h"

#include <math.h>
#include <string.h>

#include "base/source.h"
#include "base/text.h"
#include "os/clock.h"
#include "os/file.h"
#include "os/staging.h"
#include "typeset/btex.h"

static Buffer contents_of(Pool *pool, const char *path) {
    Buffer contents = {.pool = pool};
    if (file_is_special(path) || file_read(path, 1024 * MEGABYTE, &contents))
        contents.length = 0;
    return contents;
}

/* Other programs use this ending too. */
static bool is_mposts(const Buffer *mpx) {
    return mpx->length && (text_starts(mpx->bytes, "% Written by metapost") ||
                           text_starts(mpx->bytes, "% Written by DVItoMP"));
}

static bool has_labels(Pool *pool, const char *source, const char *tex) {
    Buffer old = contents_of(pool, source);
    const char *old_tex = tex && old.length ? btex_extract(pool, old.bytes) : NULL;
    return old_tex && strcmp(old_tex, tex) == 0;
}

Mpx mpx_judge(Diag *diag, const Pending *source, Snippet preamble, const Setter *setter) {
    Pool *pool = diag->pool;
    const char *beside = text_format(pool, "%s.mpx", path_without_ending(pool, source->path));
    Mpx mpx = {.source = source->path, .labels = contents_of(pool, beside)};
    Buffer afar = file_exists(path_name(source->path)) ? (Buffer){0}
                                                       : contents_of(pool, path_name(beside));
    if (!is_mposts(&mpx.labels) && !is_mposts(&afar))
        return mpx;
    const char *tex = btex_extract(pool, buffer_text(&source->contents));
    bool same = has_labels(pool, source->path, tex);
    mpx.afar = is_mposts(&afar) && !same ? path_name(beside) : NULL;
    mpx.beside = is_mposts(&mpx.labels) ? beside : NULL;
    if (!mpx.beside || !same || file_status(beside).modified <= file_status(source->path).modified) {
        mpx.labels.length = 0;
    } else if (preamble.text || strstr(tex, "\\input") || strstr(tex, "\\today")) {
        /* Only the cache knows whether the files that TeX would read are still the same. */
        Setter own = {setter->cache, setter->guard, path_folder(pool, source->path), false, {0}, {0}};
        Diag silent = diag_make(pool, "");
        const char *labels = setter_mpx(&own, &silent, (Manuscript){0}, tex);
        buffer_cut(&mpx.labels, 0);
        buffer_put(&mpx.labels, labels ? labels : "");
    }
    return mpx;
}

void mpx_drop_stale(const Mpx *mpx) {
    if (mpx->afar)
        file_remove(mpx->afar);
    if (mpx->beside && !mpx->labels.length)
        file_remove(mpx->beside);
}

void mpx_renew(const Mpx *mpx) {
    if (!mpx->beside || !mpx->labels.length)
        return;
    Diag silent = diag_make(mpx->labels.pool, "");
    if (!commit_files(&silent, (Pendings){&(Pending){.path = mpx->beside, .contents = mpx->labels}, 1, 1}))
        file_remove(mpx->beside);
    double source = file_status(mpx->source).modified;
    if (file_status(mpx->beside).modified <= source) /* the clock of files is coarse */
        file_set_modified(mpx->beside, fmax(clock_calendar(), source + 1e-3));
}
